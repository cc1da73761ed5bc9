import itertools
import json
import math
import signal
import subprocess
import time
from random import Random

import pytest

import random_plants
from support import (
    PROGRAM,
    SANITIZED,
    STUDIES,
    by_name,
    close,
    front,
    listed,
    metric,
    plugin,
    run,
    steelyard,
    write,
)

# Availability and cost of the true optima of Lai et al. 2003.
OPTIMA = [
    (0.90532948, 1963.172),
    (0.97530098, 2983.395),
    (0.97589676, 3409.594),
    (0.98084593, 2982.096),
    (0.99668794, 3954.320),
    (0.99825946, 4459.161),
    (0.99675387, 4471.219),
    (0.99867272, 4985.163),
    (0.99972031, 5986.445),
    (0.99987643, 6435.017),
]
CASE_10 = STUDIES / "ammonia/case_10.txtpb"
PUMP = STUDIES / "cooling_pump/options.txtpb"


def using(optimizer):
    return "--set", f"optimizer={{{optimizer}}}"


@pytest.mark.parametrize("number", range(1, 11))
def test_the_ammonia_optima_are_proved(number):
    result = run(STUDIES / f"ammonia/case_{number:02}.txtpb")
    assert (result["search"]["status"], result["search"]["gap"]) == ("OPTIMAL", 0)
    assert metric(result["scenarios"][0], "availability.system") == close(
        OPTIMA[number - 1][0], 0, 5e-9
    )
    assert metric(result["scenarios"][0], "cost.life_cycle") == close(
        OPTIMA[number - 1][1], 0, 5e-4
    )


def test_the_ammonia_front_holds_the_optimum_of_each_budget():
    result = run(STUDIES / "ammonia/front.txtpb")
    assert result["search"]["status"] == "OPTIMAL"
    for budget, (availability, _) in zip([4500, 5000, 6000, 6500], OPTIMA[6:]):
        assert 1 - min(lost for cost, lost in front(result) if cost <= budget) == close(
            availability, 0, 5e-9
        )


def test_luongs_design_problem():
    path = STUDIES / "luong_network/design.txtpb"
    best = run(path)["scenarios"][0]
    assert {site for site, option in best["choices"].items() if option != "none"} == {
        "1",
        "2",
        "4",
        "9",
        "10",
    }
    assert len(run(path, *using("exhaustive { keep_all: true }"))["scenarios"]) == 223


def test_the_pump_front_and_the_hosts_pick():
    result = run(PUMP)
    assert front(result) == [(5200, 70), (7700, 52), (9000, 43)]
    assert (result["search"]["optimizer"], result["search"]["picked_by_host"]) == (
        "exhaustive",
        True,
    )
    assert (6500, 61) in front(run(PUMP, "--set", "constraints="))
    assert (
        run(CASE_10, "--set", "optimizer=", "--set", "scenarios=")["search"]["optimizer"]
        == "branch_and_bound"
    )


def test_the_six_criteria_all_trade_off():
    path = STUDIES / "boiler_feed/six_criteria.txtpb"
    result = run(path)
    points = front(result)
    assert result["search"]["status"] == "OPTIMAL" and len(points) > 10 and result["warnings"] == []
    best = [min(values) for values in zip(*points)]
    assert len(best) == 6 and all(sum(a == b for a, b in zip(point, best)) < 5 for point in points)


ALL_CRITERIA = [
    {"availability": {}},
    {"cost": {}},
    {"precision": {}},
    {"redundancy": {}},
    {"reliability": {"streams": ["s0", "s1"]}},
    {"diagnosis_uncertainty": {}},
    {"name": "noisy", "diagnosis_uncertainty": {"sensors": "NOISY"}},
    {"risk": {"inspection_cost": 2}},
    {"name": "paper", "risk": {"inspection_cost": 2, "false_alarms": "PAPER"}},
    {"fault_tree": {}},
    {
        "name": "sum",
        "formula": {"expression": "cost.life_cycle + 30 * risk.total - 2 * (online - spares / 3)"},
    },
    {
        "name": "wild",
        "formula": {
            "expression": "(online > 3 && spares != 1 ? sqrt(price) : abs(price - 9)^2)"
            " / max(1, online)"
            " - floor(ln(1 + cost.purchase)) * (spares - 2)^3 * -availability.stream[s0]"
        },
    },
]
BOUNDED = [
    "availability.system",
    "availability.unavailability",
    "availability.stream[s1]",
    "cost.life_cycle",
    "cost.sensors",
    "precision.worst",
    "precision.stream[s0]",
    "redundancy.least",
    "redundancy.degree[s2]",
    "reliability.mttf",
    "reliability.mission",
    "diagnosis_uncertainty.entropy",
    "diagnosis_uncertainty.variance",
    "noisy.entropy",
    "noisy.variance",
    "risk.total",
    "risk.missed_alarm",
    "risk.false_alarm",
    "paper.total",
    "fault_tree.top_event",
    "sum.value",
    "wild.value",
]


