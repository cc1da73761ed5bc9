"""The interlock model against recomputed published values, closed forms and brute force."""

import itertools
import math
from random import Random

import pytest

from interlock_runs import ASSUMPTIONS, RUNS, arguments
from support import STUDIES, by_name, close, detail, front, listed, metric, plugin, run, steelyard
from support import write

COMPONENTS = str(STUDIES / "reactor_interlock/components.txtpb")
ONE_LAYER = STUDIES / "reactor_interlock/one_layer.txtpb"
METRICS = ["total", "purchase", "running", "loss", "missed_trip", "spurious_trip"]


def chosen(choices):
    items = (
        f'choose {{ decision: "{name}" option: "{option}" }}' for name, option in choices.items()
    )
    return ["--set=optimizer=", f'--set=scenarios={{name: "given" {" ".join(items)}}}']


def given(study, choices, *more):
    return run(study, *chosen(choices), "--details", *more)["scenarios"][0]


@pytest.mark.parametrize("name", RUNS)
def test_published_designs(name):
    *parts, logic = RUNS[name]["published design"].split()
    fan = name.startswith("3")
    names = {"F": "PSL 03", "T": "PSH 02"} if fan else {"F": "F", "T": "T"}
    banks = ["switches", "dampers"] if fan else ["solenoids", "relief valves"]
    choices = {names[part[0]]: part[2:] for part in parts if "=" in part}
    in_use = " or ".join(choices)
    choices.update(zip(banks, (part for part in parts if "x" in part)))
    # Run 3-9 has one inspection more than its own bound allows.
    wider = "--set=model.interlock.layers[0].banks[0].max_inspections=100"
    result = run(*arguments(name), *chosen(choices), wider)
    [scenario] = result["scenarios"]
    for column in ["purchase", "running", "loss", "total"]:
        assert metric(scenario, f"interlock.{column}") == close(float(RUNS[name][column]), 0, 0.02)
    assert scenario["notes"] == [
        f'The alarm logic of "trip" is: {"always" if logic == "ALWAYS" else in_use}'
    ]
    assert any("would never run" in text for text in result["warnings"]) == (logic == "ALWAYS")


@pytest.mark.parametrize("name, optimum", itertools.product(RUNS, ASSUMPTIONS))
def test_optima(name, optimum):
    result = run(*arguments(name, optimum))
    assert result["search"]["status"] == "OPTIMAL"
    assert metric(result["scenarios"][0], "interlock.total") == close(
        float(RUNS[name][optimum]), 0, 0.02
    )


@pytest.mark.parametrize(
    "study, total",
    [
        ("reactor_interlock/one_layer", 8633.90),
        ("reactor_interlock/two_layers", 11015.99),
        ("fan_interlock/two_channels", 10102.37),
    ],
)
def test_studies(study, total):
    result = run(STUDIES / f"{study}.txtpb")
    assert (result["search"]["status"], result["warnings"]) == ("OPTIMAL", [])
    assert metric(result["scenarios"][0], "interlock.total") == close(total, 0, 0.02)


@pytest.mark.parametrize("study", ["scheme_a", "front"])
def test_the_other_studies_are_proved(study):
    assert run(STUDIES / f"reactor_interlock/{study}.txtpb")["search"]["status"] == "OPTIMAL"


@pytest.mark.parametrize(
    "channel, option, miss, repairs, swaps",
    [
        ("F", "1oo1", 7.680819e-02, 2.765095, 0),
        ("F", "1oo1+1", 8.267644e-03, 2.969471, 2.838723),
        ("F", "1oo2+3", 8.116522e-05, 5.938162, 6.188653),
        ("F", "1oo4+10", 3.222823e-08, 11.672625, 12.451001),
        ("T", "1oo1+1", 5.007636e-02, 10.263542, 8.440528),
        ("T", "2oo3+2", 8.853762e-02, 27.005272, 18.691518),
        ("T", "2oo2+5", 2.635832e-02, 20.428228, 21.676173),
        ("T", "1oo2+10", 2.726686e-04, 20.448086, 22.681353),
        ("T", "2oo4+10", 2.605011e-02, 32.898448, 36.848115),
    ],
)
def test_channels(channel, option, miss, repairs, swaps):
    row = detail(given(ONE_LAYER, {channel: option}), "Channels and banks")[0]
    running = 5 * repairs + 3 * swaps if channel == "F" else 2 * (repairs + swaps)
    assert (row[3], row[5]) == close((running, miss), 1e-6)


