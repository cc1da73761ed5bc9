"""A name stays text in every sheet, page, export and command, whatever it looks like."""

import csv
import json
import xml.etree.ElementTree as ElementTree

import openpyxl
import pytest

from browser import open_browser
from support import result_of, run, shell, steelyard, write

MARKUP = '</script></svg><img src=x onerror="window.ran=1">'
NAMES = ["=1+1", "@x", MARKUP, 'a"b,c', "&amp;", "007", "1e5", "two\nlines", "泵 №1", "$(id) it's"]
TREE = "model.fault_tree"


def options(name):
    better = {"label": name, "attributes": {"price": 1}}
    return [{"label": "as is"}, {**better, "events": [{"name": name, "probability": 0.001}]}]


def plant():
    """Each name is an event, an upgrade, an option, a state, a sequence and a group of draws."""
    paths = [{"state": name, "probability": 0.1, "then": name} for name in NAMES]
    model = {
        "gates": [{"name": "-top", "type": "OR", "inputs": NAMES}],
        "events": [{"name": name, "probability": 0.02 + i / 100} for i, name in enumerate(NAMES)],
        "upgrades": [{"name": name, "options": options(name)} for name in NAMES],
        "initiators": [{"name": "=start", "frequency": 1, "then": "+first"}],
        "forks": [
            {"name": "+first", "fails_if": "-top", "on_success": "safe", "on_failure": "then"},
            {"name": "then", "heading": MARKUP, "paths": paths},
        ],
        "sequences": [{"name": "safe"}, *({"name": name, "loss": 1} for name in NAMES)],
    }
    draws = [
        {"field": f"{TREE}.events[{i}].probability", "error_factor": 1.5, "group": name}
        for i, name in enumerate(NAMES)
    ]
    return {
        "title": MARKUP,
        "currency": "=A1",
        "model": {"fault_tree": model},
        "criteria": [
            {"fault_tree": {}},
            {"event_tree": {}},
            {"name": "price", "formula": {"expression": "price", "unit": "money"}},
        ],
        "objectives": [{"metric": "event_tree.risk", "label": MARKUP}],
        "constraints": [{"metric": "price.value", "max": 1}],
        "uncertain": draws,
        "uncertain_samples": 50,
    }


def safety_function():
    devices = [{"name": name, "type": "A", "dangerous_undetected_fit": 90} for name in NAMES]
    subsystems = [
        {"name": name, "device_types": [name], "votes": ["1oo1"], "test_intervals": [8760]}
        for name in NAMES
    ]
    model = {"mission_time": 17520, "device_types": devices, "subsystems": subsystems}
    return {
        "model": {"safety_function": model},
        "criteria": [{"sil": {}}],
        "objectives": [{"metric": "sil.pfd"}],
    }


def table(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Every output of a plant with draws and a sweep, of a safety function, of rank and of fit."""
    folder = tmp_path_factory.mktemp("names")

    def outputs(stem, suffixes="json csv xlsx html"):
        return [f"--output={stem}.{suffix}" for suffix in suffixes.split()]

    exports = [
        f"--export={criterion}.cut_sets={criterion}.{suffix}"
        for criterion in ["fault_tree", "event_tree"]
        for suffix in ["csv", "xlsx"]
    ]
    exports.append("--export=open_psa=tree.xml")
    case = write(folder / "plant_case.json", plant())
    sweep = ["--sweep=constraints[0].max=0,1,10", "--sweep-refine=0"]
    steelyard("run", case, *sweep, *exports, *outputs("plant"), cwd=folder)
    steelyard("run", write(folder / "case.json", safety_function()), *outputs("sil"), cwd=folder)

    offers = [[name, f"{10 + i} ± 3", 20 + i * i % 7] for i, name in enumerate(NAMES)]
    table(folder / "offers.csv", [["offer", "=price", MARKUP], *offers])
    flags = ["--max=*", "--name=offer", "--uncertain", "--uncertain-samples=50"]
    steelyard("rank", "offers.csv", *flags, *outputs("rank"), cwd=folder)

    records = [[name, age] for name in NAMES for age in [3, 5, 9]]
    table(folder / "records.csv", [["group", "hours"], *records])
    steelyard("fit", "records.csv", *outputs("fit", "json html"), cwd=folder)
    return folder


@pytest.mark.parametrize("stem", ["plant", "sil", "rank", "fault_tree", "event_tree"])
def test_a_workbook_has_each_name_as_text_and_no_formula(stem, folder):
    book = openpyxl.load_workbook(folder / f"{stem}.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n"}
    assert set(NAMES) <= {cell.value for cell in cells}


@pytest.mark.parametrize("stem", ["plant", "rank", "fault_tree", "event_tree"])
def test_a_csv_file_has_each_name_in_one_cell_and_no_formula(stem, folder):
    with open(folder / f"{stem}.csv", newline="", encoding="utf-8-sig") as file:
        rows = list(csv.reader(file))
    assert len({len(row) for row in rows}) == 1
    cells = {cell for row in rows for cell in row}
    assert not [cell for cell in cells if cell.startswith(("=", "@", "+", "-t"))]
    assert set(NAMES) <= {cell.removeprefix("'") for cell in cells}


def test_open_psa_keeps_each_name_as_a_label_and_the_same_tree(folder):
    root = ElementTree.parse(folder / "tree.xml").getroot()
    labels = {label.text for label in root.iter("label")}
    assert {name.replace("\n", " ") for name in NAMES} <= labels
    best = json.loads((folder / "plant.json").read_text())["scenarios"][0]["metrics"]
    [again] = run(folder / "tree.xml")["scenarios"]
    assert again["metrics"]["fault_tree.top_event"] == pytest.approx(best["fault_tree.top_event"])


def test_a_page_shows_each_name_and_runs_none(folder):
    with open_browser() as browser:
        for stem in ["plant", "sil", "rank", "fit"]:
            browser.get((folder / f"{stem}.html").as_uri())
            shown, injected = browser.execute_script(
                """document.querySelectorAll('details').forEach(one => one.open = true);
                const body = document.body.cloneNode(true);
                body.querySelectorAll('script').forEach(one => one.remove());
                return [body.textContent, window.ran || body.querySelector('img')]"""
            )
            assert not injected and browser.get_log("browser") == [], stem
            assert [name for name in NAMES if "\n" not in name and name not in shown] == [], stem


def test_fit_keeps_groups_apart_that_are_the_same_number(tmp_path):
    records = [[name, 5] for name in ["007", "7", "1e5", "100000"]]
    fits = result_of("fit", table(tmp_path / "records.csv", [["group", "hours"], *records]))
    assert [one["name"] for one in fits["groups"]] == ["007", "7", "1e5", "100000"]


@pytest.mark.parametrize("name", ["$(id) it's", "`id`; a\\b", "泵 *"])
def test_a_shell_reads_a_suggested_flag_as_it_was_meant(name, tmp_path):
    rows = zip("abcde", [2000, 2100, 2200, 2300, 2500], [0.1, 0.08, 1e-3, 1e-4, 1e-5])
    result = result_of("rank", table(tmp_path / "t.csv", [["n", "price", name], *rows]), "--min=*")
    [advice] = [one[one.index("--log") :] for one in result["ranking"]["doubts"] if "--log" in one]
    assert shell("sh", "-c", f"printf '%s|' {advice}") == f"--log|{name}|"
