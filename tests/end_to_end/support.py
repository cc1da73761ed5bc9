"""Runs the program as a user does."""

import json
import math
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
STUDIES = ROOT / "studies"
BUILD = Path(os.environ.get("STEELYARD_BUILD_DIR", ROOT / "build/test"))
PROGRAM = BUILD / "bin/steelyard"
REFERENCE = Path(os.environ.get("STEELYARD_REFERENCE_DIR") or "/nonexistent")

needs_reference = pytest.mark.skipif(
    not os.environ.get("STEELYARD_REFERENCE_DIR"), reason="STEELYARD_REFERENCE_DIR is not set"
)

SANITIZED = bool(os.environ.get("STEELYARD_SANITIZE"))
plain_build_only = pytest.mark.skipif(SANITIZED, reason="this does not work under a sanitizer")


def shell(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def steelyard(*arguments, status=0, **options):
    done = subprocess.run(
        [PROGRAM, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        **options,
    )
    assert done.returncode == status, done.stderr
    return done


def result_of(*arguments, **options):
    def refuse(constant):
        raise AssertionError(f"the result holds {constant}")

    return json.loads(steelyard(*arguments, "--json", **options).stdout, parse_constant=refuse)


def run(case, *arguments, **options):
    return result_of("run", case, *arguments, **options)


def plugin(name):
    return f"--plugin-path={BUILD / 'test_plugins' / name}"


def write(path, content):
    """A dict becomes JSON."""
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        path.write_text(json.dumps(content, indent=1) if isinstance(content, dict) else content)
    return path


def by_name(result):
    return {scenario["name"]: scenario for scenario in result["scenarios"]}


def metric(scenario, name):
    return float(scenario["metrics"][name])


def weights(result):
    return [objective["weight"] for objective in result["objectives"]]


def listed(name, choices):
    return {"name": name, "choose": [{"decision": d, "option": o} for d, o in choices.items()]}


def detail(scenario, title):
    """A table of details as rows of plain values."""
    table = next(one for one in scenario["details"] if one["title"] == title)["table"]
    return [[next(iter(cell.values())) for cell in row["cells"]] for row in table["rows"]]


def close(expected, relative=1e-9, absolute=0.0):
    return pytest.approx(expected, rel=relative, abs=absolute)


def front(result):
    """The objective values of the designs found, rounded so that two searches can be compared."""

    def rounded(value):
        return float(f"{value:.9g}") if math.isfinite(value) else value

    return sorted(
        tuple(rounded(metric(scenario, one["metric"])) for one in result["objectives"])
        for scenario in result["scenarios"]
        if scenario["found"]
    )
