"""Past each limit of docs/limits.md comes a refusal, under a cap on memory and processor time."""

import resource
import zipfile

import pytest

from support import SANITIZED, STUDIES, steelyard, write
from tree_support import tree_case

CASE = STUDIES / "cooling_pump/options.txtpb"


def capped(*arguments, status=2, **options):
    def cap():
        # Sanitizers reserve terabytes of addresses.
        if not SANITIZED:
            resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
            resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    return steelyard(*arguments, status=status, preexec_fn=cap, **options).stderr


@pytest.mark.parametrize(
    "command, name, mebibytes",
    [
        (["rank"], "table.csv", 1024),
        (["fit"], "records.csv", 1024),
        (["report"], "result.json", 1024),
        (["run", CASE, "--checkpoint"], "state", 1024),
        (["run"], "case.txtpb", 32),
        (["run"], "model.xml", 32),
    ],
)
def test_file_size(command, name, mebibytes, tmp_path):
    with open(tmp_path / name, "wb") as file:
        file.truncate((mebibytes << 20) + 1)
    assert f"limit of {mebibytes} MiB" in capped(*command, tmp_path / name)


def test_a_case_on_standard_input():
    assert "limit of 32 MiB" in capped("run", "-", input=" " * (33 << 20))


@pytest.mark.parametrize("opening", ["a {", '{"a":', '{"a":['])
def test_nesting_in_a_case(opening, tmp_path):
    assert "nested deeper than" in capped("run", write(tmp_path / "case", opening * 1_000_000))


@pytest.mark.parametrize(
    "count, states, message",
    [(60, "ab", "more than 100000 paths"), (5000, "a", "more than 1,000 forks")],
)
def test_paths_of_event_trees(count, states, message, tmp_path):
    def fork(index):
        share = 1 / len(states)
        paths = [{"state": one, "probability": share, "then": f"{index + 1}"} for one in states]
        return {"name": f"{index}", "paths": paths}

    model = {
        "initiators": [{"name": "start", "then": "0"}],
        "forks": [fork(index) for index in range(count)],
        "sequences": [{"name": f"{count}"}],
    }
    assert message in capped("run", write(tmp_path / "case.json", tree_case(model)))


def test_thousands_of_sequences_are_within_the_cap(tmp_path):
    names = [f"s{i}" for i in range(2000)]
    model = {
        "initiators": [{"name": f"i{name}", "frequency": 1, "then": name} for name in names],
        "sequences": [{"name": name} for name in names],
    }
    case = {"model": {"fault_tree": model}, "criteria": [{"event_tree": {}}]}
    capped("run", write(tmp_path / "case.json", case), status=0)


def test_rules_that_double_the_work_of_one_path(tmp_path):
    rules = "".join(
        f'<define-rule name="r{i}"><rule name="r{i + 1}"/><rule name="r{i + 1}"/></define-rule>'
        for i in range(60)
    )
    model = f"""<opsa-mef><define-initiating-event name="I" event-tree="T"/>
        {rules}<define-rule name="r60"/><define-event-tree name="T"><define-sequence name="S"/>
        <initial-state><rule name="r0"/><sequence name="S"/></initial-state></define-event-tree>
        </opsa-mef>"""
    assert "more than 10000000 steps" in capped("run", write(tmp_path / "model.xml", model))


def test_nesting_in_xml(tmp_path):
    gate = '<define-gate name="top">' + "<not>" * 500_000 + "</not>" * 500_000 + "</define-gate>"
    write(
        tmp_path / "tree.xml",
        f"<opsa-mef><define-fault-tree name='a'>{gate}</define-fault-tree></opsa-mef>",
    )
    case = write(tmp_path / "case.json", tree_case({"files": ["tree.xml"]}))
    assert "more than 200 deep" in capped("run", case)


def test_nesting_in_a_formula():
    setting = "--set=criteria[0].formula.expression=" + "(" * 50_000 + "1" + ")" * 50_000
    assert "expression" in capped("run", CASE, setting)


def test_the_length_of_a_formula(tmp_path):
    formula = {"name": "long", "formula": {"expression": "price+" * 3_000_000 + "1"}}
    case = write(tmp_path / "case.json", {"include": [str(CASE)], "criteria": [formula]})
    assert "it is too long" in capped("run", case)


def test_includes(tmp_path):
    for i in range(1100):
        write(tmp_path / f"deep{i}", f'include: "deep{i + 1}"')
        write(tmp_path / f"wide{i}", "")
    assert "nested deeper than 32" in capped("run", tmp_path / "deep0")
    case = write(tmp_path / "case.json", {"include": [f"wide{i}" for i in range(1100)]})
    assert "at most 1000 files" in capped("run", case)


