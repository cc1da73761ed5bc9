"""The interlock and maintenance studies."""

from pathlib import Path

import interlock_runs
from measure import STUDIES, Json, in_process, report, run_case, saved

TENNESSEE = STUDIES / "tennessee_eastman"


def interlock(scratch: Path) -> None:
    for optimum in interlock_runs.ASSUMPTIONS:
        seconds = {}
        for name in interlock_runs.RUNS:
            study, *settings = interlock_runs.arguments(name, optimum)
            result, timing = run_case(Path(study), *settings)
            assert result["search"]["status"] == "OPTIMAL"
            seconds[name] = timing.seconds
        slowest = max(seconds, key=lambda name: seconds[name])
        report(f"{optimum}: slowest of the 44 proofs, run {slowest}", seconds[slowest], "s", most=2)


def tennessee_plant(histories: int, copies: int = 1, horizon: int = 730) -> Json:
    """One policy without PM, for so many copies of the plant's 19 units."""
    case: Json = run_case(TENNESSEE / "spares.txtpb")[0]["provenance"]["case"]
    model = case["model"]["maintenance"]
    model.update(horizon=horizon, workers=[10 * copies])
    for unit in model["units"]:
        unit["count"] = copies * unit.get("count", 1)
    case["criteria"][0]["maintenance"]["histories"] = histories
    del case["scenarios"][1:]
    return case


def maintenance(scratch: Path) -> None:
    def seconds(histories: int, threads: int = 1, copies: int = 1, horizon: int = 730) -> float:
        path = saved(scratch / "plant.json", tennessee_plant(histories, copies, horizon))
        return run_case(path, "--threads", threads, repeats=3)[1].seconds

    one = seconds(1_000_000)
    report("two-year histories a second, one core, no PM", 1e6 / one, least=100_000)
    report("  their random draws alone", 1 / in_process("draws")["draws"])
    report("  two cores against one", one / seconds(1_000_000, threads=2), "x", least=1.8)
    report(
        "  time for 10 times the horizon", 10 * seconds(100_000, horizon=7300) / one, "x", most=11
    )
    report("  time for 105 times the units (1,995)", 100 * seconds(10_000, copies=105) / one, "x")
    report("joint search", run_case(TENNESSEE / "joint.txtpb")[1].seconds, "s", most=60)
