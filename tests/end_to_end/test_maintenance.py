"""The maintenance model against closed forms, recomputed values and a plain simulation."""

import math
import statistics
from random import Random

import pytest

from maintenance_oracle import history
from support import STUDIES, by_name, close, detail, metric, run, steelyard, write

FOLDER = STUDIES / "tennessee_eastman"
MACHINES = ["valve", "pump", "compressor"]
VESSELS = ["heat exchanger", "flash drum", "stripper", "reactor"]


def simulate(tmp_path, model, *arguments, include=(), **settings):
    case = {
        "include": list(include),
        "model": {"maintenance": model},
        "criteria": [{"maintenance": settings}],
    }
    result = run(write(tmp_path / "case.json", case), "--details", *arguments)
    [scenario] = result["scenarios"]
    figures = {name.split(".")[1]: value for name, value in scenario["metrics"].items()}
    warnings = " ".join(result["warnings"])
    histories, delayed, hours, _ = detail(scenario, "Workload")[0]
    assert hours == close(figures["weekly_hours"])
    return {
        **figures,
        "histories": histories,
        "delayed": delayed,
        "hours": hours,
        "warnings": warnings,
        "scenario": scenario,
    }


def plant(tmp_path, long_jobs="WHOLE", histories=10_000, **model):
    include = [str(FOLDER / "plant.txtpb")]
    model = {"workers": [10], **model}
    return simulate(tmp_path, model, include=include, long_jobs=long_jobs, histories=histories)


def group(units, **fields):
    return {"groups": [{"name": "group", "units": units, **fields}]}


def pm(fraction, units=MACHINES, **fields):
    return {**group(units, pm_fractions=[fraction], pm_required=True), **fields}


def near(result, name, expected, error=0.0):
    return result[name] == close(expected, 0, 4 * math.hypot(error, result[f"{name}_error"]))


# In thousands: failures, hours a week, repairs, loss, and the total with its standard error.
@pytest.mark.parametrize(
    "fields, expected",
    [
        ({}, (16.01, 1.37, 117.5, 541.8, 1656.5, 4.2)),
        (group(VESSELS, spares="NONE"), (15.99, 1.36, 116.0, 651.1, 1603.9, 4.7)),
        (group(MACHINES + VESSELS, spares="NONE"), (15.69, 1.32, 112.9, 760.7, 1673.7, 4.8)),
        ({"workers": [1]}, (15.94, 1.06, 84.0, 1033.4, 1394.6, 11.6)),
        ({"workers": [2]}, (15.99, 1.27, 106.4, 653.7, 1117.3, 7.1)),
        ({"workers": [3]}, (16.01, 1.37, 117.5, 541.8, 1096.5, 4.2)),
        ({"workers": [4]}, (16.01, 1.37, 117.5, 541.8, 1176.5, 4.2)),
        ({"workers": [1], "long_jobs": "CARRY_OVER"}, (16.01, 1.37, 117.5, 542.0, 936.7, 4.2)),
        ({"workers": [2], "long_jobs": "CARRY_OVER"}, (16.01, 1.37, 117.5, 541.8, 1016.5, 4.2)),
        ({"workers": [2], "horizon": 2190}, (47.90, 1.27, 320.2, 2892.7, 4284.5, 29.7)),
        ({"workers": [3], "horizon": 2190}, (48.02, 1.38, 353.5, 1632.6, 3297.7, 7.3)),
        ({"workers": [4], "horizon": 2190}, (48.02, 1.38, 353.5, 1632.6, 3537.7, 7.3)),
        (pm(0.1), (15.96, 5.27, 116.2, 538.0, 1673.1, 4.2)),
        (pm(1, VESSELS), (16.00, 1.86, 117.0, 848.5, 1971.2, 4.1)),
        ({"weibull_shape": 1.75}, (16.02, 1.37, 117.4, 540.9, 1655.5, 3.6)),
        (pm(0.9, weibull_shape=1.75), (10.58, 1.63, 95.9, 482.1, 1578.0, 3.6)),
        (pm(0.2, weibull_shape=1.75), (5.93, 2.92, 73.8, 422.3, 1504.6, 3.5)),
        (pm(0.1, weibull_shape=1.75), (4.78, 4.69, 68.4, 407.3, 1494.9, 3.5)),
        (pm(0.05, weibull_shape=1.75), (4.01, 8.54, 65.3, 398.3, 1504.6, 3.5)),
        (pm(1, VESSELS, weibull_shape=1.75), (14.94, 1.56, 89.6, 662.0, 1757.3, 2.8)),
        (pm(0.1, VESSELS, weibull_shape=1.75), (14.54, 2.90, 81.2, 1496.9, 2607.7, 2.5)),
    ],
)
def test_recomputed_values(fields, expected, tmp_path):
    result = plant(tmp_path, **fields)
    failures, hours, corrective, loss, total, error = expected
    assert near(result, "total", 1000 * total, 1000 * error)
    assert result["total_error"] == close(1000 * error, 0.1)
    # The reference has as many histories, and so about the same errors.
    for name, value in {
        "failures": failures,
        "corrective": 1e3 * corrective,
        "loss": 1e3 * loss,
    }.items():
        assert near(result, name, value, result[f"{name}_error"]), name
    # One history's hours a week vary by 0.75.
    assert result["hours"] == close(hours, 0, 0.005 + 4 * math.sqrt(2) * 0.0075)


