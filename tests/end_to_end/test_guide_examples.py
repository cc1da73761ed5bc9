"""The examples in the guides to sensors and maintenance give the figures that stand beside them."""

import re

import pytest

from support import ROOT, by_name, close, metric, run, write


def example(page, tmp_path):
    text = (ROOT / "docs" / page).read_text()
    case = re.search(r"```textproto\n(format.*?)```", text, re.DOTALL)[1]
    return text, run(write(tmp_path / "case.txtpb", case))


@pytest.mark.parametrize("page", ["networks.md", "monitoring.md"])
def test_the_table_of_results(page, tmp_path):
    text, result = example(page, tmp_path)
    table = re.search(r"It gives:\n\n(.*?)\n\n", text, re.DOTALL)[1]
    header, _, *rows = [line.strip("| ").split(" | ") for line in table.splitlines()]
    assert len(rows) >= 4
    for name, *figures in rows:
        for scenario, figure in zip(header[1:], figures):
            found = metric(by_name(result)[scenario.lower()], name.strip("`"))
            rounding = 0.5 * 10.0 ** -len(figure.partition(".")[2]) if "." in figure else 1e-9
            assert found == close(float(figure), 0, rounding), name


def test_the_decisions_of_the_pump_house(tmp_path):
    _, result = example("maintenance.md", tmp_path)
    assert result["decisions"] == ["crew", "pump pm", "pump spares"]
    assert result["search"]["designs"] == 12
    assert not any("too rare" in warning for warning in result["warnings"])
