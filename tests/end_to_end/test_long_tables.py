"""Tables that are read, sorted and written in several parts."""

import csv
import math
import random
import resource

import pytest

from support import steelyard, write

COUNT = 30_000


@pytest.fixture(scope="module")
def rows():
    draw = random.Random(1)
    names = ["P-{}", "pump {}, spare", '{}" pipe', "{}: a name longer than a stretch of bytes." * 2]
    return [
        [
            draw.choice(names).format(i, i),
            str(round(draw.uniform(-1, 1) * 10 ** draw.randrange(11), draw.randrange(8))),
            f"{draw.uniform(1, 999):.{draw.randrange(5)}f}",
            repr(draw.random()),
        ]
        for i in range(COUNT)
    ]


def saved(folder, rows):
    with open(folder / "table.csv", "w", newline="") as file:
        csv.writer(file).writerows([["name", "a", "b", "c"], *rows])
    return folder / "table.csv"


def test_every_row_comes_out_in_its_place_on_any_number_of_threads(rows, tmp_path):
    flags = ["--min=a", "--max=*", "--method=topsis", "--weights=equal", "-o"]
    table = saved(tmp_path, rows)
    steelyard("rank", table, *flags, tmp_path / "all.csv")
    steelyard("rank", table, *flags, tmp_path / "one.csv", "--threads=1")
    assert (tmp_path / "all.csv").read_bytes() == (tmp_path / "one.csv").read_bytes()

    given = {name: list(map(float, cells)) for name, *cells in rows}
    ends = [(min(column), max(column)) for column in zip(*given.values())]
    ends[0] = ends[0][::-1]
    with open(tmp_path / "all.csv", newline="") as file:
        written = list(csv.reader(file))[1:]
    assert len(written) == COUNT
    assert {name: list(map(float, cells)) for _, name, _, *cells in written} == given
    for (rank, name, score, *cells), before in zip(written[1:], written):
        parts = [(x - worst) / (best - worst) for x, (worst, best) in zip(given[name], ends)]
        to_worst, to_best = math.dist(parts, [0] * 3), math.dist(parts, [1] * 3)
        assert abs(float(score) - to_worst / (to_worst + to_best)) < 1e-14
        assert rank == before[0] or (int(rank) > int(before[0]) and float(score) < float(before[2]))
        assert cells[1] == repr(given[name][1]).removesuffix(".0")


def test_a_late_cell_of_another_kind_is_still_evidence(tmp_path):
    rows = [[f"P-{i}", i * 7 % 101, i * 11 % 103, i * 13 % 107] for i in range(COUNT)]
    rows[20_000][2], rows[25_000][2] = "1.5", "2,5"
    message = steelyard("rank", saved(tmp_path, rows), "--max=*", status=2).stderr
    assert '"2,5" in row 25002' in message and '"1.5" in row 20002' in message


def test_a_write_that_fails_halfway_stops_every_thread(rows, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    output = write(tmp_path / "out.csv", "earlier")
    done = steelyard(
        "rank", saved(tmp_path, rows), "--max=*", "-o", output, status=1, preexec_fn=limit
    )
    assert "cannot write" in done.stderr and output.read_text() == "earlier"