@pytest.mark.parametrize("workers, delayed", [(1, 0.506), (2, 0.191), (3, 0.084), (4, 0.084)])
def test_delayed_repairs(workers, delayed, tmp_path):
    margin = 4 * math.sqrt(2 * delayed / 10_000)
    result = plant(tmp_path, workers=[workers])
    assert result["delayed_repairs"] == close(delayed, 0, margin)
    assert result["delayed_repairs"] == close(result["delayed"])
    _, parts, labour, _, hours = zip(*detail(result["scenario"], "Waits and hours"))
    assert [sum(parts), sum(hours)] == close([result["waits_for_parts"], result["hours_used"]])
    assert sum(labour) == close(result["waits_for_labour"], 0, 1e-4)


def test_without_spares_every_repair_that_needs_a_part_waits_for_it(tmp_path):
    model = {**one_unit(730, {"cost": 1}), "delivery_days": 5}
    result = simulate(tmp_path, {**model, **group(["u"], spares="NONE")})
    assert result["waits_for_parts"] == result["delayed_repairs"] == result["failures"]
    assert result["waits_for_labour"] == result["waits_for_labour_error"] == 0


def test_a_limit_on_waits_for_labour_sets_the_crew():
    limit = '--set=constraints={metric: "maintenance.waits_for_labour" max: 0.01}'
    fewer = "--set=criteria[0].maintenance.histories=2000"
    # Waiting so little costs nothing, so the smallest crew that meets the limit wins.
    carry_over = "--set=criteria[0].maintenance.long_jobs=CARRY_OVER"
    assert run(FOLDER / "crew.txtpb", fewer, carry_over)["scenarios"][0]["name"] == "1 worker"
    best = run(FOLDER / "crew.txtpb", fewer, carry_over, limit)["scenarios"][0]
    assert best["name"] != "1 worker" and metric(best, "maintenance.waits_for_labour") <= 0.01


