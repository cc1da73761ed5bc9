"""The peers of the ranking benchmarks, in pandas and numpy. As a script: IN.csv OUT.csv."""

import sys
import time

import numpy
import pandas


def rank_file(source: str, target: str) -> None:
    """Entropy weights and TOPSIS on minmax values; the first column is a cost."""
    table = pandas.read_csv(source)
    values = table.iloc[:, 1:].to_numpy()
    shares = values / values.sum(axis=0)
    weights = 1 + (shares * numpy.log(shares)).sum(axis=0) / numpy.log(len(values))
    weights /= weights.sum()
    scaled = (values - values.min(axis=0)) / numpy.ptp(values, axis=0)
    scaled[:, 0] = 1 - scaled[:, 0]
    to_worst = numpy.linalg.norm(scaled * weights, axis=1)
    table.insert(
        1, "score", to_worst / (to_worst + numpy.linalg.norm((1 - scaled) * weights, axis=1))
    )
    table = table.sort_values("score", ascending=False)
    table.insert(0, "rank", numpy.arange(1, len(table) + 1))
    table.to_csv(target, index=False)


def smaa_seconds() -> float:
    """Every rank's acceptability for 100 rows by 10 columns, from 10,000 draws."""
    random = numpy.random.default_rng(1)
    values = random.random((100, 10))
    start = time.perf_counter()
    order = numpy.argsort(-(random.dirichlet(numpy.ones(10), 10_000) @ values.T), axis=1)
    numpy.bincount((100 * order + numpy.arange(100)).ravel(), minlength=10_000)
    return time.perf_counter() - start


def write_table(path: str, rows: int) -> None:
    table = pandas.DataFrame(
        numpy.random.default_rng(1).uniform(1, 1000, (rows, 10)).round(4),
        columns=[f"c{j}" for j in range(10)],
    )
    table.insert(0, "name", [f"row{i}" for i in range(rows)])
    table.to_csv(path, index=False)


def largest_score_gap(first: str, second: str) -> float:
    one, other = (
        pandas.read_csv(path, usecols=["name", "score"], index_col="name")["score"]
        for path in (first, second)
    )
    return float((one - other).abs().max())


if __name__ == "__main__":
    rank_file(sys.argv[1], sys.argv[2])