# Under a sanitizer all of them take twenty minutes.
@pytest.mark.parametrize("seed", range(1, 6) if SANITIZED else range(30))
def test_a_bound_holds_for_every_scenario_inside_it(seed, tmp_path):
    # Limits of 0 leave both ends of each metric unscaled.
    case = {
        "model": {"instrumentation": random_plants.whole_plant(Random(seed), 6)},
        "criteria": ALL_CRITERIA,
        "seed": seed,
        "objectives": [{"metric": "cost.purchase"}],
        "optimizer": {"bound_check": {}},
        "constraints": [{"metric": name, "min": 0, "max": 0} for name in BOUNDED],
    }
    notes = run(write(tmp_path / "case.json", case), plugin("bound_check"), status=3)["notes"]
    # Precision, degree and MTTF may have no finite upper end.
    assert int(notes[-1].split()[-1]) >= 1 + 2 * len(BOUNDED) - 5


@pytest.mark.parametrize("seed", range(60))
def test_branch_and_bound_equals_exhaustive(seed, tmp_path):
    random = Random(seed)
    plant = random_plants.whole_plant(random, 5)
    case = {
        "model": {"instrumentation": plant},
        "criteria": ALL_CRITERIA,
        "scenarios": [
            listed(
                "sample",
                {site["name"]: random.choice(["plain", "mended"]) for site in plant["sites"]},
            )
        ],
    }
    sample = run(write(tmp_path / "case.json", case))["scenarios"][0]
    # The index has no bounds.
    names = random.sample(
        [
            name
            for name in [*BOUNDED, "diagnosis_uncertainty.index"]
            if math.isfinite(metric(sample, name))
        ],
        5,
    )
    case["objectives"] = [
        {"metric": name, "direction": random.choice(["MINIMIZE", "MAXIMIZE"])}
        for name in names[: 1 + seed % 3]
    ]
    # Right on the sample's values, so that it is feasible and the limits are met with equality.
    case["constraints"] = [
        {"metric": name, random.choice(["min", "max"]): metric(sample, name)} for name in names[3:]
    ]
    del case["scenarios"]
    path = write(tmp_path / "case.json", case)
    proved, listed_out = (
        run(path, "--no-robustness", *using(name + " {}"))
        for name in ["branch_and_bound", "exhaustive"]
    )
    assert proved["search"]["status"] == "OPTIMAL"
    assert front(proved) == front(listed_out) != []


def knapsack(count, seed=1):
    random = Random(seed)
    decisions = [
        {
            "name": f"d{i}",
            "options": [
                {
                    "label": f"o{j}",
                    "attributes": {"price": random.randint(1, 99), "loss": random.randint(1, 99)},
                }
                for j in range(4)
            ],
        }
        for i in range(count)
    ]
    return {
        "model": {"options": {"decisions": decisions}},
        "criteria": [{"name": name, "formula": {"expression": name}} for name in ["price", "loss"]],
        "objectives": [{"metric": "loss.value", "direction": "MINIMIZE"}],
        "constraints": [{"metric": "price.value", "max": 30 * count}],
    }


def sums_of(case):
    """The least loss for each total price, by dynamic programming."""
    least = {0: 0}
    for decision in case["model"]["options"]["decisions"]:
        after = {}
        for (price, loss), option in itertools.product(least.items(), decision["options"]):
            total = price + option["attributes"]["price"]
            after[total] = min(after.get(total, math.inf), loss + option["attributes"]["loss"])
        least = after
    return {price: loss for price, loss in least.items() if price <= case["constraints"][0]["max"]}


