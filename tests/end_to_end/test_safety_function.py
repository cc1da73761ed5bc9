"""Safety functions: figures, proofs, the verification sheet and refusals."""

import math
import re
from random import Random

import pytest

from support import STUDIES, close, detail, front, metric, run, steelyard, write

CHEAPEST = STUDIES / "overpressure/cheapest.txtpb"
VALVE = {"type": "A", "dangerous_undetected_rate": 2e-6}


def one_design(tmp_path, device=VALVE, sil=None, constraints=(), **subsystem):
    """One subsystem, which is 1oo1 and tested yearly for ten years unless said otherwise."""
    model = {
        "mission_time": 87600,
        "device_types": [{"name": "d", **device}],
        "subsystems": [{"name": "s", "votes": ["1oo1"], "test_intervals": [8760], **subsystem}],
    }
    case = {
        "model": {"safety_function": model},
        "criteria": [{"sil": sil or {}}],
        "constraints": list(constraints),
        "scenarios": [{"name": "design"}],
    }
    return write(tmp_path / "case.json", case)


def sheet(path, *arguments, **options):
    return run(path, "--details", *arguments, **options)["scenarios"][0]


def titled(scenario, title):
    return next(one for one in scenario["details"] if one["title"] == title)


def mean_down(hazard):
    """The mean of 1 - exp(-hazard t) for t from 0 to 1."""
    return 1 + math.expm1(-hazard) / hazard


def test_one_valve_by_hand(tmp_path):
    device = {**VALVE, "safe_rate": 1e-6, "price": 5000, "test_cost": 300}
    path = one_design(tmp_path, device)
    design = sheet(path, "--set=model.safety_function.spurious_trip_cost=1e4")
    pfd = mean_down(2e-6 * 8760)
    assert design["metrics"] == close(
        {
            "sil.pfd": pfd,
            "sil.pfd[s]": pfd,
            "sil.rrf": 1 / pfd,
            "sil.pfh": 2e-6 * (1 - pfd),
            "sil.level": 1,
            "sil.architecture_level": 1,
            "sil.spurious_rate": 1e-6,
            "sil.life_cycle": 5000 + 9 * 300 + 876,
        }
    )
    findings = dict(detail(design, "Verification"))
    assert findings["Limited by"] == 'the architecture of "s"'
    assert findings["PFD, exact"] == "8.71e-03: SIL 2"
    assert "no certification" in titled(design, "Verification")["note"]


def test_the_saw_tooth_and_the_longest_interval_for_the_target(tmp_path):
    target = [{"metric": "sil.level", "min": 2}]
    design = sheet(one_design(tmp_path, sil={"architecture": "ROUTE_2H"}, constraints=target))
    assert dict(detail(design, "Verification"))["Target"].endswith(": met")

    teeth = titled(design, "PFD over the mission")
    above = 1 + math.log(0.99) / (2e-6 * 8760)
    assert f"above the band of SIL 2 for {above:.1%}" in teeth["note"]
    assert max(teeth["curve"]["series"][0]["y"]) == close(-math.expm1(-2e-6 * 8760))
    assert teeth["curve"]["logarithmic"]
    assert {"label": "SIL 2", "low": 1e-3, "high": 1e-2} in teeth["curve"]["bands"]

    def pfd(interval):
        whole, rest = divmod(87600, interval)
        hours = whole * interval * mean_down(2e-6 * interval) + rest * mean_down(2e-6 * rest)
        return hours / 87600

    [[_, _, longest]] = detail(design, "Longest test intervals")
    hours = int(longest.split()[0])
    assert pfd(hours) < 0.01 <= pfd(hours + 1)


@pytest.mark.parametrize(
    "constraint, hours",
    [
        ({"metric": "sil.pfd", "max": 0.0123455}, 12345),
        ({"metric": "sil.rrf", "min": 70}, 14285),
        ({"metric": "sil.level", "min": 3}, 999),
    ],
)
def test_the_target_comes_from_the_constraints(constraint, hours, tmp_path):
    device = {**VALVE, "dangerous_undetected_rate": 2.0000001e-6}
    path = one_design(tmp_path, device, {"formulas": "SIMPLIFIED"}, [constraint])
    design = sheet(path, status=3 if hours < 8760 else 0)
    assert detail(design, "Longest test intervals")[0][2].startswith(f"{hours} h")
    assert ("NOT met" in dict(detail(design, "Verification"))["Target"]) == (hours < 8760)
    assert ("no test changes" in titled(design, "Longest test intervals")["note"]) == (hours < 8760)


