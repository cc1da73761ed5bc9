"""Each model and reader at ten times its usual size, a large report, and two MPI ranks."""

import time
from collections.abc import Callable
from pathlib import Path
from random import Random

import inputs
import peer_ranking
import plants
from browser import open_browser
from measure import PROGRAM, ROOT, STUDIES, Json, report, run_case, saved, timed
from safety import TENNESSEE, many_banks, tennessee_plant

SEARCH_SECONDS = 20


def trains(events: int) -> Json:
    """Systems of three trains, which share a support with their neighbours, and a spare pump."""
    gates: list[Json] = []
    count = events // 10
    for i in range(count):
        for train in range(3):
            inputs = [f"valve{i}_{train}", f"motor{i}_{train}", f"bus{(i + train) % count}"]
            gates.append({"name": f"train{i}_{train}", "type": "OR", "inputs": inputs})
        gates += [
            {"name": f"trains{i}", "type": "AND", "inputs": [f"train{i}_{t}" for t in range(3)]},
            {"name": f"pumps{i}", "type": "SPARE", "inputs": [f"pump{i}_{t}" for t in range(3)]},
        ]
    tops = [f"{kind}{i}" for i in range(count) for kind in ["trains", "pumps"]]
    names = {name for gate in gates for name in gate["inputs"] if not name.startswith("train")}
    random = Random(1)
    tree = {
        "mission_time": 1,
        "gates": [*gates, {"name": "top", "type": "OR", "inputs": tops}],
        "events": [
            {"name": name, "failure_rate": random.uniform(0.001, 0.02)} for name in sorted(names)
        ],
    }
    return {"model": {"fault_tree": tree}, "criteria": [{"fault_tree": {}}]}


def knapsack(decisions: int) -> Json:
    """The most gain within a budget, from five options for each decision."""
    random = Random(1)

    def option(i: int) -> Json:
        price, gain = (i * random.uniform(5, 15) for _ in range(2))
        return {"label": str(i), "attributes": {"price": price, "gain": gain}}

    listed = [{"name": f"d{d}", "options": [option(i) for i in range(5)]} for d in range(decisions)]
    return {
        "model": {"options": {"decisions": listed}},
        "criteria": [{"name": name, "formula": {"expression": name}} for name in ["price", "gain"]],
        "objectives": [{"metric": "gain.value", "direction": "MAXIMIZE"}],
        "constraints": [{"metric": "price.value", "max": 15 * decisions}],
    }


def sizes(scratch: Path) -> None:
    cases: list[tuple[str, int, Callable[[int], Json]]] = [
        ("streams", 1000, plants.evaluation),
        ("causes, a sensor for every five", 60, lambda causes: plants.watched_tree(False, causes)),
        ("events", 1000, trains),
        ("shutdown banks, searched", 2, lambda banks: many_banks(0, banks)),
        ("units, 10,000 histories", 190, lambda units: tennessee_plant(10_000, units // 19)),
        ("decisions, searched", 10, knapsack),
    ]
    for what, usual, make in cases:
        for size in (usual, 10 * usual):
            path = saved(scratch / "case.json", make(size))
            result, timing = run_case(path, "--time-limit", SEARCH_SECONDS)
            status = result["search"]["status"] + ", with warnings" * bool(result["warnings"])
            report(f"{size} {what}: {status}, {timing.megabytes:.0f} MB", timing.seconds, "s")
    inputs.run(scratch)


def page(scratch: Path) -> None:
    table, output = scratch / "table.csv", scratch / "report.html"
    peer_ranking.write_table(str(table), 100_000)
    timed(PROGRAM, "rank", table, "--max", "*", "--robustness", "-o", output, repeats=1)
    browser = open_browser()
    seconds = []
    for _ in range(3):
        browser.get("about:blank")
        start = time.perf_counter()
        browser.get(output.as_uri())
        browser.get_screenshot_as_png()
        seconds.append(time.perf_counter() - start)
    browser.quit()
    what = f"a report of 100,000 rows ({output.stat().st_size / 1e6:.1f} MB), opened and painted"
    report(what, min(seconds), "s", most=1)


def ranks(_: Path) -> None:
    def on(count: int, case: Path, *flags: str) -> float:
        command = [PROGRAM, "run", case, "--mpi", "--threads=1", *flags]
        return timed(
            "mpiexec.mpich", "-launcher", "fork", "-np", count, *command, repeats=1
        ).seconds

    for what, case, least in [
        ("joint search", TENNESSEE / "joint.txtpb", 1.7),
        (
            "9.8 million cheap designs",
            ROOT / "tests/compatibility/format_1/long_search.txtpb",
            None,
        ),
        ("ammonia proof", STUDIES / "ammonia/case_10.txtpb", None),
    ]:
        one, two = on(1, case), on(2, case)
        report(f"{what}: {one:.2f} s on one rank, {two:.2f} s on two", one / two, "x", least=least)
