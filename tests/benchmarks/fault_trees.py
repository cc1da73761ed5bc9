"""The fault_tree criterion beside SCRAM, whole process against whole process."""

import json
import math
import subprocess
import time
from pathlib import Path

from measure import PROGRAM, Timing, report, timed

SCRAM = ["scram", "--bdd", "--probability", "true", "--limit-order", "1"]
# Trees that take SCRAM longer are left out of the total.
COUNTED_SECONDS = 20
SCRAM_PATIENCE_SECONDS = 120
DEFAULT_NODE_LIMIT = 32_000_000


def command(model: Path, scratch: Path, *show: str) -> list[str]:
    case = scratch / "tree.txtpb"
    case.write_text(
        f"model {{ fault_tree {{ files: {json.dumps(str(model))} mission_time: 1 }} }}\n"
        'criteria { fault_tree {} } objectives { metric: "fault_tree.top_event" }\n'
        + "".join(f'show: "fault_tree.{name}"\n' for name in show)
    )
    return [str(PROGRAM), "run", str(case)]


def solve(model: Path, scratch: Path, *show: str, flags: tuple[str, ...] = ()) -> Timing:
    return timed(*command(model, scratch, *show), *flags, repeats=1, statuses=(0, 2))


def intervals(model: Path, scratch: Path, at_default: Timing) -> None:
    """How the interval of a tree past the node limit narrows with that limit."""
    for limit in (100_000, 1_000_000, 10_000_000, DEFAULT_NODE_LIMIT):
        flags = ("--json", f"--set=criteria.fault_tree.node_limit={limit}")
        is_default = limit == DEFAULT_NODE_LIMIT
        timing = at_default if is_default else solve(model, scratch, flags=flags)
        metrics = json.loads(timing.output)["scenarios"][0]["metrics"]
        lower, upper = (metrics[f"fault_tree.top_event_{end}"] for end in ("lower", "upper"))
        what = f"{model.stem}, {limit:,} nodes: {lower:.5g} to {upper:.5g}"
        report(what, 100 * (upper - lower) / upper, "%", most=1 if is_default else None)
        report(f"  {timing.megabytes:.0f} MB", timing.seconds, "s", most=60)


def side_by_side(*commands: list[str]) -> list[float]:
    """The quickest of five runs each, in turns and with no other process around them."""
    quickest = [math.inf] * len(commands)
    for _ in range(5):
        for place, one in enumerate(commands):
            start = time.perf_counter()
            subprocess.run(one, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            quickest[place] = min(quickest[place], time.perf_counter() - start)
    return quickest


def report_total(what: str, pairs: list[list[float]], least: float | None = None) -> None:
    ours, theirs = (sum(seconds) for seconds in zip(*pairs))
    report(f"{what} ({len(pairs)}): {ours:.2f} s against {theirs:.2f} s", theirs / ours, "x", least)


def static_trees(models: list[Path], scratch: Path) -> None:
    # Our seconds and SCRAM's.
    pairs: dict[Path, list[float]] = {}
    counting = []
    for model in models:
        ours = solve(model, scratch, flags=("--json",))
        if ours.status != 0:
            print(f"{model.stem}: refused after {ours.seconds:.1f} s, {ours.megabytes:.0f} MB")
            continue
        if "proven interval" in ours.output:
            intervals(model, scratch, ours)
            continue
        counting.append(solve(model, scratch, "cut_sets").seconds)

        scram = [*SCRAM, str(model)]
        theirs = timed("timeout", SCRAM_PATIENCE_SECONDS, *scram, repeats=1, statuses=(0, 1, 124))
        if theirs.status != 0:
            print(f"{model.stem}: {ours.seconds:.3f} s; SCRAM does not finish")
            continue
        pair = [ours.seconds, theirs.seconds]
        if theirs.seconds < COUNTED_SECONDS:
            pair = pairs[model] = side_by_side(command(model, scratch), scram)
        report(
            f"{model.stem}: {pair[0]:.3f} s, {ours.megabytes:.0f} MB; "
            f"SCRAM {pair[1]:.3f} s, {theirs.megabytes:.0f} MB",
            pair[1] / pair[0],
            "x",
            least=5 if model.stem == "das9701" else 1,
        )
    if not pairs:
        return

    report("least ratio", min(theirs / ours for ours, theirs in pairs.values()), "x", least=1)
    report_total("all trees", list(pairs.values()))
    aralia = [pair for model, pair in pairs.items() if model.parent.name == "aralia"]
    if len(aralia) > 1:
        report_total("those in a folder named aralia", aralia, least=10)
        report_total("  without SCRAM's slowest", sorted(aralia, key=lambda pair: pair[1])[:-1])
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
