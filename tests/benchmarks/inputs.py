"""Readers, lists and exports at their usual size and ten times that, on illustrative data."""

import csv
import zipfile
from collections.abc import Callable
from pathlib import Path
from random import Random

from measure import PROGRAM, STUDIES, Json, report, saved, timed

# The arguments of the program.
Command = list[object]
METER = STUDIES / "level_meter/choice.txtpb"
RADAR_PRICE = "model.options.decisions[meter].options[radar].attributes[price].value"
OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"


def written(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def table(path: Path, rows: list[list[object]]) -> Path:
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def offers(count: int, spread: str = "") -> list[list[object]]:
    random = Random(1)
    rows: list[list[object]] = [["offer", *(f"figure {letter}" for letter in "abcdefghij")]]
    for i in range(count):
        rows.append([f"offer {i}", *(f"{random.uniform(10, 99):.2f}{spread}" for _ in range(10))])
    return rows


def ods(rows: int, scratch: Path) -> Command:
    def cell(value: object, is_text: bool) -> str:
        kind = '"string"' if is_text else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    body = ""
    for i, row in enumerate(offers(rows)):
        cells = "".join(cell(value, i * j == 0) for j, value in enumerate(row))
        body += f"<table:table-row>{cells}</table:table-row>"
    spaces = "".join(f' xmlns:{x}="{OPEN_DOCUMENT}:{x}:1.0"' for x in ["office", "table", "text"])
    with zipfile.ZipFile(scratch / "offers.ods", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr(
            "content.xml",
            f"<office:document-content{spaces}><office:body><office:spreadsheet><table:table>"
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return ["rank", scratch / "offers.ods", "--max=*", "--no-robustness"]


def uncertain_cells(rows: int, scratch: Path) -> Command:
    return ["rank", table(scratch / "offers.csv", offers(rows, " ± 5%")), "--max=*", "--uncertain"]


def records(count: int, scratch: Path, groups: int = 1) -> Command:
    random = Random(1)
    rows: list[list[object]] = [["group", "hours", "failed"]]
    for i in range(count):
        life = random.weibullvariate(20_000, 1.7)
        rows.append([f"part {i % groups}", round(min(life, 25_000), 1), int(life < 25_000)])
    return ["fit", table(scratch / "records.csv", rows), "-o", scratch / "fit.html"]


def option_sheet(rows: int, scratch: Path) -> Command:
    random = Random(1)
    sheet: list[list[object]] = [["Decision", "Option", "Price (kEUR)"]]
    sheet += [[f"d{i // 5}", f"o{i % 5}", round(random.uniform(1, 9), 2)] for i in range(rows)]
    file = table(scratch / "options.csv", sheet)
    case = {
        "tables": [{"field": "model.options.decisions", "file": str(file)}],
        "criteria": [{"formula": {"expression": "price"}}],
        "objectives": [{"metric": "formula.value", "direction": "MINIMIZE"}],
    }
    return ["run", saved(scratch / "case.json", case)]


def pairs(events: int, scratch: Path, **more: object) -> Path:
    """A top that fails if both events of any pair have failed."""
    gates = [
        {"name": f"g{i}", "type": "AND", "inputs": [f"e{i}", f"e{i + 1}"]}
        for i in range(0, events, 2)
    ]
    tree = {
        "gates": [*gates, {"name": "top", "type": "OR", "inputs": [g["name"] for g in gates]}],
        "events": [{"name": f"e{i}", "probability": 1e-4 * (1 + i % 9)} for i in range(events)],
    }
    case: Json = {"model": {"fault_tree": tree}, "criteria": [{"fault_tree": {}}], **more}
    return saved(scratch / "case.json", case)


def uncertain_events(events: int, scratch: Path, draws: int = 1000) -> Command:
    field = {"field": "model.fault_tree.events[*].probability", "error_factor": 3}
    return ["run", pairs(events, scratch, uncertain=[field], uncertain_samples=draws)]


def exports(events: int, scratch: Path) -> Command:
    files = [f"cut_sets={scratch / 'sets.xlsx'}", f"open_psa={scratch / 'tree.xml'}"]
    return ["run", pairs(events, scratch), *(f"--export={file}" for file in files)]


def storm(events: int, scratch: Path) -> Command:
    """Each event's rate is a multiple of one parameter."""
    nodes: list[Json] = [{"type": "be", "rate": f"{1 + i % 9}*x"} for i in range(events)]
    nodes += [{"type": "pand", "children": [i, i + 1]} for i in range(0, events, 2)]
    nodes.append({"type": "or", "children": list(range(events, len(nodes)))})
    tree = {
        "toplevel": len(nodes) - 1,
        "parameters": ["x"],
        "nodes": [{"data": {"id": i, "name": f"n{i}", **node}} for i, node in enumerate(nodes)],
    }
    value = 'model.fault_tree.parameters=[{key: "x" value: 1e-8}]'
    return ["run", saved(scratch / "tree.json", tree), "--set", value]


def common_causes(groups: int, scratch: Path) -> Command:
    """The top fails with three of the four members of any group."""
    factors = "".join(f'<factor><float value="{x}"/></factor>' for x in [0.95, 0.03, 0.01, 0.01])
    inputs = "".join(f'<gate name="g{g}"/>' for g in range(groups))
    text = f'<define-gate name="top"><or>{inputs}</or></define-gate>'
    for g in range(groups):
        members = "".join(f'<basic-event name="e{g}_{i}"/>' for i in range(4))
        text += f"""<define-gate name="g{g}"><atleast min="3">{members}</atleast></define-gate>
            <define-CCF-group name="c{g}" model="alpha-factor"><members>{members}</members>
            <distribution><float value="1e-4"/></distribution><factors>{factors}</factors>
            </define-CCF-group>"""
    model = f'<opsa-mef><define-fault-tree name="t">{text}</define-fault-tree></opsa-mef>'
    return ["run", written(scratch / "model.xml", model)]


def event_trees(sequences: int, scratch: Path) -> Command:
    """Each initiator meets nine barriers in a row, which share a supply."""
    tree: Json = {"gates": [], "initiators": [], "forks": [], "sequences": []}
    tree["events"] = [{"name": "supply", "probability": 1e-3}]
    for i in range(sequences):
        tree["sequences"].append({"name": f"s{i}", "loss": 10 ** (i % 10)})
        if i % 10 == 0:
            tree["initiators"].append({"name": f"i{i}", "frequency": 0.1, "then": f"f{i}"})
        if i % 10 == 9:
            continue
        tree["events"].append({"name": f"e{i}", "probability": 0.1})
        tree["gates"].append({"name": f"g{i}", "type": "OR", "inputs": [f"e{i}", "supply"]})
        following = f"s{i + 1}" if i % 10 == 8 else f"f{i + 1}"
        tree["forks"].append(
            {"name": f"f{i}", "fails_if": f"g{i}", "on_success": f"s{i}", "on_failure": following}
        )
    case = {"model": {"fault_tree": tree}, "criteria": [{"event_tree": {}}]}
    return ["run", saved(scratch / "case.json", case)]


def safety_function(subsystems: int, scratch: Path) -> Command:
    device = {"name": "device", "type": "A", "dangerous_undetected_fit": 300, "test_coverage": 0.9}
    listed = [
        {"name": f"s{i}", "votes": ["2oo3"], "test_intervals": [4380 * (1 + i % 4)], "beta": 0.05}
        for i in range(subsystems)
    ]
    model = {"mission_time": 175200, "device_types": [device], "subsystems": listed}
    case = {"model": {"safety_function": model}, "criteria": [{"sil": {}}]}
    return ["run", saved(scratch / "case.json", case), "-o", scratch / "sheet.xlsx"]


def sweep(values: int, _: Path) -> Command:
    return ["run", METER, f"--sweep={RADAR_PRICE}=2000:3500:{values}"]


def journal(designs: int, scratch: Path) -> Command:
    """The first of the timed runs fills the journal, and the quickest goes on from it."""
    # So cheap that the checkpoint leaves the values to the journal.
    source = "import steelyard\n@steelyard.simulator(seconds=1e-6)\n"
    source += 'def mine(design): return design.sum("x")\n'
    options = [{"label": f"o{i}", "attributes": {"x": i}} for i in range(designs)]
    case = {
        "model": {"options": {"decisions": [{"name": "d", "options": options}]}},
        "criteria": [{"mine": {}}],
        "objectives": [{"metric": "mine.value", "direction": "MAXIMIZE"}],
        "optimizer": {"exhaustive": {}},
    }
    plugin, state = written(scratch / "mine.py", source), scratch / f"state{designs}"
    case_file = saved(scratch / "case.json", case)
    return ["run", case_file, "--plugin-path", plugin, "--checkpoint", state]


def run(scratch: Path) -> None:
    cases: list[tuple[str, int, Callable[[int, Path], Command]]] = [
        ("rows by 10 in an ods file", 1000, ods),
        ("rows by 10 of uncertain cells, 1,000 draws", 20, uncertain_cells),
        ("rows of an option sheet, searched", 500, option_sheet),
        ("failure records, with the page", 10_000, records),
        ("groups of 30 records, with the page", 100, lambda n, at: records(30 * n, at, n)),
        ("uncertain events, 1,000 draws", 200, uncertain_events),
        ("draws of 200 uncertain events", 1000, lambda n, at: uncertain_events(200, at, n)),
        ("values of a sweep", 100, sweep),
        ("events in Storm's JSON, with a parameter", 1000, storm),
        ("common-cause groups of four", 100, common_causes),
        ("sequences of event trees", 200, event_trees),
        ("events, exported as Open-PSA and as cut sets in xlsx", 1000, exports),
        ("subsystems of a safety function, with the workbook", 5, safety_function),
        ("designs of a simulator, from its journal", 1000, journal),
    ]
    for what, usual, make in cases:
        for size in (usual, 10 * usual):
            timing = timed(PROGRAM, *make(size, scratch), statuses=(0,), repeats=2)
            report(f"{size} {what}: {timing.megabytes:.0f} MB", timing.seconds, "s")