def test_figures_that_follow_from_the_data_alone(tmp_path):
    # Nothing waits, and jobs take no time.
    ideal = {"delivery_days": 0, "hours_per_day": 1e9, "drop_pm_within": 0, "histories": 100_000}
    result = plant(tmp_path, **ideal)
    assert (result["labour"], result["inventory"]) == (800_000, 197_210)
    assert near(result, "failures", 16.0549) and near(result, "corrective", 117_748.52)
    assert near(result, "hazards", 0.25 * 730 / 381 + 0.2 * 730 / 1660)
    weeks, margin = 730 / 7, 4 * 0.75 / math.sqrt(100_000)
    assert result["hours"] == close(143.8715 / weeks, 0, margin)
    for fraction, planned in [(0.9, 58), (0.1, 414)]:
        # On the same failures, as PM does nothing to an exponential life.
        with_pm = plant(tmp_path, **ideal, **pm(fraction))
        assert (with_pm["hours"] - result["hours"]) * weeks == close(planned, 1e-5)
        assert with_pm["failures"] == close(result["failures"], 1e-5)
        assert "does not wear out" in with_pm["warnings"]
    assert plant(tmp_path, **group(VESSELS, spares="NONE"))["inventory"] == 36_776
    totals = [plant(tmp_path, **pm(a, VESSELS))["total"] for a in (0.46, 0.462, 5)]
    assert totals[0] > totals[1] == totals[2]
    crews = [plant(tmp_path, workers=[n], horizon=2190)["labour"] for n in (3, 4)]
    assert crews[1] - crews[0] == 240_000


@pytest.mark.parametrize(
    "fields, failures",
    [
        ({}, 16.05),
        (pm(0.9), 10.63),
        (pm(0.1), 4.81),
        ({"start": "NEW"}, 10.38),
        (pm(0.1, start="NEW"), 2.98),
    ],
)
def test_failures_under_wear_against_the_renewal_equation(fields, failures, tmp_path):
    ideal = {"delivery_days": 0, "hours_per_day": 1e9, "drop_pm_within": 0, "weibull_shape": 1.75}
    assert near(plant(tmp_path, histories=40_000, **ideal, **fields), "failures", failures, 0.002)


def test_the_plan_has_the_pms_of_each_unit(tmp_path):
    def plan(fields):
        scenario = plant(tmp_path, histories=100, **fields)["scenario"]
        rows = {row[0]: row[1:] for row in detail(scenario, "PM and spares")}
        return rows, " ".join(scenario["notes"])

    rows, notes = plan(pm(0.1))
    assert rows["valve"] == [30, 100, 7, "stocked"] and rows["reactor"][2] == 0 and not notes
    # The 414 hours of PM that the data imply.
    assert 11 * 2 * rows["valve"][2] + 2 * 4 * rows["pump"][2] + 6 * rows["compressor"][2] == 414
    assert 'before the second PM of "heat exchanger"' in plan(pm(0.5, VESSELS))[1]


def one_unit(horizon, mode=None, **unit):
    units = [{"name": "u", "mtbf": 100, "modes": [{"probability": 1, **(mode or {})}], **unit}]
    return {"horizon": horizon, "workers": [1], "units": units}


@pytest.mark.parametrize(
    "life, variation",
    [
        ({"weibull_shape": 2}, 4 / math.pi - 1),
        ({"lognormal_sigma": 1}, math.expm1(1)),
        ({"normal_deviation": 20}, 0.04),
    ],
)
def test_each_field_gives_its_kind_of_life(life, variation, tmp_path):
    # The renewal function's asymptote.
    result = simulate(tmp_path, {**one_unit(3000, **life), "start": "NEW"})
    assert near(result, "failures", 30 + (variation - 1) / 2)


@pytest.mark.parametrize(
    "mode, unit, yearly",
    [
        ({}, {}, 150),
        ({}, {"holding_share": 0.06}, 60),
        ({}, {"holding_share": 0}, 0),
        ({"holding_cost": 35}, {"holding_share": 0.06}, 35),
        ({"holding_cost": 0}, {}, 0),
    ],
)
def test_holding_a_part_costs_a_share_of_its_price(mode, unit, yearly, tmp_path):
    model = {**one_unit(730, {"cost": 1000, **mode}, count=3, **unit), "holding_share": 0.15}
    assert simulate(tmp_path, model, histories=100)["inventory"] == close(2 * 3 * yearly)


