"""The interlock and maintenance studies."""

from pathlib import Path
from random import Random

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


def many_banks(seed: int, banks: int = 20) -> Json:
    """The fan's interlock with many banks. With the seed 0 they are copies of its own two, and
    otherwise each has an illustrative type of its own."""
    case: Json = run_case(STUDIES / "fan_interlock/two_channels.txtpb")[0]["provenance"]["case"]
    del case["optimizer"]
    model, random = case["model"]["interlock"], Random(seed)
    [layer] = model["layers"]
    layer["banks"] = [{**layer["banks"][i % 2], "name": f"bank{i}"} for i in range(banks)]
    for bank in layer["banks"] if seed > 0 else []:
        bank["unit_type"] = bank["name"]
        model["unit_types"].append(
            {
                "name": bank["name"],
                "weibull": {"shape": random.uniform(1, 2), "rate": random.uniform(0.03, 0.07)},
                "price": random.randint(100, 400),
                "repair_cost": random.randint(2, 6),
                "inspection_cost": random.randint(10, 30),
                "false_trip_probability": random.uniform(0.02, 0.15),
            }
        )
    return case


def twenty_banks(scratch: Path) -> None:
    def prove(what: str, case: Json) -> Json:
        result, timing = run_case(saved(scratch / "case.json", case), "--time-limit", 60)
        report(f"{what}: {result['search']['status']}", timing.seconds, "s", most=30)
        metrics: Json = result["scenarios"][0]["metrics"]
        return metrics

    for seed in range(4):
        case = many_banks(seed)
        price = prove(f"20 banks, seed {seed}, no budget", case)["interlock.purchase"]
        for percent in (85, 70):
            case["constraints"] = [{"metric": "interlock.purchase", "max": price * percent / 100}]
            prove(f"  with {percent} % of that design's price", case)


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
    draws = in_process("draws")["draws"]
    report("  their random draws alone", 1 / draws)
    report("  time of the whole run against that of its draws", one / 1e6 / draws, "x", most=3)
    report("  two cores against one", one / seconds(1_000_000, threads=2), "x", least=1.8)
    report(
        "  time for 10 times the horizon", 10 * seconds(100_000, horizon=7300) / one, "x", most=11
    )
    report("  time for 105 times the units (1,995)", 100 * seconds(10_000, copies=105) / one, "x")
    report("joint search", run_case(TENNESSEE / "joint.txtpb")[1].seconds, "s", most=60)
