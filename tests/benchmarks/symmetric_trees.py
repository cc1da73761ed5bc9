"""Dynamic trees that are exact only by their symmetry."""

from pathlib import Path

from cooling_towers import towers
from measure import Json, report, run_case, saved


def exact_seconds(tree: Json, scratch: Path) -> float:
    case = {
        "model": {"fault_tree": {"mission_time": 1, **tree}},
        "criteria": [{"fault_tree": {}}],
        "objectives": [{"metric": "fault_tree.top_event"}],
    }
    result, timing = run_case(saved(scratch / "tree.json", case), repeats=3)
    assert result["scenarios"][0]["metrics"]["fault_tree.top_event_error"] == 0
    return timing.seconds


def run(folder: Path, scratch: Path) -> None:
    """Also takes DFTCalc's ftpp_large.dft, if it is under the folder."""
    for model in folder.rglob("ftpp_large.dft"):
        report("ftpp_large, exact", exact_seconds({"files": [str(model)]}, scratch), "s", most=5)
    for count, lost in [(5, 3), (6, 2)]:
        tree = towers(count, boards=4, lost=lost, dormancy=0.1)
        what = f"{count} towers of 5 fans on shared boards, {len(tree['events'])} events, exact"
        report(what, exact_seconds(tree, scratch), "s", most=5)
