"""Loading plugins, and what happens when one misbehaves."""

import os
import shutil
import subprocess

import pytest

from support import BUILD, by_name, metric, plugin, run, steelyard, write

CASE = """\
model { options {
  decisions { name: "size" options { label: "small" } options { label: "large" } }
  decisions { name: "coat"
    options { label: "bare" } options { label: "zinc" } options { label: "gold" } }
} }
"""
TALLY = CASE + 'criteria { tally { factor: 2.5 } }\nobjectives { metric: "tally.sum" }'


def test_a_plugin_in_plain_c_loads_and_scores(tmp_path):
    path = write(tmp_path / "case.txtpb", TALLY)
    result = run(path, plugin("plain_c"))
    assert result["scenarios"][0]["choices"] == {"size": "large", "coat": "gold"}
    assert result["scenarios"][0]["metrics"] == {"tally.sum": 7.5, "tally.wire": 2.5}
    assert {"role": "criterion", "name": "tally", "version": "0.1"} in result["provenance"][
        "plugins"
    ]
    by_default = run(path, plugin("plain_c"), "--set", "criteria[0].tally.factor=")
    assert by_default["scenarios"][0]["metrics"] == {"tally.sum": 6, "tally.wire": 2}


def test_its_schema_gives_help_and_its_rejection_a_place(tmp_path):
    text = steelyard("plugins", "tally", plugin("plain_c")).stdout
    assert "factor (number, at least 0, default 2)" in text and "Multiplies the sum" in text
    path = write(tmp_path / "case.txtpb", TALLY.replace("2.5", "13"))
    assert (
        steelyard("run", path, plugin("plain_c"), status=2).stderr
        == f"{path}:6:20: 13 is unlucky\n"
    )


def test_plugins_come_from_the_variable_and_never_from_the_working_directory(tmp_path):
    path, folder = write(tmp_path / "case.txtpb", TALLY), BUILD / "test_plugins/plain_c"
    assert run(path, env={**os.environ, "STEELYARD_PLUGIN_PATH": str(folder)})["scenarios"]
    refused = steelyard(
        "run", path, status=2, cwd=folder, env={**os.environ, "STEELYARD_PLUGIN_PATH": ":"}
    )
    assert 'unknown criterion plugin "tally"' in refused.stderr


def test_unusable_libraries_are_skipped_with_a_warning(tmp_path):
    write(tmp_path / "text.so", "not a library")
    done = steelyard(
        "run",
        write(tmp_path / "case.txtpb", TALLY),
        "--plugin-path",
        tmp_path,
        *map(plugin, ["no_plugin", "newer_abi", "plain_c", "plain_c", "twin"]),
    )
    assert "boost" not in done.stderr
    reasons = ["cannot be loaded", "it is no plugin", "needs plugin ABI 99", "already loaded"]
    assert [
        line.startswith("warning: skipped") and reason in line
        for line, reason in zip(done.stderr.splitlines(), reasons, strict=True)
    ] == [True] * 4


@pytest.fixture
def installed(tmp_path):
    """A copy of the program that runs TALLY, and its folder of plugins, which lacks `tally`."""
    library = tmp_path / "lib/steelyard"
    library.mkdir(parents=True)
    for name in ["models_options.so", "optimizers_exhaustive.so"]:
        shutil.copy(BUILD / "lib/steelyard" / name, library)
    (tmp_path / "bin").mkdir()
    program = shutil.copy(BUILD / "bin/steelyard", tmp_path / "bin")
    command = [program, "run", write(tmp_path / "case.txtpb", TALLY)]
    return library, lambda *more: subprocess.run([*command, *more], capture_output=True, text=True)


def library_of(name):
    return next((BUILD / "test_plugins" / name).glob("*.so"))


def test_an_installed_library_is_opened_only_if_the_case_may_need_it(installed):
    library, run_tally = installed
    write(library / "criteria_broken.so", "not a library")
    refused = run_tally()
    assert refused.returncode == 2 and 'unknown criterion plugin "tally"' in refused.stderr
    assert f"warning: skipped {library}/criteria_broken.so" in refused.stderr

    shutil.copy(library_of("plain_c"), library / "criteria_tally.so")
    done = run_tally()
    assert (done.returncode, done.stderr) == (0, "")

    # The search may be the worse for an optimizer that is missing.
    write(library / "optimizers_broken.so", "not a library")
    done = run_tally()
    assert done.returncode == 0 and f"skipped {library}/optimizers_broken.so" in done.stderr


@pytest.mark.parametrize("name", ["tally.so", "criteria_other.so", "models_other.so"])
def test_an_installed_plugin_is_found_under_any_file_name(installed, name):
    library, run_tally = installed
    shutil.copy(library_of("plain_c"), library / name)
    done = run_tally()
    assert (done.returncode, done.stderr) == (0, "") and "tally.sum" in done.stdout


def test_an_installed_plugin_keeps_its_name_against_a_later_one(installed):
    library, run_tally = installed
    shutil.copy(library_of("plain_c"), library / "criteria_tally.so")
    assert f"already loaded from {library}/criteria_tally.so" in run_tally(plugin("twin")).stderr


@pytest.mark.parametrize(
    "fault, cause",
    [
        ("throw", "the gasket blew"),
        ("nan", "returned NaN for faulty.value"),
        ("skip", "returned NaN"),
        ("path", "there is no field config.no_such_field"),
    ],
)
@pytest.mark.parametrize(
    "scenarios, named",
    [
        ("", "scenario (size = large, coat = bare)"),
        (
            'scenarios { name: "a" } '
            'scenarios { name: "b" choose { decision: "size" option: "large" } }',
            'scenario "b"',
        ),
    ],
)
def test_a_failure_names_the_plugin_and_the_scenario(fault, cause, scenarios, named, tmp_path):
    case = (
        CASE
        + f'criteria {{ faulty {{ fault: "{fault}" }} }} '
        + f'objectives {{ metric: "faulty.value" }} {scenarios}'
    )
    output = write(tmp_path / "result.json", "earlier")
    done = steelyard(
        "run", write(tmp_path / "case.txtpb", case), plugin("faulty"), "-o", output, status=1
    )
    assert "criterion faulty" in done.stderr and cause in done.stderr and named in done.stderr
    assert output.read_text() == "earlier"


def test_a_costly_metric_needs_asking_and_its_file_is_hashed(tmp_path):
    write(tmp_path / "data.bin", "12345")
    case = (
        CASE
        + 'criteria { faulty { data: "data.bin" } } criteria { tally {} } scenarios { name: "a" }'
    )
    arguments = [write(tmp_path / "case.txtpb", case), plugin("faulty"), plugin("plain_c")]
    assert "faulty.bytes" not in by_name(run(*arguments))["a"]["metrics"]
    result = run(*arguments, "--set", "show=faulty.bytes")
    assert metric(result["scenarios"][0], "faulty.bytes") == 5
    assert [one["path"] for one in result["provenance"]["files"]] == ["case.txtpb", "data.bin"]


def test_every_bundled_plugin_has_help():
    names = [
        line.split()[0]
        for line in steelyard("plugins").stdout.splitlines()
        if line.startswith("  ")
    ]
    assert len(names) == len(list((BUILD / "lib/steelyard").glob("*.so")))
    for name in names:
        assert f" {name} " in steelyard("plugins", name).stdout.splitlines()[0]
    assert 'did you mean "risk"?' in steelyard("plugins", "rsk", status=2).stderr
