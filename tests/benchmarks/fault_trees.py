"""The fault_tree criterion beside SCRAM, whole process against whole process."""

import json
import subprocess
from pathlib import Path

from measure import PROGRAM, Timing, report, saved, timed

SCRAM = ["scram", "--bdd", "--probability", "true", "--limit-order", "1"]
# Trees that take SCRAM longer are left out of the total.
COUNTED_SECONDS = 20
SCRAM_PATIENCE_SECONDS = 120
DEFAULT_NODE_LIMIT = 32_000_000


def solve(
    model: Path, scratch: Path, *show: str, repeats: int = 1, flags: tuple[str, ...] = ()
) -> Timing:
    case = {
        "model": {"fault_tree": {"files": [str(model)], "mission_time": 1}},
        "criteria": [{"fault_tree": {}}],
        "objectives": [{"metric": "fault_tree.top_event"}],
        "show": [f"fault_tree.{name}" for name in show],
    }
    path = saved(scratch / "tree.json", case)
    return timed(PROGRAM, "run", path, *flags, repeats=repeats, statuses=(0, 2))


def intervals(model: Path, scratch: Path) -> None:
    """How the interval of a tree past the node limit narrows with that limit."""
    for limit in (100_000, 1_000_000, 10_000_000, DEFAULT_NODE_LIMIT):
        flags = ("--json", f"--set=criteria.fault_tree.node_limit={limit}")
        timing = solve(model, scratch, flags=flags)
        metrics = json.loads(timing.output)["scenarios"][0]["metrics"]
        lower, upper = (metrics[f"fault_tree.top_event_{end}"] for end in ("lower", "upper"))
        is_default = limit == DEFAULT_NODE_LIMIT
        what = f"{model.stem}, {limit:,} nodes: {lower:.5g} to {upper:.5g}"
        report(what, 100 * (upper - lower) / upper, "%", most=1 if is_default else None)
        report(f"  {timing.megabytes:.0f} MB", timing.seconds, "s", most=60)


def scram(model: Path) -> Timing | None:
    command = ["timeout", SCRAM_PATIENCE_SECONDS, *SCRAM, model]
    first = timed(*command, repeats=1, statuses=(0, 1, 124))
    if first.status != 0:
        return None
    return timed(*command) if first.seconds < 5 else first


def static_trees(models: list[Path], scratch: Path) -> None:
    ratios, counting, ours_in_all, theirs_in_all = [], [], 0.0, 0.0
    for model in models:
        ours = solve(model, scratch, flags=("--json",))
        if ours.status != 0:
            print(f"{model.stem}: refused after {ours.seconds:.1f} s, {ours.megabytes:.0f} MB")
            continue
        if "proven interval" in ours.output:
            intervals(model, scratch)
            continue
        ours = solve(model, scratch, repeats=3)
        counting.append(solve(model, scratch, "cut_sets").seconds)
        theirs = scram(model)
        own = f"{model.stem}: {ours.seconds:.3f} s, {ours.megabytes:.0f} MB"
        if theirs is None:
            print(f"{own}; SCRAM does not finish")
            continue
        ratios.append(theirs.seconds / ours.seconds)
        report(
            f"{own}; SCRAM {theirs.seconds:.3f} s, {theirs.megabytes:.0f} MB",
            ratios[-1],
            "x",
            least=5 if model.stem == "das9701" else 1,
        )
        if theirs.seconds < COUNTED_SECONDS:
            ours_in_all += ours.seconds
            theirs_in_all += theirs.seconds
    if ours_in_all > 0:
        report("least ratio", min(ratios), "x", least=1)
        what = f"in all: {ours_in_all:.2f} s against {theirs_in_all:.2f} s"
        report(what, theirs_in_all / ours_in_all, "x", least=10)
        report("slowest count of cut sets", max(counting), "s", most=20)


def run(folder: Path, scratch: Path) -> None:
    """Takes every Open-PSA file under the folder that SCRAM accepts alone, and every .dft file."""
    static = [
        model
        for model in sorted(folder.rglob("*.xml"))
        if subprocess.run(
            ["scram", "--validate", "--probability", "true", model], capture_output=True
        ).returncode
        == 0
    ]
    static_trees(static, scratch)
    seconds = {model.name: solve(model, scratch).seconds for model in folder.rglob("*.dft")}
    if seconds:
        slowest = max(seconds, key=lambda name: seconds[name])
        report(
            f"slowest of {len(seconds)} Galileo models: {slowest}", seconds[slowest], "s", most=5
        )
