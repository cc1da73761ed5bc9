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


def test_a_tree_past_the_node_limit_is_refused(tmp_path):
    case = case_of("open-psa/aralia/nus9601.xml", "-", node_limit=100_000)
    refusal = steelyard("run", write(tmp_path / "case.json", case), status=2).stderr
    assert "passes node_limit (100000 nodes" in refusal
