"""Public Open-PSA and Galileo models against the values of SCRAM, Storm and DFTCalc."""

import csv

import pytest

from support import REFERENCE, close, metric, needs_reference, run, steelyard, write

pytestmark = needs_reference
MODELS = REFERENCE / "fault-trees"
METRICS = {
    "probability": "top_event",
    "unreliability": "top_event",
    "unreliability-max": "top_event",
    "unreliability-min": "top_event_min",
    "mttf": "mttf",
    "mttf-min": "mttf",
    "cut-sets": "cut_sets",
}


def runs():
    """The rows that one run can check: those of one model and one time."""
    if not MODELS.exists():
        return []
    with open(MODELS / "expected.tsv") as table:
        rows = [
            row for row in csv.DictReader(table, delimiter="\t") if "nus9601" not in row["file"]
        ]
    groups = {}
    for row in rows:
        groups.setdefault((row["file"], row["time"]), []).append(row)
    return [pytest.param(*key, rows, id=" ".join(key)) for key, rows in groups.items()]


def case_of(files, time, show=(), **settings):
    model = {"files": [str(MODELS / name) for name in files.split(",")]}
    if time != "-":
        model["mission_time"] = "Infinity" if time == "inf" else float(time)
    return {
        "model": {"fault_tree": model},
        "criteria": [{"fault_tree": settings}],
        "objectives": [{"metric": "fault_tree.top_event"}],
        "show": [f"fault_tree.{name}" for name in show],
    }


@pytest.mark.parametrize("files, time, rows", runs())
def test_expected_values(files, time, rows, tmp_path):
    show = {METRICS.get(row["measure"]) for row in rows} & {"mttf", "cut_sets"}
    case = write(tmp_path / "case.json", case_of(files, time, show))
    if rows[0]["measure"] == "rejected":
        assert f"{files}:" in steelyard("run", case, status=2).stderr
        return
    [scenario] = run(case)["scenarios"]
    for row in rows:
        expected = close(float(row["expected"]), 0, float(row["abs_tolerance"]))
        assert metric(scenario, f"fault_tree.{METRICS[row['measure']]}") == expected, row["measure"]
    assert all(value == 0 for name, value in scenario["metrics"].items() if "_error" in name)


def test_the_case_that_defines_the_format():
    [scenario] = run(REFERENCE / "cases/imported-tree.txtpb")["scenarios"]
    assert metric(scenario, "fault_tree.top_event") == close(0.000101708077838)
    assert metric(scenario, "fault_tree.cut_sets") == 46188


def test_a_tree_on_which_three_orders_get_stuck_late(tmp_path):
    case = case_of("../checks/hard-trees/cea9601.xml", "-")
    [scenario] = run(write(tmp_path / "case.json", case))["scenarios"]
    assert metric(scenario, "fault_tree.top_event") == close(0.0014840854305)
    assert metric(scenario, "fault_tree.top_event_error") == 0


@pytest.mark.parametrize(
    "files, expected",
    [
        ("open-psa/aralia/nus9601.xml", 9.94453321e-6),
        ("../checks/hard-trees/cea9601.xml", 0.0014840854305),
    ],
)
def test_a_higher_node_limit_narrows_the_interval(files, expected, tmp_path):
    def interval(node_limit):
        case = write(tmp_path / "case.json", case_of(files, "-", node_limit=node_limit))
        [scenario] = run(case)["scenarios"]
        return [metric(scenario, f"fault_tree.top_event_{end}") for end in ("lower", "upper")]

    (low, high), (lower, upper) = interval(20_000), interval(300_000)
    assert low <= lower < expected < upper < min(high, 1.15 * expected)