@pytest.mark.parametrize(
    "optimizer, status", [("branch_and_bound {}", "OPTIMAL"), ("genetic {}", "BEST_FOUND")]
)
def test_a_knapsack_reaches_its_optimum(optimizer, status, tmp_path):
    case = knapsack(14)
    result = run(write(tmp_path / "case.json", case), *using(optimizer))
    assert (front(result), result["search"]["status"]) == ([(min(sums_of(case).values()),)], status)


@pytest.mark.parametrize("optimizer", ["branch_and_bound {}", "nsga2 {}"])
def test_a_knapsack_front_is_complete(optimizer, tmp_path):
    case = knapsack(10)
    case["objectives"].append({"metric": "price.value", "direction": "MINIMIZE"})
    sums = sums_of(case)
    expected = [
        (loss, price)
        for price, loss in sums.items()
        if all(other > loss for p, other in sums.items() if p < price)
    ]
    assert front(run(write(tmp_path / "case.json", case), *using(optimizer))) == sorted(expected)


def test_a_stopped_proof_has_a_gap_that_holds(tmp_path):
    case = knapsack(60)
    result = run(write(tmp_path / "case.json", case), *using("branch_and_bound { max_nodes: 20 }"))
    [(found,)], search = front(result), result["search"]
    assert (search["status"], search["nodes"]) == ("BEST_FOUND", 20)
    assert (
        found * (1 - search["gap"]) <= min(sums_of(case).values()) <= found
        and 0 < search["gap"] < 1
    )


def test_a_time_limit_gives_the_best_so_far(tmp_path):
    case = knapsack(150)
    # No sum, or it would be proved at once.
    case["criteria"][1]["formula"]["expression"] = "sqrt(loss)"
    result = run(
        write(tmp_path / "case.json", case), *using("branch_and_bound {}"), "--time-limit", 2
    )
    assert (
        result["search"]["status"] == "BEST_FOUND"
        and result["search"]["cut_short"]
        and result["search"]["gap"] < 1
    )


@pytest.mark.parametrize("name, optimizer", [("plain", "branch_and_bound"), ("linear", "milp")])
def test_only_a_picked_optimizer_ends_at_the_limit_of_work(name, optimizer, tmp_path):
    case = {
        "model": knapsack(25)["model"],
        "criteria": [{"haystack": {}}],
        "objectives": [{"metric": f"haystack.{name}"}],
    }
    arguments = write(tmp_path / "case.json", case), plugin("haystack")
    picked = run(*arguments)
    search = picked["search"]
    assert (search["optimizer"], search["picked_by_host"]) == (optimizer, True)
    assert search["status"] == "BEST_FOUND" and search["gap"] > 0 and not search["cut_short"]
    [note] = [note for note in picked["notes"] if "limit of work" in note]
    assert f"optimizer {{ {optimizer} {{}} }}" in note
    assert run(*arguments, "--threads=1") == picked

    more_nodes = 2 * search["nodes"]
    named = run(*arguments, *using(f"{optimizer} {{ max_nodes: {more_nodes} }}"))
    assert named["search"]["nodes"] >= more_nodes and "limit of work" not in str(named["notes"])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_writes_the_best_so_far(number, tmp_path):
    case, log = knapsack(150), tmp_path / "log"
    case["criteria"].append({"faulty": {"log": str(log)}})
    case["constraints"] = [{"metric": "faulty.value", "min": 0}]
    command = [
        PROGRAM,
        "run",
        write(tmp_path / "case.json", case),
        plugin("faulty"),
        *using("genetic { max_evaluations: 4000000000 }"),
        "-o",
        tmp_path / "result.json",
    ]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not (log.exists() and log.stat().st_size > 200_000):
            time.sleep(0.01)
        process.send_signal(number)
    result = json.loads((tmp_path / "result.json").read_text())
    assert (process.returncode, result["search"]["status"], result["scenarios"][0]["rank"]) == (
        130,
        "BEST_FOUND",
        1,
    )


@pytest.mark.parametrize(
    "optimizer", ["genetic {%s}", "genetic { variant: PAPER %s}", "nsga2 {%s}"]
)
def test_a_heuristic_evaluates_nothing_twice_and_keeps_its_budget(optimizer, tmp_path):
    case, log = knapsack(8), tmp_path / "log"
    case["criteria"].append({"faulty": {"log": str(log)}})
    case["constraints"].append({"metric": "faulty.value", "min": 0})
    result = run(
        write(tmp_path / "case.json", case),
        plugin("faulty"),
        *using(optimizer % "max_evaluations: 3000"),
    )
    # The last line is the final evaluation of the winner.
    seen = log.read_text().splitlines()[:-1]
    assert len(set(seen)) == len(seen) == result["search"]["evaluations"] == 3000


