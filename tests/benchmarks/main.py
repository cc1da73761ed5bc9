"""Prints each measured figure beside its target. docs/performance.md explains them."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import cut_sets
import event_trees
import fault_trees
import life_data
import peer_ranking
import plant_scale
import plants
import pump_fleet
import python_package
import safety
import safety_functions
import scale
import symmetric_trees
import uncertainty
from measure import PROGRAM, STUDIES, Json, in_process, report, run_case, saved, timed

AMMONIA = sorted((STUDIES / "ammonia").glob("case_*.txtpb"))


def monitoring(scratch: Path) -> None:
    report(
        "turbine study, whole process",
        1e3 * timed(PROGRAM, "run", STUDIES / "steam_turbine/placement.txtpb", repeats=10).seconds,
        "ms",
        most=50,
    )
    for shared in (False, True):
        result, timing = run_case(
            saved(scratch / "tree.json", plants.watched_tree(shared)), repeats=3
        )
        assert not result["warnings"]
        report(
            f"60 causes and 12 sensors{', causes shared' * shared}: exact entropy and risk",
            timing.seconds,
            "s",
            most=1,
        )


def networks(scratch: Path) -> None:
    small, large = (
        saved(scratch / f"streams_{count}.json", plants.evaluation(count)) for count in (100, 1000)
    )
    seconds = in_process("scenarios|streams", AMMONIA[-1], small, large)
    report(
        "ammonia, three criteria, one core: million scenarios a second",
        1e-6 / seconds["scenarios/4096"],
        least=1,
    )
    report(
        "  batches against one at a time",
        seconds["scenarios/1"] / seconds["scenarios/4096"],
        "x",
        least=3,
    )
    result, timing = run_case(large, repeats=3)
    assert not result["warnings"]
    report("1,000 streams, exact, whole process", timing.seconds, "s", most=2)
    report("  memory", timing.megabytes, "MB", most=500)
    report(
        "  time against 100 streams, without start-up",
        seconds["streams_1000"] / seconds["streams_100"],
        "x",
        most=30,
    )


def best(result: Json) -> float:
    first = result["scenarios"][0]
    return float(
        first["metrics"][result["objectives"][0]["metric"]] if first["feasible"] else "nan"
    )


def proofs(scratch: Path) -> None:
    runs = [run_case(path, repeats=3) for path in AMMONIA]
    assert all(result["search"]["status"] == "OPTIMAL" for result, _ in runs)
    report(
        "ten ammonia cases proved, ten processes",
        sum(timing.seconds for _, timing in runs),
        "s",
        most=1,
    )
    report("  most nodes", max(result["search"]["nodes"] for result, _ in runs))
    for title, path, limit in [
        ("ammonia front", "ammonia/front.txtpb", None),
        ("six criteria", "boiler_feed/six_criteria.txtpb", 20),
    ]:
        result, timing = run_case(STUDIES / path)
        report(
            f"{title}: {len(result['scenarios'])} designs, {result['search']['status']}",
            timing.seconds,
            "s",
            most=limit,
        )
    runs = [
        run_case(saved(scratch / "design.json", plants.design(20, seed))) for seed in range(1, 6)
    ]
    assert all(result["search"]["status"] == "OPTIMAL" for result, _ in runs)
    report(
        "20 streams with 4 options proved, slowest of 5 plants",
        max(timing.seconds for _, timing in runs),
        "s",
        most=60,
    )


def hypervolume(points: list[tuple[float, float]], corner: tuple[float, float]) -> float:
    volume, ceiling = 0.0, corner[1]
    for x, y in sorted(points):
        if x < corner[0] and y < ceiling:
            volume += (corner[0] - x) * (ceiling - y)
            ceiling = y
    return volume


def heuristics(_: Path) -> None:
    for number, path in enumerate(AMMONIA, 1):
        optimum = best(run_case(path)[0])
        for variant, target in [("MEMETIC", 90), ("PAPER", None)]:
            found = [
                best(
                    run_case(
                        path,
                        "--seed",
                        seed,
                        "--set",
                        f"optimizer={{genetic {{variant: {variant}}}}}",
                        "--set",
                        "scenarios=",
                    )[0]
                )
                for seed in range(1, 21)
            ]
            report(
                f"case {number}, genetic {variant}: seeds that reach the optimum",
                5 * sum(value > optimum - 1e-12 for value in found),
                "%",
                least=target,
            )

    def front(*arguments: object) -> list[tuple[float, float]]:
        scenarios = run_case(STUDIES / "ammonia/front.txtpb", "--no-robustness", *arguments)[0][
            "scenarios"
        ]
        return [
            (one["metrics"]["cost.life_cycle"], one["metrics"]["availability.unavailability"])
            for one in scenarios
        ]

    exact = front()
    # The front's own worst values: a corner further out would flatter any result.
    corner = (max(x for x, _ in exact), max(y for _, y in exact))
    shares = [
        hypervolume(front("--seed", seed, "--set", "optimizer={nsga2 {}}"), corner)
        / hypervolume(exact, corner)
        for seed in range(1, 21)
    ]
    report(
        "nsga2: share of the exact front's hypervolume, worst of 20 seeds",
        100 * min(shares),
        "%",
        least=99,
    )


def ranking(scratch: Path) -> None:
    table, own_output, peer_output = (
        str(scratch / name) for name in ["table.csv", "own.csv", "peer.csv"]
    )
    peer_ranking.write_table(table, 1_000_000)
    own = timed(
        PROGRAM, "rank", table, "--min", "c0", "--max", "*", "--method", "topsis", "-o", own_output
    )
    peer = timed(sys.executable, peer_ranking.__file__, table, peer_output, repeats=2)
    assert peer_ranking.largest_score_gap(own_output, peer_output) < 1e-9
    report(
        f"a million rows, CSV to CSV: {own.seconds:.2f} s against {peer.seconds:.2f} s",
        peer.seconds / own.seconds,
        "x",
        least=15,
    )
    # Steelyard waits until its output is on the disk, which cp and pandas do not.
    copy = scratch / "copy.csv"
    for what, copying in [
        ("cp", timed("cp", "--reflink=never", table, copy)),
        ("a copy that is synced", timed("dd", f"if={table}", f"of={copy}", "bs=4M", "conv=fsync")),
    ]:
        took = copying.seconds
        report(f"  time against {what}: {took:.2f} s", own.seconds / took, "x")
    report(
        f"  memory: {own.megabytes:.0f} MB against {peer.megabytes:.0f} MB",
        own.megabytes / peer.megabytes,
        "x",
        most=1,
    )
    seconds, peer_smaa = in_process("smaa|promethee"), min(
        peer_ranking.smaa_seconds() for _ in range(5)
    )
    report(
        f"10,000 SMAA draws: {1e3 * seconds['smaa']:.1f} ms against {1e3 * peer_smaa:.1f} ms",
        peer_smaa / seconds["smaa"],
        "x",
        least=2,
    )
    report(
        "PROMETHEE II, linear preference, 100,000 rows by 10",
        seconds["promethee/100000"],
        "s",
        most=1,
    )
    report(
        "  time against 10,000 rows", seconds["promethee/100000"] / seconds["promethee/10000"], "x"
    )


def main() -> None:
    groups: dict[str, Callable[[Path], None]] = {
        group.__name__: group
        for group in [
            monitoring,
            networks,
            proofs,
            plant_scale.plant_scale,
            heuristics,
            ranking,
            cut_sets.cut_sets,
            life_data.life_data,
            python_package.python,
            safety.interlock,
            safety.twenty_banks,
            safety.maintenance,
            pump_fleet.pump_fleet,
            safety_functions.safety_functions,
            scale.sizes,
            scale.page,
            scale.ranks,
        ]
    }
    parser = argparse.ArgumentParser(description=__doc__)
    groups["fault_trees"] = lambda scratch: fault_trees.run(arguments.models.resolve(), scratch)
    groups["symmetry"] = lambda scratch: symmetric_trees.run(arguments.models.resolve(), scratch)
    groups["event_trees"] = lambda scratch: event_trees.run(arguments.models.resolve(), scratch)
    groups["uncertainty"] = lambda scratch: uncertainty.run(arguments.models.resolve(), scratch)
    parser.add_argument("groups", nargs="*", choices=[[], *groups])
    parser.add_argument(
        "--models", type=Path, default=STUDIES, help="a folder of Open-PSA and Galileo files"
    )
    arguments = parser.parse_args()
    for name in arguments.groups or groups:
        print(f"\n== {name}", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            groups[name](Path(scratch))


if __name__ == "__main__":
    main()
