"""Criteria in Python, in the program and in the package."""

import hashlib
import itertools
import os
import re
from typing import Annotated

import numpy
import pytest

from python_support import grid, package
from support import ROOT, STUDIES, close, front, metric, run, steelyard, write

HEAT = STUDIES / "heat_recovery"
SOURCE = """import steelyard
print("loaded")
@steelyard.criterion()
def mine(batch):
    return {}
"""


def test_a_new_criterion_runs_and_conforms(tmp_path):
    steelyard("new", "criterion", "footprint", "--python", cwd=tmp_path)
    case, source = tmp_path / "footprint/case.txtpb", tmp_path / "footprint/footprint.py"
    result = run(case, "--plugin-path", source.parent)
    assert front(result) == [(18, 90), (30, 85), (48, 60), (60, 55)]
    assert result == package.run(case, plugin_path=source.parent).to_dict()
    versions = {one["name"]: one["version"] for one in result["provenance"]["plugins"]}
    assert versions["footprint"] == "0.1+sha256." + hashlib.sha256(source.read_bytes()).hexdigest()
    assert "4 scenarios: every design, once" in steelyard("test-plugin", source, case).stdout
    described = steelyard("plugins", "footprint", "--plugin-path", source).stdout
    assert "at most 10, default 0.2" in described and "An allowance on top" in described
    steelyard("new", "case", "other", "--python", cwd=tmp_path, status=2)


def test_only_the_plugin_path_starts_python(tmp_path):
    case = write(tmp_path / "case.json", grid({"mine": {}}))
    write(tmp_path / "mine.py", SOURCE.format('batch.sum("area")'))
    (tmp_path / "other").mkdir()
    for folder in [tmp_path, tmp_path / "other"]:
        write(folder / "script.py", "print('a script has run')")
    traced = {**os.environ, "LD_DEBUG": "files"}
    done = steelyard("run", case, "--plugin-path=other", cwd=tmp_path, env=traced, status=2)
    assert "libpython" not in done.stderr and "libstdc++" in done.stderr
    done = steelyard("run", case, "--json", "--plugin-path", tmp_path)
    assert done.stderr == "loaded\n" and done.stdout.startswith("{")


def test_an_edited_file_is_loaded_again_and_a_broken_one_is_named(tmp_path):
    for factor in [1, 2]:
        write(tmp_path / "mine.py", SOURCE.format(f'{factor} * batch.sum("area")'))
        assert front(package.run(grid({"mine": {}}), plugin_path=tmp_path).to_dict()) == [
            (6 * factor,)
        ]
    write(tmp_path / "mine.py", SOURCE.replace('print("loaded")', "import no_such_module"))
    with pytest.warns(package.SteelyardWarning, match="mine.py: line 2: ModuleNotFoundError"):
        with pytest.raises(package.CaseError, match="mine"):
            package.run(grid({"mine": {}}), plugin_path=tmp_path)


def test_an_exception_comes_with_its_traceback_and_scenario(tmp_path):
    write(tmp_path / "mine.py", SOURCE.format('[1 / int(a - 5) for a in batch.sum("area")]'))
    case = write(tmp_path / "case.json", grid({"mine": {}}))
    errors = steelyard("run", case, "--plugin-path", tmp_path, status=1).stderr
    assert "on scenario (d0 = o1, d1 = o2): ZeroDivisionError" in errors
    assert 'mine.py", line 5, in mine' in errors and "_instances.py" not in errors


@pytest.mark.parametrize(
    "returned, words",
    [
        (lambda area: area.sum(), r"shape \(\) for value"),
        (lambda area: area[:, None], r"shape \(1, 1\) for value"),
        (lambda area: numpy.where(area == 6, numpy.nan, area), "NaN for mine.value.*o2, d1 = o2"),
        (lambda area: {"valeu": area}, 'unknown metric "valeu"'),
        (lambda area: {}, "nothing for its metric value"),
        (lambda area: None, "no real numbers"),
        (lambda area: area * 1j, "no real numbers"),
        (lambda area: exit(), "SystemExit"),
    ],
)
def test_a_wrong_return_is_named(returned, words):
    def mine(batch):
        return returned(batch.sum("area"))

    with pytest.raises(package.Failure, match=words):
        package.run(grid({"mine": {}}), criteria=[mine])