def test_a_figure_just_inside_its_band_is_not_rounded_onto_the_edge(tmp_path):
    device = {"dangerous_undetected_rate": 2 * 0.009998 / 8760}
    design = sheet(one_design(tmp_path, device, {"formulas": "SIMPLIFIED"}))
    assert "9.998e-03" in design["notes"][0]


def test_a_function_that_never_fails(tmp_path):
    design = sheet(one_design(tmp_path, {"dangerous_undetected_fit": 0}))
    assert [metric(design, f"sil.{name}") for name in ["pfd", "rrf", "level"]] == [0, math.inf, 3]


def test_high_demand_goes_by_the_pfh(tmp_path):
    # The PFD is of SIL 3, and the architecture allows 3.
    device = {"type": "A", "dangerous_undetected_fit": 200, "safe_fit": 2000}
    design = sheet(one_design(tmp_path, device, {"demand": "HIGH"}))
    assert metric(design, "sil.level") == 2
    assert dict(detail(design, "Verification"))["Limited by"] == "the PFH"
    assert max(titled(design, "PFH over the mission")["curve"]["series"][0]["y"]) == close(2e-7)


@pytest.mark.parametrize(
    "settings, warning",
    [
        ({}, None),
        ({"votes": ["2oo2"]}, None),
        ({"votes": ["1oo2"], "beta": 0.05}, None),
        ({"votes": ["1oo3"]}, "common causes are left out"),
        ({"test_intervals": [10030]}, "different bands: SIL 2 and SIL 1"),
        ({"test_intervals": [60000], "sil": {"formulas": "SIMPLIFIED"}}, "out of their range"),
        ({"test_intervals": [5]}, "a year is 8760"),
        ({"device": {**VALVE, "dangerous_detected_fit": 90}}, "no mttr"),
        ({"device": {"dangerous_undetected_fit": 2e-6}}, "FIT is very little"),
        ({"device": {**VALVE, "type": "B"}, "sil": {"architecture": "ROUTE_2H"}}, "less than 60%"),
    ],
)
def test_warnings(settings, warning, tmp_path):
    # The mission is a whole number of the interval that straddles a band's edge.
    path = one_design(tmp_path, **settings)
    warnings = run(path, "--set=model.safety_function.mission_time=100300")["warnings"]
    assert [warning in one for one in warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    "settings, place, message",
    [
        ({"votes": ["1oo2", "3oo2"]}, '"3oo2"', "needs 3 channels to act, but has only 2"),
        ({"votes": ["0oo2"]}, '"0oo2"', "is no vote"),
        ({"votes": ["1oo2D"]}, '"1oo2D"', "is no vote"),
        ({"votes": ["2oo9"]}, '"2oo9"', "more than 8 channels"),
        ({"beta": 5}, '"beta"', "at most 1"),
        ({"beta_detected": 1.5}, '"beta_detected"', "at most 1"),
        ({"device": {**VALVE, "test_coverage": 90}}, '"test_coverage"', "at most 1"),
        ({"test_intervals": [8760, 720], "mrt": 720}, "720", "(mrt) must be shorter"),
        ({"test_intervals": [8760, 48], "mttr": 72}, "48", "(mttr) must be shorter"),
        ({"test_intervals": [4380, 4380]}, "4380", "listed twice"),
        ({"test_intervals": [1]}, " 1", "at most 50,000 tests"),
        ({"device_types": ["e"]}, '"e"', "unknown device type"),
        ({"device": {"safe_fit": 1}}, "{", "needs dangerous_undetected_rate or"),
        ({"device": {"dangerous_undetected_rate": 90}}, "90", "a figure in FIT belongs in"),
    ],
)
def test_a_mistake_is_refused_with_its_place(settings, place, message, tmp_path):
    path = one_design(tmp_path, **settings)
    error = steelyard("run", path, status=2).stderr
    line = int(re.search(rf"case.json:(\d+):.*{re.escape(message)}", error)[1])
    assert place in path.read_text().splitlines()[line - 1]


def random_function(random, subsystems, devices):
    return {
        "mission_time": 50000,
        "spurious_trip_cost": 2e4,
        "device_types": [
            {
                "name": f"d{i}",
                "type": random.choice("AB"),
                "dangerous_undetected_fit": 10 ** random.uniform(1.5, 3.5),
                "dangerous_detected_fit": random.uniform(0, 5000),
                "safe_fit": random.uniform(0, 3000),
                "test_coverage": random.choice([0.8, 1]),
                "price": random.uniform(500, 5000),
                "test_cost": random.uniform(50, 500),
            }
            for i in range(devices)
        ],
        "subsystems": [
            {
                "name": f"s{i}",
                "votes": random.sample(["1oo1", "1oo2", "2oo2", "2oo3", "1oo3"], 3),
                "test_intervals": random.sample([3000, 8760, 13000, 26280], random.randint(1, 3)),
                "beta": random.uniform(0.01, 0.1),
                "mttr": random.uniform(4, 100),
            }
            for i in range(subsystems)
        ],
    }


