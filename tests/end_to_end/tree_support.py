"""Cases of the fault_tree model."""

from support import run, write


def tree_case(tree, show=(), **settings):
    return {
        "model": {"fault_tree": {"mission_time": 1, **tree}},
        "criteria": [{"fault_tree": settings}],
        "objectives": [{"metric": "fault_tree.top_event"}],
        "show": [f"fault_tree.{name}" for name in show],
    }


def solve(tmp_path, tree, *arguments, show=(), **settings):
    """The one scenario, with its metrics under their short names and the result's warnings."""
    result = run(write(tmp_path / "case.json", tree_case(tree, show, **settings)), *arguments)
    [scenario] = result["scenarios"]
    metrics = {name.split(".")[1]: float(value) for name, value in scenario["metrics"].items()}
    return {**scenario, **metrics, "warnings": " ".join(result["warnings"])}


def galileo(tmp_path, text, **fields):
    return {"files": [str(write(tmp_path / "tree.dft", text))], **fields}