@pytest.mark.parametrize(
    "head, row, count, message",
    [
        ("a\n", "1\n", 20_000_000, "20,000,000 rows"),
        ("a", ",", 100_000_000, "16,384 columns"),
        (",".join(f"c{i}" for i in range(16_000)) + "\n", "1\n", 1_000_000, "200,000,000 cells"),
    ],
    ids=["rows", "columns", "cells"],
)
def test_the_size_of_a_table(head, row, count, message, tmp_path):
    table = write(tmp_path / "table.csv", head + row * count)
    assert message in capped("rank", table, "--max=*")
    table.unlink()


def test_a_table_in_a_case(tmp_path):
    write(tmp_path / "streams.csv", "name,flow\n" + "s,1\n" * 1_000_001)
    table = {"field": "model.instrumentation.streams", "file": "streams.csv"}
    assert "2,000,000 cells" in capped("run", write(tmp_path / "case.json", {"tables": [table]}))


def test_an_unpacked_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", bytes(257 << 20))
    assert "limit of 256 MiB" in capped("rank", tmp_path / "a.xlsx")


def test_a_table_to_transpose(tmp_path):
    table = write(tmp_path / "table.csv", "a,1\n" * 16_385)
    assert "16,384" in capped("rank", table, "--transpose")


def test_rows_for_electre(tmp_path):
    rows = "".join(f"r{i},{i % 7},{i % 9}\n" for i in range(501))
    table = write(tmp_path / "table.csv", "n,a,b\n" + rows)
    assert "500" in capped("rank", table, "--max=*", "--method=electre_iii")


def test_groups_of_failure_records(tmp_path):
    rows = "".join(f"g{i},5\n" for i in range(100_001))
    assert "100,000 groups" in capped("fit", write(tmp_path / "r.csv", "group,hours\n" + rows))


def open_psa(path, content):
    top = '<define-gate name="top"><or><event name="e0"/><event name="e1"/></or></define-gate>'
    tree = f'<define-fault-tree name="t">{top}</define-fault-tree>'
    return write(path, f"<opsa-mef>{tree}{content}</opsa-mef>")


def common_causes(groups, size, levels):
    def group(first):
        members = "".join(f'<basic-event name="e{first + i}"/>' for i in range(size))
        factors = f'<factor><float value="{1 / levels}"/></factor>' * levels
        return f"""<define-CCF-group name="g{first}" model="alpha-factor">
            <members>{members}</members><distribution><float value="0.001"/></distribution>
            <factors>{factors}</factors></define-CCF-group>"""

    return "".join(group(i * size) for i in range(groups))


def alignment(house_events, phases):
    names = [f"e{i}" for i in range(house_events)]
    true, false = (f'<constant value="{value}"/>' for value in ["true", "false"])
    data = "".join(f'<define-house-event name="{one}">{true}</define-house-event>' for one in names)
    first = "".join(f'<set-house-event name="{one}">{false}</set-house-event>' for one in names)
    listed = "".join(
        f'<define-phase name="p{i}" time-fraction="{1 / phases}">{first * (i == 0)}</define-phase>'
        for i in range(phases)
    )
    return f'<model-data>{data}</model-data><define-alignment name="a">{listed}</define-alignment>'


@pytest.mark.parametrize(
    "content, message",
    [
        (common_causes(1, 60, 60), "more than 100,000 subsets"),
        (common_causes(100, 16, 16), "more than 1,000,000 inputs"),
        (alignment(2000, 100), "more than 1,000,000 inputs"),
        (alignment(2, 101), "at most 100 phases"),
    ],
    ids=["one group", "many groups", "house events in phases", "phases"],
)
def test_what_open_psa_expands(content, message, tmp_path):
    assert capped("run", open_psa(tmp_path / "model.xml", content)).count(message) == 1


@pytest.mark.parametrize(
    "size, count, message", [(1, 1000, "more than 1000 files"), (200_000, 900, "more than 32 MiB")]
)
def test_includes_of_open_psa(size, count, message, tmp_path):
    write(tmp_path / "part.xml", f"<opsa-mef>{'<label/>' * size}</opsa-mef>")
    model = open_psa(tmp_path / "model.xml", '<include file="part.xml"/>' * count)
    assert message in capped("run", model)


@pytest.mark.parametrize("repeated", ["0,", "[["])
def test_values_of_a_storm_file(repeated, tmp_path):
    tree = write(tmp_path / "tree.json", '{"toplevel": "0", "nodes": [' + repeated * 15_000_000)
    assert "at most 5,000,000 values" in capped("run", tree)


def test_the_length_of_an_expression_of_parameters(tmp_path):
    rate = "(" * 1_000_000 + "x" + ")" * 1_000_000
    write(tmp_path / "tree.dft", f"param x; toplevel A; A lambda={rate};")
    case = tree_case({"files": ["tree.dft"], "parameters": {"x": 1}})
    assert "is not a number" in capped("run", write(tmp_path / "case.json", case))