@pytest.mark.parametrize("sil", [{}, {"formulas": "SIMPLIFIED"}, {"demand": "HIGH"}], ids=str)
@pytest.mark.parametrize(
    "objectives, constraint",
    [
        (["life_cycle"], {"metric": "sil.level", "min": 2}),
        (["rrf"], {"metric": "sil.life_cycle", "max": 35000}),
        (["pfh", "level", "pfd[s1]"], {"metric": "sil.spurious_rate", "max": 5e-6}),
        (["life_cycle", "pfd", "spurious_rate"], {"metric": "sil.architecture_level", "min": 2}),
    ],
)
def test_a_proof_finds_what_trying_every_design_finds(sil, objectives, constraint, tmp_path):
    case = {
        "model": {"safety_function": random_function(Random(objectives[-1]), 3, 3)},
        "criteria": [{"sil": sil}],
        "objectives": [{"metric": f"sil.{name}"} for name in objectives],
        "constraints": [constraint],
    }
    path = write(tmp_path / "case.json", case)
    proved = run(path, "--set=optimizer={branch_and_bound {}}")
    tried = run(path, "--set=optimizer={exhaustive {}}")
    assert proved["search"]["status"] == "OPTIMAL" and front(proved) == front(tried) != []


def test_billions_of_designs_are_proved_with_no_optimizer_named(tmp_path):
    case = {
        "model": {"safety_function": random_function(Random(1), 6, 8)},
        "criteria": [{"sil": {}}],
        "objectives": [{"metric": "sil.life_cycle"}],
        "constraints": [{"metric": "sil.level", "min": 2}],
    }
    search = run(write(tmp_path / "case.json", case))["search"]
    assert search["status"] == "OPTIMAL" and search["designs"] > 1e9


def test_a_case_that_is_out_of_reach_is_refused(tmp_path):
    def refusal(subsystems, devices, intervals):
        model = random_function(Random(1), subsystems, devices)
        model["subsystems"][0].update(test_intervals=intervals, mttr=1)
        case = {"model": {"safety_function": model}, "criteria": [{"sil": {}}]}
        return steelyard("run", write(tmp_path / "case.json", case), status=2).stderr

    assert "at most 50 subsystems" in refusal(51, 1, [8760])
    assert "at most 100,000 combinations" in refusal(1, 400, list(range(9000, 9100)))
    assert "leave out the shortest test intervals" in refusal(1, 400, [2])


def test_the_study_reads_its_devices_in_fit():
    result = run(CHEAPEST, "--details")
    best = result["scenarios"][0]
    assert result["search"]["status"] == "OPTIMAL" and result["warnings"] == []
    assert detail(best, "Failure data")[0] == close(["sensors", "transmitter", 110, 820, 290, 0.95])
    assert metric(best, "sil.pfd[logic]") == close(mean_down(120e-9 * 17520), 1e-3)
    assert sum(row[-1] for row in detail(best, "Subsystems")) == close(100, 0, 0.15)


def test_a_vendors_table_as_it_is(tmp_path):
    header = "Device,Type,λSD (FIT),λSU (FIT),λDD (FIT),λDU (FIT),PTC (%)"
    write(tmp_path / "devices.csv", f"{header}\nPT,B,200,90,820,110,95\n")
    subsystem = {"name": "s", "votes": ["1oo1"], "test_intervals": [8760]}
    case = {
        "model": {"safety_function": {"mission_time": 87600, "subsystems": [subsystem]}},
        "tables": [{"field": "model.safety_function.device_types", "file": "devices.csv"}],
        "criteria": [{"sil": {}}],
    }
    path = write(tmp_path / "case.json", case)
    [design] = run(path, "--details")["scenarios"]
    assert detail(design, "Failure data") == [close(["s", "PT", 110, 820, 290, 0.95])]
    assert metric(design, "sil.spurious_rate") == close(290e-9)
    twice = "--set=model.safety_function.device_types[PT].safe_fit=290"
    assert "not both" in steelyard("check", path, twice, status=2).stderr
