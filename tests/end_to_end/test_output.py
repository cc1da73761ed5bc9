import csv
import json
import os
import pty
import re
import resource
import shutil
import subprocess

import openpyxl
import pytest

from support import PROGRAM, STUDIES, close, steelyard, write

PLACEMENT = STUDIES / "steam_turbine/placement.txtpb"


def test_the_terminal_shows_winner_table_and_weights_in_order():
    text = steelyard("run", PLACEMENT).stdout
    places = [
        text.index(part)
        for part in [
            "Best: 2",
            "S4  thermometer",
            "bits  probability",
            "0.193051",
            "Weights: entropy",
            "0.7460",
            "How firm",
        ]
    ]
    assert places == sorted(places) and "\x1b" not in text
    table = text[text.index("  rank") : text.index("\nWeights")].splitlines()
    assert len(table) == 6 and len(set(map(len, table))) == 1


def test_colour_appears_on_a_terminal():
    reader, writer = pty.openpty()
    subprocess.run([PROGRAM, "run", PLACEMENT], stdout=writer, check=True, env={"TERM": "xterm"})
    assert b"\x1b[1mSteam turbine" in os.read(reader, 100)


def test_a_long_ranking_shows_ten_and_counts_the_rest():
    assert (
        "and 5 more scenarios" in steelyard("run", STUDIES / "steam_turbine/any_three.txtpb").stdout
    )


def test_the_json_has_the_promised_shape(tmp_path):
    text = steelyard("run", PLACEMENT, "--json", "-o", tmp_path / "result.json").stdout
    assert text == (tmp_path / "result.json").read_text()
    result = json.loads(text)
    assert (result["format"], result["warnings"]) == (1, [])
    assert [
        result["search"][key] for key in ["optimizer", "status", "evaluations", "nodes", "gap"]
    ] == ["", "EVALUATED", 4, 0, 0]
    assert list(result["scenarios"][0]["metrics"]) == sorted(result["scenarios"][0]["metrics"])
    assert str(STUDIES) not in text


def test_names_stay_text_in_spreadsheets_and_on_the_terminal(tmp_path):
    names = ["=1+1", "@SUM(A1)", '-2,"x"', "+cmd", "größe\x1b[2J"]
    with open(tmp_path / "in.csv", "w", newline="") as file:
        csv.writer(file).writerows(
            [["name", "=a (max)"], *([name, 9 - i] for i, name in enumerate(names))]
        )
    done = steelyard(
        "rank", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "-o", tmp_path / "out.xlsx"
    )
    assert "\x1b" not in done.stdout
    with open(tmp_path / "out.csv", encoding="utf-8-sig") as file:
        rows = list(csv.reader(file))
    assert rows[0] == ["rank", "name", "score", "'=a"]
    assert [row[1] for row in rows[1:]] == ["'" + name for name in names[:4]] + names[4:]
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Ranking"]
    assert [(cell.value, cell.data_type) for cell in sheet["B"][1:5]] == [
        (name, "s") for name in names[:4]
    ]
    assert [cell.value for cell in sheet["C"][1:]] == close([1, 0.75, 0.5, 0.25, 0])
    again = json.loads(
        steelyard("rank", tmp_path / "out.csv", "--max", "=a", "--ignore", "*", "--json").stdout
    )
    assert [one["name"] for one in again["scenarios"]] == names