def test_tests_in_the_average_of_a_tree(tmp_path):
    tree = {"events": [{"name": "a", "failure_rate": 1, "test_interval": 1e-9}], "top": "a"}
    case = write(tmp_path / "case.json", tree_case(tree, show=["average"]))
    assert "more than 2000000 points" in capped("run", case)


def uncertain_options(count, paths, attributes=1):
    values = {f"x{i}": 1 for i in range(attributes)}
    options = [{"label": f"o{i}", "attributes": values} for i in range(count)]
    fields = [f"model.options.decisions[d].options[{path}].attributes[*]" for path in paths]
    return {
        "model": {"options": {"decisions": [{"name": "d", "options": options}]}},
        "criteria": [{"formula": {"expression": "x0"}}],
        "objectives": [{"metric": "formula.value", "direction": "MINIMIZE"}],
        "uncertain": [{"field": field, "error_factor": 2} for field in fields],
    }


@pytest.mark.parametrize(
    "case, samples, message",
    [
        ((1001, "*", 100), 1, "at most 100,000 numbers"),
        ((2000, "*" * 20_000), 1, "is uncertain twice"),
        ((20_000, [f"o{i}" for i in [*range(20_000), 0]]), 1, "is uncertain twice"),
        ((50, "*"), 10**7, "with so many designs and metrics"),
        ((2, "*"), 10**7 + 1, "uncertain_samples must be at most"),
    ],
    ids=["numbers", "repeats", "a path for each", "figures", "draws"],
)
def test_uncertain_data(case, samples, message, tmp_path):
    path = write(tmp_path / "case.json", {**uncertain_options(*case), "uncertain_samples": samples})
    assert message in capped("run", path)


def test_draws_of_a_table(tmp_path):
    rows = "".join(f"r{i},{9 + i % 7} ± 1,{i % 9}\n" for i in range(200))
    flags = ["--max=*", "--uncertain", "--uncertain-samples=1000000"]
    table = write(tmp_path / "table.csv", "n,a,b\n" + rows)
    assert "with so many rows and columns" in capped("rank", table, *flags)


@pytest.mark.parametrize(
    "values", ["1:1e9:1000000000", ",".join(map(str, range(1001)))], ids=["range", "list"]
)
def test_values_of_a_sweep(values):
    assert "1000" in capped("run", CASE, f"--sweep=seed={values}").replace(values, "")


def meters(types, streams):
    model = {
        "sensor_types": [{"name": f"t{i}"} for i in range(types)],
        "streams": [{"name": f"s{i}", "to": "unit"} for i in range(streams)],
        "sites": [{"every_stream": True, "max_online": 64}],
    }
    return {"instrumentation": model}


def banks(count):
    bank = {"unit_type": "valve", "max_units": 16, "max_inspections": 1000}
    layer = {"name": "trip", "spurious_trip_loss": 1, "missed_trip_loss": 1}
    model = {
        "life": 1,
        "unsafe_probability": 0.1,
        "unit_types": [{"name": "valve", "weibull": {"rate": 1}}],
        "layers": [{**layer, "banks": [{"name": f"b{i}", **bank} for i in range(count)]}],
    }
    return {"interlock": model}


@pytest.mark.parametrize(
    "model",
    [meters(100_000, 1), meters(10, 100_000), banks(10_000)],
    ids=["one decision", "many sites", "many banks"],
)
def test_options(model, tmp_path):
    case = {"model": model, "criteria": [{"formula": {"expression": "1"}}]}
    assert "at most 2,000,000 options" in capped("run", write(tmp_path / "case.json", case))


def test_markov_states_lead_to_an_estimate(tmp_path):
    # The spare couples all forty, and their rates differ: 2^40 states.
    text = "toplevel T; T 30of40 " + " ".join(f"G{i}" for i in range(40)) + "; S lambda=1 dorm=0;"
    text += "".join(f"G{i} csp E{i} S; E{i} lambda={1 + i / 50};" for i in range(40))
    write(tmp_path / "tree.dft", text)
    case = write(
        tmp_path / "case.json",
        tree_case({"files": ["tree.dft"]}, histories=1000, state_limit=100_000),
    )
    assert "estimate" in capped("run", case, status=0)


def test_diagram_nodes(tmp_path):
    # The edges of a dense graph, each failed if both its ends are: no order keeps that small.
    pairs = [(a, b) for a in range(200) for b in range(a) if (a * a + 7 * b * b + a * b) % 13 == 0]
    text = "toplevel T; T or " + " ".join(f"G{a}_{b}" for a, b in pairs) + ";"
    text += "".join(f"G{a}_{b} and E{a} E{b};" for a, b in pairs)
    text += "".join(f"E{a} prob=0.01;" for a in range(200))
    write(tmp_path / "tree.dft", text)
    case = write(tmp_path / "case.json", tree_case({"files": ["tree.dft"]}, node_limit=1_000_000))
    assert "the middle of a proven interval" in capped("run", case, status=0)