@pytest.mark.parametrize(
    "optimizer",
    ["branch_and_bound {}", "genetic { max_evaluations: 5000 }", "nsga2 { max_evaluations: 5000 }"],
)
def test_threads_change_no_byte(optimizer):
    one, many = (
        steelyard(
            "run", CASE_10, "--json", "--details", *using(optimizer), "--threads", count
        ).stdout
        for count in (1, 4)
    )
    assert one == many


def test_exhaustive_refuses_at_once_and_names_a_way_out():
    message = steelyard("run", CASE_10, *using("exhaustive {}"), status=2).stderr
    assert "8.53e+11 designs" in message and "the optimizer branch_and_bound fits" in message
    assert (
        "the optimizer exhaustive fits"
        in steelyard("run", PUMP, *using("genetic {}"), status=2).stderr
    )


@pytest.mark.parametrize(
    "optimizer, status",
    [("branch_and_bound {}", "INFEASIBLE"), ("genetic { max_evaluations: 3000 }", "NONE_FOUND")],
)
def test_an_infeasible_case_names_the_conflict_and_the_nearest_design(optimizer, status):
    arguments = [
        CASE_10,
        "--set",
        "constraints[0].max=2000",
        "--set",
        "constraints[2].max=0.5",
        *using(optimizer),
    ]
    result = run(*arguments, status=3)
    assert result["search"]["status"] == status
    assert [one["metric"] for one in result["search"]["conflict"]] == [
        "cost.life_cycle",
        "precision.stream[S2]",
    ]
    assert (
        by_name(result)["nearest"]["rank"] == 0
        and "above its maximum" in by_name(result)["nearest"]["reason"]
    )
    assert "cost.life_cycle <= 2000" in steelyard("run", *arguments, status=3).stdout


def test_a_search_over_estimates_proves_nothing_and_reports_fresh_figures(tmp_path):
    case = {
        **knapsack(2),
        "criteria": [{"faulty": {"noise": 0.9}}],
        "objectives": [{"metric": "faulty.value"}],
        "constraints": [],
        "scenarios": [listed("rival", {"d0": "o1"})],
    }
    path = write(tmp_path / "case.json", case)
    searched, plain = run(path, plugin("faulty"), *using("exhaustive {}")), run(
        path, plugin("faulty")
    )
    assert searched["search"]["status"] == "BEST_FOUND"
    assert by_name(searched)["rival"]["metrics"] != by_name(plain)["rival"]["metrics"]
    assert any("cannot be told apart" in warning for warning in searched["warnings"])


def test_a_formula_reads_attributes_and_earlier_metrics():
    expression = "`energy` - price.value"
    result = run(
        PUMP,
        "--set",
        f"criteria[noise].formula.expression={expression}",
        "--set",
        "constraints=",
        "--set",
        'scenarios={name: "first"}',
    )
    assert metric(result["scenarios"][0], "noise.value") == close(-5130)


@pytest.mark.parametrize(
    "expression, message",
    [
        ("prize", 'did you mean "price"?'),
        ("log(2)", 'unknown function "log"'),
        ("price energy", '"energy"'),
        ("(price", "Missing parenthesis"),
        ("price = 2", "cannot assign"),
        ("1,5", "decimal point"),
        ("a[b", "never closed"),
    ],
)
def test_wrong_formulas(expression, message):
    assert (
        message
        in steelyard(
            "check", PUMP, "--set", f"criteria[noise].formula.expression={expression}", status=2
        ).stderr
    )


def test_a_listed_design_that_is_the_nearest_comes_first():
    def scenario(name, *options):
        choices = [f'choose {{ decision: "{d}" option: "{o}" }}' for d, o in options]
        return f'{{ name: "{name}" {" ".join(choices)} }}'

    case = [STUDIES / "cooling_pump/options.txtpb", "--set=constraints[0].max=1"]
    nearest = run(*case, status=3)["scenarios"][0]["choices"]
    both = ", ".join([scenario("far"), scenario("near", *nearest.items()), scenario("far too")])
    case += [f"--set=scenarios=[{both}]", "--set=optimizer={exhaustive {}}"]
    assert "Not feasible: near\n" in steelyard("run", *case, status=3).stdout
