"""A criterion that runs another program for each design."""

import os
import signal
import subprocess
import threading
import time

import pytest

from python_support import grid, package
from support import PROGRAM, STUDIES, front, listed, run, write

# It logs each design that has run. While `hold` exists, the fifth waits in place of running.
SOURCE = """import steelyard
SCRIPT = '''touch log
if [ -e hold ] && [ $(wc -l < log) = 4 ]; then echo $$ > pid; mv pid held; exec sleep 60; fi
echo "$1" >> log; [ "$1" != "o0 o1" ] && echo "$2"'''
@steelyard.simulator(at_once=1)
def mine(design):
    name = " ".join(design.choices.values())
    return design.run(["sh", "-c", SCRIPT, "-", name, design.sum("area")], time_limit=100)
"""


def test_the_worked_example():
    folder = STUDIES / "heat_recovery"
    result = run(folder / "with_hydraulics.txtpb", "--plugin-path", folder)
    assert result["scenarios"][0]["choices"] == {"flue": "small", "drain": "none"}
    [warning] = result["warnings"]
    assert "flue = large, drain = large" in warning and "status 1: no convergence" in warning


def test_each_kind_of_failure_leaves_only_its_design_unranked():
    scripts = ["echo 7", "sleep 60", "exit 3", "kill -9 $$", "echo nan", "echo 8"]

    @package.simulator()
    def mine(design):
        script = scripts[int(design.sum("area"))]
        limit = 0.2 if "sleep" in script else 100
        return float(design.run(["sh", "-c", script], time_limit=limit))

    scenarios = [listed(script, {"d0": f"o{i}"}) for i, script in enumerate(scripts)]
    case = grid({"mine": {}}, 1, 6, scenarios=scenarios)
    # For a failed design, this is infinity less infinity.
    case["criteria"].append({"formula": {"expression": "2 * mine.value - mine.value"}})
    with pytest.warns(package.SteelyardWarning):
        result = package.run(case, criteria=[mine])
    ranks = {one["name"]: one["rank"] for one in result.to_dict()["scenarios"]}
    assert [ranks[script] for script in scripts] == [2, 0, 0, 0, 0, 1]
    reasons = ["more than 0.2 s", "exit status 3", "signal 9", "NaN for value"]
    assert all(reason in warning for reason, warning in zip(reasons, result.warnings, strict=True))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "failing, status", [([], "OPTIMAL"), ([2], "BEST_FOUND"), ([0, 1, 2], "NONE_FOUND")]
)
def test_a_search_with_a_failed_design_proves_nothing(failing, status, tmp_path):
    @package.simulator()
    def mine(design):
        if design.sum("area") in failing:
            raise package.DesignFailed("it did not converge")
        return design.sum("area")

    # The second run goes on from the checkpoint of the first.
    for _ in range(2):
        case = grid({"mine": {}}, 1, 3)
        assert package.run(case, criteria=[mine], checkpoint=tmp_path / "state").status == status


def test_a_program_that_is_missing_ends_the_run():
    @package.simulator()
    def mine(design):
        return design.run(["no-such-simulator"], time_limit=1)

    with pytest.raises(package.Failure, match="FileNotFoundError"):
        package.run(grid({"mine": {}}), criteria=[mine])


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="it needs two cores")
def test_designs_run_at_once():
    running, met = [], threading.Event()

    @package.simulator(at_once=2)
    def mine(design):
        running.append(design)
        if len(running) == 2:
            met.set()
        assert met.wait(60) and len(running) <= 2
        running.remove(design)
        return design.sum("area")

    assert front(package.run(grid({"mine": {}}), criteria=[mine]).to_dict()) == [(6,)]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_with_a_checkpoint_no_design_runs_twice(how, tmp_path):
    write(tmp_path / "mine.py", SOURCE)
    arguments = [write(tmp_path / "case.json", grid({"mine": {}})), "--plugin-path=."]
    arguments.append("--checkpoint=state")
    hold, held, log = write(tmp_path / "hold", ""), tmp_path / "held", tmp_path / "log"
    with subprocess.Popen([PROGRAM, "run", *arguments], cwd=tmp_path) as first:
        while not held.exists():
            assert first.poll() is None
            time.sleep(0.02)
        hold.unlink()
        first.send_signal(how)
    if how == signal.SIGKILL:
        os.kill(int(held.read_text()), signal.SIGKILL)
    else:
        assert first.returncode == 130 and not os.path.exists(f"/proc/{int(held.read_text())}")

    resumed = run(*arguments, cwd=tmp_path)
    assert sorted(log.read_text().splitlines()) == [f"o{a} o{b}" for a in "012" for b in "012"]
    (tmp_path / "state").unlink()
    assert run(*arguments, cwd=tmp_path) == resumed and len(log.read_text().splitlines()) == 18
    assert front(resumed) == [(6,)] and len(resumed["warnings"]) == 1


def test_a_name_reaches_the_program_as_one_word():
    names, printed = ["$(id) it's", 'a"b,c; ls *', "two\nlines", "泵"], []

    @package.simulator()
    def mine(design):
        printed.append(design.run(["printf", "%s", design.choices["d0"]], time_limit=100))
        return design.sum("area")

    case = grid({"mine": {}}, 1, len(names))
    for option, name in zip(case["model"]["options"]["decisions"][0]["options"], names):
        option["label"] = name
    package.run(case, criteria=[mine])
    assert sorted(printed) == sorted(names)


def test_damaged_lines_of_a_journal_are_run_again_and_a_huge_one_is_refused(tmp_path):
    ran = []

    @package.simulator(seconds=1e-6)
    def mine(design):
        ran.append(design.sum("area"))
        return ran[-1]

    def resume():
        return package.run(grid({"mine": {}}, 1, 3), criteria=[mine], checkpoint=tmp_path / "state")

    first = resume().to_dict()
    damaged = ["5", "[[1], []]", "[[1], [NaN]]", "[[[2]], [9]]", "[[2], null]", "[" * 10_000]
    journal = write(tmp_path / "state.mine.journal", "\n".join(["[[0], [0]]", *damaged]))
    ran.clear()
    assert resume().to_dict() == first and sorted(ran) == [1, 2]
    os.truncate(journal, (128 << 20) + 1)
    with pytest.raises(package.CaseError, match="limit of 128 MiB"):
        resume()
