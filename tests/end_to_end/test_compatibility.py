"""What was made with release 1.1 still works. test_sharing.py has the samples of 1.0."""

import json
import re
import shutil

import pytest

from support import (
    ROOT,
    close,
    plain_build_only,
    plugin,
    result_of,
    run,
    steelyard,
    write,
)

SAMPLES = ROOT / "tests/compatibility"
FROZEN = SAMPLES / "format_1_1"


def stored(name):
    return json.loads((FROZEN / f"{name}.json").read_text())


def assert_within(old, new, path=""):
    """A later release may add fields."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_within(value, new[key], f"{path}.{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), path
        for i, pair in enumerate(zip(old, new)):
            assert_within(*pair, f"{path}[{i}]")
    else:
        assert new == (close(old) if isinstance(old, float) else old), path


def figures(result):
    kept = ["name", "rank", "choices", "metrics"]
    return [{key: scenario[key] for key in kept} for scenario in result["scenarios"]]


@pytest.mark.parametrize("name", ["plant", "function", "offers"])
def test_a_result_opens_whole_and_verifies(name, tmp_path):
    pages = [f"--output={tmp_path / name}.{suffix}" for suffix in ["html", "xlsx", "csv"]]
    assert_within(stored(name), result_of("report", FROZEN / f"{name}.json", *pages))
    assert "verified" in steelyard("verify", FROZEN / f"{name}.json").stdout


@pytest.mark.parametrize("name", ["plant", "function"])
def test_a_case_gives_its_figures(name):
    assert_within(figures(stored(name)), figures(run(FROZEN / f"{name}.txtpb")))


def test_an_interval_opens_whole_and_holds_the_exact_value():
    assert_within(stored("interval"), result_of("report", FROZEN / "interval.json"))
    ends = stored("interval")["scenarios"][0]["metrics"]
    case = run(FROZEN / "interval.txtpb", "--set=criteria[0].fault_tree.node_limit=1000000")
    exact = case["scenarios"][0]["metrics"]["fault_tree.top_event"]
    assert ends["fault_tree.top_event_lower"] < exact < ends["fault_tree.top_event_upper"]


def test_records_give_their_fits():
    assert_within(stored("records")["fits"], result_of("fit", FROZEN / "records.csv")["fits"])


@pytest.mark.parametrize("name", ["milp", "branch_and_bound", "racing"])
def test_a_checkpoint_leads_to_the_same_answer(name, tmp_path):
    checkpoint = shutil.copy(FROZEN / f"{name}.checkpoint", tmp_path)
    case = FROZEN / f"{name}.txtpb"
    assert run(case, "--checkpoint", checkpoint) == run(case)


@plain_build_only
def test_a_journal_spares_the_designs_that_it_has(tmp_path):
    for name in ["simulated.checkpoint", "simulated.checkpoint.gauge.journal"]:
        shutil.copy(FROZEN / name, tmp_path)
    flags = ["--plugin-path", FROZEN / "gauge.py", "--checkpoint=simulated.checkpoint", "--json"]
    done = steelyard("run", FROZEN / "simulated.txtpb", *flags, cwd=tmp_path)
    result = json.loads(done.stdout)
    assert result["scenarios"][0]["metrics"]["gauge.error"] == 2
    assert "it sticks" in result["warnings"][0]
    ran = (tmp_path / "ran").read_text().split()
    assert ran == (["float", "pressure", "radar"] if "afresh" in done.stderr else ["radar"])


def frozen_case(tmp_path, **more):
    options = [{"label": label} for label in "abc"]
    case = {
        "model": {"options": {"decisions": [{"name": name, "options": options} for name in "de"]}},
        "criteria": [{"frozen": {}}],
        "objectives": [{"metric": "frozen.sum"}],
    }
    return write(tmp_path / "case.json", {**case, **more})


def test_a_built_plugin_has_its_abilities(tmp_path):
    case = frozen_case(tmp_path, optimizer={"milp": {}})
    flags = [plugin("abi_1_1"), "--details", "--export=count=count.csv", "--checkpoint=state"]
    result = run(case, *flags, cwd=tmp_path)
    best = result["scenarios"][0]
    assert (result["search"]["status"], best["metrics"]) == ("OPTIMAL", {"frozen.sum": 1})
    assert "wanted low" in result["notes"] and "something has changed" in json.dumps(result)
    [action] = result["recommendation"]["actions"]
    assert action["price"] == 12 and "a spanner" in json.dumps(action)
    curve, graph = best["details"]
    assert curve["curve"]["logarithmic"] and curve["curve"]["bands"][0]["high"] == 3
    assert graph["graph"]["nodes"][0]["mark"] == "2/3"
    assert (tmp_path / "count.csv").read_text().split() == ["decisions", "2"]
    assert (tmp_path / "state.frozen.journal").exists()


def test_a_built_plugin_takes_new_numbers(tmp_path):
    result = run(frozen_case(tmp_path, uncertain_samples=100), plugin("abi_1_1"))
    # One draw lies in each hundredth of the range from 0 to 1.
    spread = result["uncertainty"]["scenarios"][0]["metrics"]["frozen.sum"]
    assert spread["mean"] == close(0.5, 0, 0.005)


def test_a_built_plugin_suggests_a_start_and_tells_its_changes(tmp_path):
    result = run(frozen_case(tmp_path, optimizer={"racing": {}}), plugin("abi_1_1"))
    assert "asked for a start" in result["notes"]
    [own] = [one for one in result["provenance"]["plugins"] if one["name"] == "frozen"]
    own["version"] = "1.0"
    result["scenarios"][0]["metrics"]["frozen.sum"] = 3
    older = write(tmp_path / "result.json", result)
    assert "It counts from 0." in steelyard("verify", older, plugin("abi_1_1"), status=1).stdout


def structs_and_constants(folder):
    text = "".join(path.read_text() for path in (folder / "steelyard/abi").glob("*.h"))
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    structs = re.findall(r"typedef struct (\w+) {(.*?)}", text, re.DOTALL)
    constants = re.findall(r"(SY_\w+)(?: =)? (\d+u?\b|\".*\")", text)
    return {name: "".join(body.split()) for name, body in structs}, dict(constants)


@pytest.mark.parametrize("release", ["abi_1", "abi_1_1"])
def test_the_boundary_has_only_grown(release):
    structs, constants = structs_and_constants(SAMPLES / release)
    todays_structs, todays_constants = structs_and_constants(ROOT / "framework/sdk/include")
    assert len(structs) > 15 and constants.pop("SY_ABI_VERSION")
    assert constants.items() <= todays_constants.items()
    for name, members in structs.items():
        today = todays_structs[name]
        may_grow = members.startswith("uint32_tsize;")
        assert today.startswith(members) if may_grow else today == members