def test_the_start_matters_where_units_wear_out(tmp_path):
    def failures(horizon, **fields):
        policy = pm(0.1, weibull_shape=1.75)
        return plant(tmp_path, histories=2000, horizon=horizon, **policy, **fields)

    assert near(failures(730, start="NEW"), "failures", 2.9, 0.0125)
    assert near(failures(4380), "failures", failures(3650)["failures"] + 4.3)

    # The first PM lies beyond the horizon.
    model = {**one_unit(730, mtbf=3000, weibull_shape=4), **pm(0.25, ["u"])}
    assert near(simulate(tmp_path, model), "failures", 730 / 3000)
    when_new = simulate(tmp_path, {**model, "start": "NEW"}, histories=200_000)
    assert near(when_new, "failures", (730 / 3000 * math.gamma(1.25)) ** 4)


def test_the_worst_tail_of_a_unit_that_is_never_repaired(tmp_path):
    # The loss is the horizon less an exponential life.
    result = simulate(tmp_path, one_unit(50, {"hours": 41, "waiting_loss": 1}), long_jobs="WHOLE")
    edge = -100 * math.log(0.95)
    assert near(result, "worst_tail", 50 - (100 - edge * 0.95 / 0.05))
    assert "never fit the crew's 40 hours a week, so it is never done" in result["warnings"]


def test_it_runs_until_the_error_is_met_whatever_the_threads(tmp_path):
    model = one_unit(100, {"cost": 1})
    result = simulate(tmp_path, model, relative_error=0.004)
    assert result["total_error"] <= 0.004 * result["total"] and result["histories"] < 80_000
    assert simulate(tmp_path, model, "--threads=1", relative_error=0.004) == result
    assert (
        "do not reach"
        in simulate(tmp_path, model, relative_error=0.004, histories=3000)["warnings"]
    )


def test_a_hazard_that_was_not_seen_has_an_error(tmp_path):
    result = simulate(tmp_path, one_unit(1e-6, {"hazardous": True}), histories=100)
    assert result["hazards"] == result["hazards_error"] == close(1 / 102)


def test_a_costly_failure_that_the_histories_may_never_meet_gets_a_warning(tmp_path):
    model = one_unit(365, {"cost": 1e9}, mtbf=1e6)
    too_few = simulate(tmp_path, model, histories=100)
    assert too_few["total"] == 0 and "about 28000 histories" in too_few["warnings"]
    assert "too rare for 2000" in simulate(tmp_path, model, relative_error=0.1)["warnings"]
    enough = simulate(tmp_path, model, histories=100_000)
    assert near(enough, "total", 365_000) and not enough["warnings"]


def test_the_histories_that_the_warning_asks_for_are_enough(tmp_path):
    # Ten failures take 10 * 13,200 / 365 = 361.6 histories.
    model = one_unit(365, {"cost": 1}, mtbf=13_200)
    assert "about 370 histories" in simulate(tmp_path, model, histories=100)["warnings"]
    assert not simulate(tmp_path, model, histories=370)["warnings"]


@pytest.mark.parametrize("seed", range(8))
def test_a_crowded_plant_against_a_plain_simulation(seed, tmp_path):
    random = Random(seed)

    def unit(name):
        levels = {
            field: random.choice(["HIGH", "MEDIUM", "LOW"])
            for field in ["probability", "consequence"]
        }
        modes = [
            {
                "probability": p,
                "hours": random.choice([0, 9, 17, 30]),
                "cost": random.choice([0, 50]),
                "emergency": seed >= 4 and name == "c" and p < 0.5,
            }
            for p in (0.3, 0.7)
        ]
        return {
            "name": name,
            "count": 3,
            "mtbf": random.randint(10, 40),
            "modes": modes,
            "waiting_loss": random.choice([1, 30]),
            "repair_loss": 5,
            "pm_hours": random.choice([3, 12]),
            "pm_cost": 10,
            "pm_stops_production": random.random() < 0.5,
            **levels,
        }

    groups = [
        {"name": name, "pm_days": [days], "pm_required": True, "first_pm": [random.choice([3, 14])]}
        | {"spares": random.choice(["STOCKED", "NONE"])}
        for name, days in [("a", 5), ("b", 21)]
    ]
    model = {
        "horizon": 120,
        "workers": [1],
        "delivery_days": 9,
        "production_loss": 20,
        "rush_order_cost": 30,
        "start": "NEW",
    }
    model |= {"weibull_shape": 2, "units": [unit(name) for name in "abc"], "groups": groups}
    result = simulate(tmp_path, model, long_jobs="WHOLE" if seed % 2 else "CARRY_OVER")
    samples = [history(model, seed % 2, random) for _ in range(600)]
    waits = ["delayed_repairs", "waits_for_parts", "waits_for_labour"]
    for name in ["preventive", "corrective", "loss", "failures", "hours_used", *waits]:
        values = [one[name] for one in samples]
        error = statistics.stdev(values) / math.sqrt(len(values))
        assert near(result, name, statistics.fmean(values), error), name