@pytest.mark.parametrize("name", ["result.json", "result.csv", "result.xlsx", "result.html"])
def test_a_failed_write_leaves_the_earlier_file_whole(name, tmp_path):
    output = write(tmp_path / name, "earlier")
    done = steelyard(
        "run",
        PLACEMENT,
        "-o",
        output,
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)),
    )
    assert "cannot write" in done.stderr and "Best: 2" in done.stdout
    assert output.read_text() == "earlier" and list(tmp_path.iterdir()) == [output]


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_closed_pipe_or_a_full_disk_is_an_error_that_loses_no_file(flags, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    for stream, why in [(writing, "Broken pipe"), ("/dev/full", "No space left")]:
        output = write(tmp_path / "result.json", "earlier")
        with open(stream, "w") as closed:
            command = [PROGRAM, "run", PLACEMENT, "-o", output, *flags]
            done = subprocess.run(command, stdout=closed, stderr=subprocess.PIPE, text=True)
        assert done.returncode == 1 and why in done.stderr
        assert json.loads(output.read_text())["scenarios"][0]["name"] == "2"


def test_outputs_are_checked_before_the_work(tmp_path):
    table = write(tmp_path / "t.csv", "name,a (max)\nx,1\n")
    for output, message in [
        (table, "overwrite an input"),
        (tmp_path / "no/r.json", "folder does not exist"),
        (tmp_path / "r.pdf", "must end in"),
    ]:
        assert message in steelyard("rank", table, "-o", output, status=2).stderr


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["rum"],
        ["run"],
        ["run", PLACEMENT, "--threads", "-1"],
        ["run", PLACEMENT, "--frobnicate"],
        ["run", PLACEMENT, "--time-limit", "nan"],
        ["run", PLACEMENT, "--plugin-path", "/no/such"],
    ],
)
def test_bad_usage_exits_with_2(arguments):
    assert steelyard(*arguments, status=2).stderr


def test_a_small_change_of_a_weight_shows_in_the_digits(tmp_path):
    """Each row is best in one column, so they swap where the weights are equal."""
    table = write(tmp_path / "t.csv", "name,a (max),b (max)\nx,1,0\ny,0,1\n")
    text = " ".join(steelyard("rank", table, "--weights=0.50002,0.49998").stdout.split())
    assert re.search("falls from 0.50002 to 0.50000|rises from 0.49998 to 0.50000", text)
    assert "a max 0.50002 0.50000 to 1.00000" in text
    tied = " ".join(steelyard("rank", table, "--weights=equal").stdout.split())
    assert "at all from 0.500." in tied


def test_every_warning_on_the_screen_is_in_the_result_once(tmp_path):
    def warnings_of(*arguments):
        done = steelyard(*arguments, "--json")
        stored = json.loads(done.stdout)["warnings"]
        # A slow run also says how far it has got.
        shown = [line for line in done.stderr.splitlines() if not re.match(r"\d+ s  ", line)]
        assert sorted(shown) == sorted(f"warning: {one}" for one in stored)
        return "\n".join(stored)

    farm = shutil.copytree(STUDIES / "tank_farm", tmp_path / "farm")
    sensors = (farm / "sensors.csv").read_text().replace("orifice,1200,", "orificé,,")
    write(farm / "sensors.csv", (sensors + "Total,13800\n").encode("cp1252"))
    write(tmp_path / "broken.so", "no library")
    text = warnings_of("run", farm / "meters.txtpb", "--plugin-path", tmp_path)
    for part in ["Windows-1252", "taken for a total", "cell is empty", "skipped"]:
        assert text.count(part) == 1
    assert str(farm) not in text
    table = write(tmp_path / "t.csv", "name,a (max)\ncafé,1\ntea,2\n".encode("cp1252"))
    assert warnings_of("rank", table).startswith("t.csv: this is not UTF-8")


def test_a_figure_just_past_its_limit_reads_differently_from_it(tmp_path):
    case = """model { options { decisions { name: "d"
        options { label: "a" attributes { key: "x" value: 1.0000000002 } } } } }
        criteria { formula { expression: "x" } } scenarios { name: "s" }
        constraints { metric: "formula.value" max: 1 }"""
    text = steelyard("run", write(tmp_path / "case.txtpb", case), status=3).stdout
    assert "is 1.0000000002, above its maximum of 1." in text
    assert re.search(r"1.0000000002 +\(at most 1\)", text)