@pytest.mark.parametrize(
    "formulas, unavailability, false_alarm",
    [("PAPER", 0.18331619, 0.12763025), ("EXACT", 0.18764782, 0.10951875)],
)
def test_units_votes_and_the_schedule(formulas, unavailability, false_alarm):
    setting = f"--set=criteria[0].interlock.formulas={formulas}"
    scenario = given(ONE_LAYER, {"T": "2oo4", "solenoids": "1x16"}, setting)
    channel, bank = detail(scenario, "Channels and banks")
    assert (channel[4], bank[3], bank[5]) == close((false_alarm, 337.59835, unavailability), 1e-7)
    times = [row[1] for row in detail(scenario, "Inspections of solenoids")]
    assert (len(times), times[0]) == (16, close(10.212232, 1e-7))
    [teeth] = scenario["details"][-1]["curve"]["series"]
    assert min(teeth["y"]) == close(1 - 2 * 0.18331619, 1e-7)
    assert [x for x, y in zip(teeth["x"], teeth["y"]) if y == 1] == close([0, *times])


def test_scheme_a():
    choices = {
        "F": "1oo1+1",
        "T": "1oo1+2",
        "solenoids": "2x24",
        "F2": "2oo2+1",
        "relief valves": "1x20",
    }
    scenario = given(
        STUDIES / "reactor_interlock/scheme_a.txtpb",
        choices,
        "--set=criteria[0].interlock.formulas=PAPER",
        '--set=model.interlock.layers[0].logics=["F or T"]',
    )
    first, second, both = detail(scenario, "Safety")
    assert first[2:4] + second[2:4] == close([0.37616294, 0.01793926, 0.15740400, 0.13123285], 1e-6)
    assert both[4:] == [close(1 / (0.01793926 * 0.13123285), 1e-6), "SIL 2"]
    assert metric(scenario, "interlock.loss") == close(11957.22, 0, 0.02)


def single_channel(tmp_path, sensor, option="1oo1"):
    """The miss probability of one channel over a life of 60."""
    channel = {"name": "c", "sensor_type": "s", "max_spares": option.count("+")}
    layer = {
        "name": "trip",
        "channels": [channel],
        "banks": [{"name": "b", "unit_type": "solenoid"}],
        "spurious_trip_loss": 1,
        "missed_trip_loss": 1,
    }
    model = {"interlock": {"sensor_types": [{"name": "s", **sensor}], "layers": [layer]}}
    case = write(tmp_path / "case.json", {"include": [COMPONENTS], "model": model})
    return detail(given(case, {"c": option}), "Channels and banks")[0][5]


def test_a_shape_below_1(tmp_path):
    # Never repaired, with the hazard sqrt(t / 15): the mean of 1 - exp(-2 sqrt(x)) over 0 to 1.
    sensor = {"weibull": {"shape": 0.5, "characteristic_life": 15}}
    assert single_channel(tmp_path, sensor) == close(1 - (1 - 3 * math.exp(-2)) / 2, 1e-8)


@pytest.mark.parametrize("repair", [0.5, 1e3, 1e4, 1e9])
def test_a_constant_rate_however_stiff(repair, tmp_path):
    sensor = {"weibull": {"rate": 0.1}, "repair_rate": repair}
    decay = 60 * (0.1 + repair)
    mean = 0.1 / (0.1 + repair) * (1 + math.expm1(-decay) / decay)
    assert single_channel(tmp_path, sensor) == close(mean, 1e-6)


def test_an_ageing_spare_that_is_swapped_in_at_once(tmp_path):
    # Without repair both must fail: 1 - (1 + H) exp(-H), with H = (t / 60)^2.
    sensor = {"weibull": {"shape": 2, "characteristic_life": 60}, "replacement_rate": 1e9}
    mean = 1 - 1.5 * math.sqrt(math.pi) / 2 * math.erf(1) + 0.5 / math.e
    assert single_channel(tmp_path, sensor, "1oo1+1") == close(mean, 1e-6)