def test_settings_the_model_and_earlier_metrics(tmp_path):
    seen = {}

    @package.criterion(reads=["price.value"], models=["options"])
    def mine(
        batch,
        data: bytes,
        weights: list[float],
        count: Annotated[int, package.Setting(min=0)] = 3,
        rate=1,
        on=True,
        word: str | None = None,
    ):
        seen.update(data=data, weights=weights, count=count, rate=rate, on=on, word=word)
        seen["names"] = [str(one["name"]) for one in batch.model["decisions"]]
        last = float(batch.model["decisions"][-1]["options"][2]["attributes"][0]["value"])
        chosen = batch.labels("d0") == "o1"
        return batch.metric("price.value") + last * chosen + 100 * batch.attribute("area", "d1")

    given = {"data": write(tmp_path / "data", b"\0\1"), "weights": [1, 2], "rate": 0.5, "on": False}
    values = package.evaluate(grid({"mine": given}), numpy.array([[1, 1], [2, 0]]), criteria=[mine])
    assert list(values["mine.value"]) == [5 + 4 + 200, 4]
    assert seen == {**given, "data": b"\0\1", "count": 3, "word": None, "names": ["d0", "d1"]}
    for wrong, words in [
        ({**given, "count": -1}, "count must be at least 0"),
        ({**given, "rat": 1}, 'did you mean "rate"'),
        ({"weights": [1]}, "data"),
    ]:
        with pytest.raises(package.CaseError, match=words):
            package.run(grid({"mine": wrong}), criteria=[mine])


def test_a_name_that_is_taken_is_refused():
    def cost(batch):
        return batch.sum("area")

    with pytest.raises(package.CaseError, match="criterion cost is already loaded"):
        package.run(grid({"cost": {}}), criteria=[cost])


def test_bounds_prove_what_brute_force_finds():
    case = grid(
        {"recovery": {"available": 1000}},
        decisions=7,
        constraints=[{"metric": "price.value", "max": 150}],
        optimizer={"branch_and_bound": {}},
    )
    case["objectives"] = [{"metric": "recovery.duty"}]
    areas = itertools.product(*([0, d, 2 * d] for d in range(1, 8)))
    best = max(sum(one) for one in areas if sum(area**2 for area in one) <= 150)
    result = package.run(case, plugin_path=HEAT).to_dict()
    assert result["search"]["status"] == "OPTIMAL" and result["search"]["evaluations"] < 3**7 / 4
    assert metric(result["scenarios"][0], "recovery.duty") == close(1000 * best / (30 + best))


def test_wrong_bounds_fail_the_check(tmp_path):
    source = (HEAT / "recovery.py").read_text()
    case = HEAT / "exchangers.txtpb"
    assert "finite ends" in steelyard("test-plugin", HEAT / "recovery.py", case).stdout
    wrong = write(tmp_path / "recovery.py", source.replace("(1 + most)", "(2 + most)"))
    assert "FAILED  sound bounds" in steelyard("test-plugin", wrong, case, status=1).stdout


def test_the_guide(tmp_path, monkeypatch):
    page = (ROOT / "docs/python.md").read_text() + (ROOT / "docs/criteria.md").read_text()
    (tmp_path / "studies").symlink_to(STUDIES)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    exec("\n".join(re.findall("```python\n(.*?)```", page, re.DOTALL)), {})

    sources = "".join(path.read_text() for path in HEAT.glob("*.py"))
    quoted = [one for one in re.findall("```py(?:thon)?\n(.*?)```", page, re.DOTALL) if "@" in one]
    assert len(quoted) == 3 and all(one in sources for one in quoted)
    best = package.run(HEAT / "exchangers.txtpb", plugin_path=HEAT).to_dict()["scenarios"][0]
    assert best["metrics"] == {"price.value": 33000, "recovery.duty": 500}