def test_the_spares_study():
    result = run(FOLDER / "spares.txtpb")
    assert [one["name"] for one in result["scenarios"]] == [
        "some spares",
        "all spares",
        "no spares",
    ]
    totals = {name: metric(one, "maintenance.total") for name, one in by_name(result).items()}
    # Common random numbers make the difference far more certain than either total.
    assert totals["all spares"] - totals["some spares"] == close(52_600, 0, 4 * math.sqrt(2) * 900)


@pytest.mark.parametrize("study, best", [("crew", "3 workers"), ("pm_frequency", "every 0.1 MTBF")])
def test_the_other_studies(study, best):
    assert run(FOLDER / f"{study}.txtpb")["scenarios"][0]["name"] == best


def test_a_search_reports_fresh_figures_of_several_finalists_and_proves_nothing():
    few = [FOLDER / "pm_frequency.txtpb", "--set=criteria[0].maintenance.histories=500"]
    searched = run(*few, "--set=scenarios=", "--set=optimizer={exhaustive {}}")
    assert (searched["search"]["status"], len(searched["scenarios"])) == ("BEST_FOUND", 5)
    assert any("cannot be told apart" in text for text in searched["warnings"])
    totals = [
        {metric(one, "maintenance.total") for one in result["scenarios"]}
        for result in (searched, run(*few))
    ]
    assert not totals[0] & totals[1]


def test_the_joint_search_gives_a_front():
    quick = [
        "--set=criteria[0].maintenance.histories=200",
        "--set=optimizer.nsga2.max_evaluations=300",
    ]
    result = run(FOLDER / "joint.txtpb", *quick)
    assert result["search"]["status"] == "BEST_FOUND" and len(result["scenarios"]) > 1


@pytest.mark.parametrize(
    "old, new, message",
    [
        (
            "probability: 0.3 hours: 4",
            "probability: 0.2 hours: 4",
            'modes of "pump" must sum to 1, got 0.9',
        ),
        ("mtbf: 1000", "mtbf: 1000 normal_deviation: 600", "must be at most half the mtbf (500)"),
        ("mtbf: 1000", "mtbf: 1000 consequence: HIGH", "give either priority, or both"),
        ("mtbf: 1000", "mtbf: 1e-6", "are all times in days?"),
        ("production_loss: 60000", "", "needs the plant's production_loss"),
        ("horizon: 730", "horizon: 730 workers: 1", 'the option "1" is given twice'),
        ("horizon: 730", 'horizon: 730 groups { name: "pumps" }', 'did you mean "pump"?'),
        (
            "horizon: 730",
            'horizon: 730 groups [{ name: "pump" }, { name: "b" units: "pump" }]',
            "another group",
        ),
        (
            "horizon: 730",
            'horizon: 730 groups { name: "pump" pm_required: true }',
            "need pm_fractions",
        ),
    ],
)
def test_mistakes(old, new, message, tmp_path):
    text = (FOLDER / "plant.txtpb").read_text()
    assert text.count(old) == 1
    write(tmp_path / "plant.txtpb", text.replace(old, new))
    case = write(tmp_path / "case.txtpb", (FOLDER / "crew.txtpb").read_text())
    lines = steelyard("check", case, status=2).stderr.splitlines()
    first = next(line for line in lines if not line.startswith("warning: "))
    assert message in first and first.split(":")[1].isdigit()