def random_case(random, layer_count, most_channels):
    def part(name, **fields):
        return {
            "name": name,
            "weibull": {"shape": random.uniform(0.6, 2.5), "rate": random.uniform(0.005, 0.05)},
            "price": random.randint(10, 300),
            "repair_cost": 3,
            "false_trip_probability": random.choice([0.01, 0.1, 0.4]),
            **fields,
        }

    def layer(name):
        names = [name + str(i) for i in range(random.randint(0, most_channels))]
        channel = {"max_online": 2 if len(names) < 3 else 1, "max_spares": random.randint(0, 1)}
        return {
            "name": name,
            "channels": [{"name": n, "sensor_type": random.choice("st"), **channel} for n in names],
            "banks": [
                {"name": f"{name} {kind}", "unit_type": kind, "max_units": 2, "max_inspections": 2}
                for kind in "uv"[: random.randint(1, 1 + (layer_count == 1))]
            ],
            "spurious_trip_loss": random.choice([1e3, 1e4, 5e4]),
            "missed_trip_loss": random.choice([1e3, 1e5, 1e6]),
            "every_vote": bool(names) and random.random() < 0.4,
            "logics": ["best"] * (bool(names) and random.random() < 0.5),
        }

    model = {
        "life": 60,
        "unsafe_probability": random.choice([0.02, 0.2]),
        "allow_always_trip": random.random() < 0.3,
        "sensor_types": [part(name, repair_rate=0.5, replacement_rate=5) for name in "st"],
        "unit_types": [part(name, inspection_cost=20) for name in "uv"],
        "layers": [layer(name) for name in "abc"[:layer_count]],
    }
    return {"model": {"interlock": model}, "criteria": [{"interlock": {}}]}


def layer_chances(layer, parts, always):
    """The chances of a spurious and of a missed trip, under every logic that the layer may have."""
    banks = [parts[bank["name"]] for bank in layer["banks"]]
    spurious = math.prod(falsely for falsely, _ in banks)
    dead = 1 - math.prod(1 - fails for _, fails in banks)
    channels = [parts[channel["name"]] for channel in layer["channels"]]
    if not channels:
        return [(spurious, dead)]
    patterns = [
        (
            math.prod(a if on else 1 - a for on, (a, _) in zip(outputs, channels)),
            math.prod(1 - b if on else b for on, (_, b) in zip(outputs, channels)),
        )
        for outputs in itertools.product([0, 1], repeat=len(channels))
    ]
    following = 1 - spurious - dead
    return [
        (
            spurious + following * sum(safe for trips, (safe, _) in zip(logic, patterns) if trips),
            1 - spurious - following * sum(p for trips, (_, p) in zip(logic, patterns) if trips),
        )
        for logic in itertools.product([0, 1], repeat=len(patterns))
        if always or not logic[0]
    ]


@pytest.mark.parametrize("seed", range(30))
def test_the_best_logics_against_all_logics(seed, tmp_path):
    random = Random(seed)
    case = random_case(random, 1 + seed % 3, 3 if seed % 3 == 0 else 2)
    model = case["model"]["interlock"]
    choices = {}
    for layer in model["layers"]:
        layer.update(every_vote=False)
        choices.update({channel["name"]: "1oo1" for channel in layer["channels"]})
        choices.update({bank["name"]: random.choice(["1x0", "2x2"]) for bank in layer["banks"]})
    case["scenarios"] = [listed("given", choices)]
    [scenario] = run(write(tmp_path / "case.json", case), "--details")["scenarios"]
    parts = {row[0]: row[4:] for row in detail(scenario, "Channels and banks")}

    def loss(chances):
        p, safe, unsafe, total = model["unsafe_probability"], 1, 1, 0
        for i, (layer, (spurious, missed)) in enumerate(zip(model["layers"], chances)):
            total += (1 - p) * safe * spurious * layer["spurious_trip_loss"]
            safe, unsafe = safe * (1 - spurious), unsafe * missed
            stopped_next = 1 - chances[i + 1][1] if i + 1 < len(chances) else 1
            total += p * unsafe * stopped_next * layer["missed_trip_loss"]
        return total

    options = [layer_chances(layer, parts, model["allow_always_trip"]) for layer in model["layers"]]
    assert metric(scenario, "interlock.loss") == close(min(map(loss, itertools.product(*options))))


@pytest.mark.parametrize("seed", range(40))
def test_bounds_hold_and_branch_and_bound_equals_exhaustive(seed, tmp_path):
    random = Random(seed)
    case = random_case(random, *[(1, 3), (2, 2), (1, 2), (3, 1)][seed % 4])
    names = ["total"] if seed % 3 else ["purchase", random.choice(METRICS[3:])]
    case["objectives"] = [{"metric": f"interlock.{name}"} for name in names]
    path = write(tmp_path / "case.json", case)
    fronts = [
        front(run(path, f"--set=optimizer={{{name} {{}}}}"))
        for name in ["branch_and_bound", "exhaustive"]
    ]
    assert fronts[0] == fronts[1]
    case["constraints"] = [{"metric": f"interlock.{name}", "min": 0, "max": 0} for name in METRICS]
    case["optimizer"] = {"bound_check": {}}
    notes = run(write(path, case), plugin("bound_check"), status=3)["notes"]
    assert any(note.endswith(f" {len(names) + 2 * len(METRICS)}") for note in notes)


def test_logics_are_read_and_written_alike(tmp_path):
    texts = ["2 of (A 1, A, or1)", "A or (A 1 and or1)", "A 1 and A and or1", "or1"]
    written = ["2 OF(A,or1,A 1)", "or1 and A 1 or A", "(A and 2 of (or1, A 1))", "or1 or or1"]
    names = ["A 1", "A", "or1"]
    layer = {
        "name": "trip",
        "channels": [{"name": name, "sensor_type": "flow", "required": True} for name in names],
        "banks": [{"name": "b", "unit_type": "solenoid", "min_inspections": 24}],
        "logics": written,
        "spurious_trip_loss": 1,
        "missed_trip_loss": 1,
    }
    case = {
        "include": [COMPONENTS],
        "model": {"interlock": {"layers": [layer]}},
        "scenarios": [listed(text, {"trip logic": one}) for text, one in zip(texts, written)],
    }
    scenarios = by_name(run(write(tmp_path / "case.json", case), "--details"))
    assert [detail(scenarios[text], "Safety")[0][1] for text in texts] == texts
    votes = 3 * 0.1**2 - 2 * 0.1**3
    assert metric(scenarios[texts[0]], "interlock.spurious_trip") == close(
        0.1 + (0.9 - 0.13486137) * votes, 1e-8
    )


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("shape: 1.3", "shape: 0", "13:38: shape must be at least 0.05"),
        ("shape: 1.3 rate: 0.04", "shape: 1.3", "13:28: weibull needs characteristic_life or rate"),
        ("rate: 0.04", "rate: 2500", "13:28: one of these would fail"),
        (
            "unsafe_probability: 0.2",
            "unsafe_probability: 20",
            "10:5: unsafe_probability must be at most 1",
        ),
        ("0.6 replacement_rate: 30", "0.6", "12:5: this type needs a replacement_rate"),
        (
            '"switch" max_units',
            '"switch" min_units: 8 max_units',
            "33:65: max_units must be at least",
        ),
        (
            'type: "damper"',
            'type: "dampers"',
            'unknown unit type "dampers"; did you mean "damper"?',
        ),
        ('name: "dampers"', 'name: "PSL 03"', '34:15: duplicate name "PSL 03"'),
        (
            'name: "trip"',
            'name: "trip" logics: "PSL 03 or PSH"',
            "30:20: expected one of the channels",
        ),
        ('name: "trip"', 'name: "trip" logics: "3 of (PSL 03, PSH 02)"', "30:20: a vote must need"),
    ],
)
def test_mistakes(old, new, message, tmp_path):
    text = (STUDIES / "fan_interlock/two_channels.txtpb").read_text()
    assert text.count(old) == 1
    case = write(tmp_path / "case.txtpb", text.replace(old, new))
    assert message in steelyard("check", case, status=2).stderr
