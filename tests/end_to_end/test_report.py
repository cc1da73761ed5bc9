"""The HTML report, in a browser."""

import json
from pathlib import Path
from random import Random

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from browser import open_browser
from support import STUDIES, close, plugin, result_of, steelyard, write

METHODS = [
    *(("weighted_sum", one) for one in ["minmax", "sum", "linear"]),
    *(("weighted_product", one) for one in ["linear", "sum"]),
    *(("topsis", one) for one in ["minmax", "vector"]),
    *((one, None) for one in ["vikor", "promethee", "decision_index"]),
]


@pytest.fixture(scope="module")
def browser():
    with open_browser() as driver:
        yield driver


@pytest.fixture
def page(browser, tmp_path):
    """Opens the report of a command. Afterwards the console must be empty, and nothing fetched."""

    def show(*arguments, **options):
        steelyard(*arguments, "-o", tmp_path / "report.html", **options)
        browser.get((tmp_path / "report.html").as_uri())
        return browser

    yield show
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def find(page, selector):
    return page.find_elements(By.CSS_SELECTOR, selector)


def text(page, selector):
    return find(page, selector)[0].text


def column(page, index):
    return [cell.text for cell in find(page, f"#ranking tbody td:nth-child({index})")]


@pytest.mark.parametrize(
    "study", ["steam_turbine/placement", "ammonia/front", "boiler_feed/six_criteria"]
)
def test_a_slider_and_a_sort(study, page, tmp_path):
    cheaper = ["--set=constraints[0].max=5000"] * (study == "ammonia/front")
    shown = page("run", STUDIES / f"{study}.txtpb", *cheaper, "-o", tmp_path / "result.json")
    result = json.loads((tmp_path / "result.json").read_text())
    names = [one["label"] or one["name"] for one in result["scenarios"]]
    assert column(shown, 2) == names[:15] and not result["scenarios"][0]["details"]
    assert find(shown, "#details svg rect") and len(find(shown, "canvas")) >= 3

    first = result["objectives"][0]["metric"]
    least = min(one["metrics"][first] for one in result["scenarios"])
    find(shown, "input[type=range]")[0].send_keys(Keys.END)
    assert result["scenarios"][names.index(column(shown, 2)[0])]["metrics"][first] == close(least)
    assert "With your weights" in text(shown, "[role=status]")
    find(shown, "#reset")[0].send_keys(Keys.ENTER)
    assert column(shown, 2) == names[:15]

    for descending in (False, True):
        find(shown, "#ranking th button")[3].send_keys(Keys.ENTER)
        values = [float(cell.split(" ")[0].replace(",", "")) for cell in column(shown, 4)]
        assert values == sorted(values, reverse=descending)
    for select in find(shown, "select"):
        select.send_keys(Keys.END)


PUMP = """
format: 1
currency: "EUR"
model { options { decisions {
  name: "control"
  options {
    label: "throttle" attributes [{ key: "price" value: 0 }, { key: "energy" value: 70 }]
  }
  options {
    label: "drive" attributes [{ key: "price" value: 2700 }, { key: "energy" value: 14 }]
  }
} } }
criteria { name: "price" formula { expression: "price" } }
criteria { name: "energy" formula { expression: "energy" } }
objectives { metric: "price.value" direction: MINIMIZE weight: 1 }
objectives { metric: "energy.value" direction: MINIMIZE weight: 3 label: "<b>kW</b> drawn" }
scenarios { name: "today" choose { decision: "control" option: "throttle" } }
baseline: "today"
"""


def test_the_first_screen_says_what_to_change_and_what_that_gains(page, tmp_path):
    shown = page("run", write(tmp_path / "pump.txtpb", PUMP), "-o", tmp_path / "result.json")
    result = json.loads((tmp_path / "result.json").read_text())
    assert text(shown, "#summary h2") == result["recommendation"]["sentence"]
    assert "throttle to drive 2,700 EUR" in text(shown, "#changes")
    assert find(shown, ".tile")[1].text == "<b>kW</b> drawn\n14\n5 times less than 70"
    assert text(shown, ".tile .better") == "5 times less"
    assert text(shown, ".tile .worse") == "2,700 more"
    assert "energy.value" not in text(shown, "main")

    marked = shown.execute_script(
        "return Chart.getChart(document.querySelector('#overview canvas')).data.datasets"
        ".slice(0, 2).map(({ label, data }) => [label, data[0].x, data[0].y])"
    )
    assert marked == [["recommended", 2700, 14], ["today", 0, 70]]
    lowest = "return Math.max(...[...document.querySelectorAll('#summary *')]"
    assert shown.execute_script(lowest + ".map((one) => one.getBoundingClientRect().bottom))") < 720


def test_the_shortlist_has_designs_that_rank_below_the_rows_of_the_page(page, tmp_path):
    rows = [f"r{i},{i},{i * i}" for i in range(1, 2501)]
    table = write(tmp_path / "t.csv", "\n".join(["name,price,life", *rows]))
    shown = page("rank", table, "--min=price", "--max=life", "--weights=1,9", "--no-robustness")
    assert "best 2,000 of 2,500" in text(shown, "#overview")
    assert "Best on price r1\n" in text(shown, "#shortlist") and find(shown, ".steps li")


def test_a_level_rises_by_a_step_and_not_by_a_factor(page):
    shown = page("run", STUDIES / "overpressure/cheapest.txtpb")
    assert "SIL level\n2\n1 more than 1\n" in find(shown, ".tile")[1].text


def test_figures_of_zero_do_not_fill_the_first_screen(page, tmp_path):
    values = [0] * 8 + [3, 5]
    criteria = [{"name": f"f{i}", "formula": {"expression": str(x)}} for i, x in enumerate(values)]
    case = {
        "model": {"options": {"decisions": [{"name": "d", "options": [{"label": "only"}]}]}},
        "criteria": criteria,
        "scenarios": [{"name": "as it is"}],
        "show": [f"{one['name']}.value" for one in criteria],
    }
    shown = page("run", write(tmp_path / "case.json", case))
    assert [one.text for one in find(shown, ".tile b")[:3]] == ["3", "5", "0"]


def test_a_result_of_the_first_release(page):
    stored = Path(__file__).parents[1] / "compatibility/format_1/result.json"
    winner = json.loads(stored.read_text())["scenarios"][0]
    shown = page("report", stored)
    assert all(option in text(shown, "#changes") for option in winner["choices"].values())
    assert find(shown, ".tile") and "undefined" not in text(shown, "main")


def test_an_infinitely_good_design_is_scored_and_drawn(page):
    arguments = [
        "--set=criteria[noise].formula.expression=1 / (noise - 3)",
        "--set=constraints=",
        '--set=objectives=[{metric: "price.value" direction: MINIMIZE},'
        ' {metric: "energy.value" direction: MINIMIZE},'
        ' {metric: "noise.value" direction: MAXIMIZE}]',
    ]
    shown = page("run", STUDIES / "cooling_pump/options.txtpb", *arguments)
    best = shown.execute_script(
        "return ranked[scoresUnder([0, 0, 1]).indexOf(1)].metrics['noise.value']"
    )
    assert best == "Infinity"
    lines = [line.get_attribute("points") for line in find(shown, "#tradeoffs polyline")]
    assert lines and not any("NaN" in line for line in lines)


def table_of(tmp_path, count):
    random = Random(count)
    rows = [
        f"r{i},{random.randint(1, 9)},{random.uniform(1, 5)},{random.uniform(9, 90)},7"
        for i in range(count)
    ]
    return [
        write(tmp_path / "table.csv", "\n".join(["name,a,b,c,same", *rows])),
        "--min=a",
        "--max=*",
    ]


@pytest.mark.parametrize("count", [30, 2500])
@pytest.mark.parametrize("method, normalization", METHODS)
def test_the_browsers_scores_are_the_programs(method, normalization, count, page, tmp_path):
    arguments = ["rank", *table_of(tmp_path, count), f"--method={method}", "--no-robustness"]
    arguments += [f"--normalization={normalization}"] * bool(normalization)
    arguments += {
        "vikor": ["--vikor-v=0.3"],
        "promethee": ["--indifference=0.5", "--preference=3"],
    }.get(method, [])
    shown = page(*arguments)
    assert ("best 2,000 of 2,500" in text(shown, "#ranking")) == (count > 2000)
    if method == "vikor" and count > 2000:
        assert not find(shown, "input[type=range]")
        return
    script = "const s = scoresUnder(arguments[0]), r = ranksOf(s);"
    script += "return ranked.map((one, i) => [one.name, s[i], r[i]])"
    for weights in ([0.1, 0.4, 0.3, 0.2], [1, 0, 0, 0]):
        expected = {
            one["name"]: one
            for one in result_of(*arguments, "--weights", ",".join(map(str, weights)))["scenarios"]
        }
        for name, score, rank in shown.execute_script(script, weights):
            assert score == close(expected[name]["score"], 1e-12, 1e-14)
            assert count > 2000 or rank == expected[name]["rank"]


@pytest.mark.parametrize("method", ["weighted_sum", "topsis", "vikor", "net_worth"])
def test_the_browser_follows_scales_ends_targets_and_worths(method, page, tmp_path):
    arguments = ["rank", *table_of(tmp_path, 30), f"--method={method}", "--no-robustness"]
    arguments += ["--target=b=3", "--bounds=a=12:2,b=6:3,c=20:200,same=0:9"]
    weights = [0.1, 0.4, 0.3, 0.2]
    if method == "net_worth":
        arguments += ["--worth=5,20,1,2"]
        expected = result_of(*arguments)
        weights = [objective["weight"] for objective in expected["objectives"]]
    else:
        arguments += ["--log=c"]
        expected = result_of(*arguments, "--weights=1,4,3,2")
    shown = page(*arguments, *["--weights=equal"] * (method != "net_worth"))
    script = "return scoresUnder(arguments[0]).map((score, i) => [ranked[i].name, score])"
    assert dict(shown.execute_script(script, weights)) == close(
        {one["name"]: one["score"] for one in expected["scenarios"]}, 1e-12, 1e-12
    )


def test_names_stay_text(page, tmp_path):
    names = [
        "</script><script>window.ran=1</script>",
        '"><img src=x onerror="window.ran=1">',
        "<!-- {{data}} \\N & \u2028",
        "__proto__",
    ]
    streams = [
        {"name": name, "from": names[i - 1], "to": name, "flow": 1} for i, name in enumerate(names)
    ]
    types = [{"name": names[0], "price": 1, "precision": 0.1}]
    case = {
        "title": f"</title></noscript>{names[0]}",
        "model": {
            "instrumentation": {
                "sensor_types": types,
                "streams": streams,
                "sites": [{"every_stream": True}],
            }
        },
        "criteria": [{"cost": {}}, {"precision": {}}],
        "objectives": [{"metric": "cost.purchase"}, {"metric": f"precision.stream[{names[1]}]"}],
        "scenarios": [
            {"name": name, "choose": [{"decision": d, "option": names[0]} for d in names[: i + 1]]}
            for i, name in enumerate(names)
        ],
    }
    shown = page("run", write(tmp_path / "case.json", case))
    assert (
        text(shown, "h1") == case["title"]
        and not find(shown, "img")
        and len(find(shown, "script")) == 3
    )
    assert shown.execute_script("return window.ran") is None
    labels = shown.execute_script(
        "return [...document.querySelectorAll('#details g > title')].map(t => t.textContent)"
    )
    assert sorted(labels) == sorted(names)


def test_a_stored_result_gives_the_same_page_and_no_graphviz_gives_a_table(page, tmp_path):
    outputs = ["-o", tmp_path / "result.json", "-o", tmp_path / "direct.html"]
    steelyard("run", STUDIES / "ammonia/case_01.txtpb", "--details", *outputs)
    page("report", tmp_path / "result.json")
    assert (tmp_path / "report.html").read_bytes() == (tmp_path / "direct.html").read_bytes()
    shown = page("report", tmp_path / "result.json", env={"PATH": "/nonexistent"})
    assert not find(shown, "#details svg") and "U1 (unit)" in text(shown, "#details")


def symbols(page):
    """Of each picture of a tree: the name, the shape and the mark of each node, sorted."""
    return page.execute_script(
        "return [...document.querySelectorAll('svg.tree')].map((tree) =>"
        " [...tree.querySelectorAll('title ~ [data-shape]')].map((one) =>"
        " `${one.parentNode.firstChild.textContent} ${one.dataset.shape} ${one.textContent}`.trim()"
        ").sort())"
    )


def test_an_event_tree_has_a_column_for_each_question_and_a_row_for_each_path(page, tmp_path):
    """One path skips the first question that the other asks, and a name holds markup."""
    case = """model { fault_tree {
        initiators { name: "leak" frequency: 2 then: "size" }
        forks { name: "size" paths [{ state: "small" then: "ignition" },
                                    { state: "large" probability: 0.25 then: "valve" }] }
        forks { name: "valve" fails_if: "stuck" on_success: "<b>safe" on_failure: "ignition" }
        forks { name: "ignition" paths [{ state: "no" then: "<b>safe" },
                                        { state: "yes" probability: 0.2 then: "fire" }] }
        sequences [{ name: "<b>safe" }, { name: "fire" loss: 1 }]
        events { name: "stuck" probability: 0.1 } } }
        criteria { event_tree {} } objectives { metric: "event_tree.risk" }"""
    shown = page("run", write(tmp_path / "case.txtpb", case))
    headings, ends = (find(shown, f"[data-shape={shape}]") for shape in ["FORK", "END"])
    assert [one.text for one in headings] == ["leak", "size", "valve", "ignition"]
    assert [" ".join(one.text.split()) for one in ends] == [
        *("<b>safe 1.2", "fire 0.3", "<b>safe 0.45", "<b>safe 0.04", "fire 0.01")
    ]
    for elements, axis in [(headings, "x"), (ends, "y")]:
        places = [one.rect[axis] for one in elements]
        assert places == sorted(set(places))


def test_a_fault_tree_has_its_symbols_without_graphviz(page, tmp_path):
    gates = "T or V P S; V 2of3 A B G; P pand G C; G and A D; S csp E F; Dep fdep C D;"
    events = "".join(f" {name} lambda=1e-4 dorm=0;" for name in "ABCDEF")
    tree = write(tmp_path / "t.dft", f"toplevel T; {gates}{events}".replace("; ", ";\n"))
    case = {
        "model": {"fault_tree": {"files": [str(tree)], "mission_time": 100}},
        "criteria": [{"fault_tree": {}}],
    }
    shown = page("run", write(tmp_path / "case.json", case), env={"PATH": "/nonexistent"})
    # G is drawn once and referred to once, and its inputs are not repeated for that.
    assert symbols(shown) == [
        [
            *(f"{name} CIRCLE" for name in "AABCDEF"),
            *("G AND", "G TRANSFER 1", "G TRANSFER 1", "P PRIORITY_AND", "S SPLIT_BOX SPARE"),
            *("T OR", "V OR 2/3"),
        ],
        ["C CIRCLE", "D CIRCLE", "Dep POINTED_BOX FDEP"],
    ]


def test_a_third_partys_details(page):
    case = STUDIES / "pressure_loss/meters.txtpb"
    assert "Pumping power pressure_loss" in text(
        page("run", case, plugin("pressure_loss")), "#details"
    )


def test_nothing_feasible(page):
    shown = page("run", STUDIES / "ammonia/case_01.txtpb", "--set=constraints[0].max=1", status=3)
    assert "It is proved that none" in text(shown, "#summary")
    assert text(shown, "#figures .worse") == "breaks the limit: at most 1"
    assert "above its maximum" in text(shown, "#unranked")


def test_it_fits_a_phone(page, browser):
    size = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    shown = page("run", STUDIES / "steam_turbine/any_three.txtpb")
    width = shown.execute_script("return document.documentElement.scrollWidth")
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width <= 360


def test_close_figures_read_differently_and_no_axis_passes_one(page, tmp_path):
    rows = "name,up (max),price (min)\nx,1,1.0000001\ny,0.5,1.0000002\nz,0,1.0000003\n"
    shown = page("rank", write(tmp_path / "t.csv", rows), "--weights=equal")
    assert column(shown, 5) == ["1.0000001", "1.0000002", "1.0000003"]
    assert "1.0000001 1.0000002" in text(shown, "#comparison")
    across, up = shown.execute_script(
        "const { x, y } = Chart.getChart(document.querySelector('#tradeoffs canvas')).scales;"
        "return [x, y].map((scale) => scale.ticks.map((tick) => tick.label));"
    )
    assert (float(across[0]), float(across[-1])) == (0, 1) and len(set(up)) == len(up) > 2


def test_the_axis_of_a_flat_curve_of_probabilities_stays_within_0_and_1(page, tmp_path):
    result = result_of("run", STUDIES / "cooling_pump/options.txtpb")
    result["scenarios"][0]["details"] = [
        {"title": "Flat", "curve": {"series": [{"x": [0, 1], "y": [level, level]}]}}
        for level in [0, 1]
    ]
    labels = page("report", write(tmp_path / "result.json", result)).execute_script(
        "return [...document.querySelectorAll('#details canvas')].flatMap((canvas) =>"
        " Chart.getChart(canvas).scales.y.ticks.map((tick) => tick.label));"
    )
    assert (min(map(float, labels)), max(map(float, labels))) == (0, 1)


def test_a_logarithmic_axis_takes_in_the_bands_and_leaves_out_zero(page, tmp_path):
    result = result_of("run", STUDIES / "cooling_pump/options.txtpb")
    curve = {
        "series": [{"x": [0, 1, 2], "y": [0, 0.002, 0.03]}],
        "logarithmic": True,
        "bands": [{"label": "good", "low": 1e-4, "high": 1e-3}],
    }
    result["scenarios"][0]["details"] = [{"title": "Steep", "curve": curve}]
    ticks, points = page("report", write(tmp_path / "result.json", result)).execute_script(
        "const chart = Chart.getChart(document.querySelector('#details canvas'));"
        "return [chart.scales.y.ticks.map((tick) => tick.value), chart.data.datasets[0].data];"
    )
    assert ticks == [1e-4, 1e-3, 1e-2, 1e-1]
    assert [point["x"] for point in points] == [1, 2]


def test_uncertain_data_get_a_table_and_a_tornado_for_each_objective(page):
    cheaper = ["--set=constraints[0].max=5000", "--set=uncertain_samples=200"]
    shown = page("run", STUDIES / "ammonia/uncertain.txtpb", *cheaper)
    assert "With uncertain data, it is first in" in text(shown, "#sureness")
    assert "Expected regret" in text(shown, "#uncertainty thead")
    charts = [one.get_attribute("aria-label") for one in find(shown, ".tornado canvas")]
    assert len(charts) == 2 and "failure_rate: from" in charts[1]
    # The axis makes room for the winner's interval.
    script = """const { scales } = Chart.getChart(document.querySelector("#tradeoffs canvas"));
      return [scales.x.max, intervalOf(leader.name, "cost.life_cycle")[1]]"""
    axis_end, interval_end = shown.execute_script(script)
    assert axis_end >= interval_end


def test_a_sweep_has_a_line_for_each_winner(page):
    case = STUDIES / "level_meter/choice.txtpb"
    shown = page("run", case, "--sweep", "constraints[0].max=0,3000")
    assert "No design meets the constraints up to a budget of 599.9." in text(shown, "#sweep")
    lines = shown.execute_script(
        "return Chart.getChart(document.querySelector('#sweep canvas')).data.datasets"
        ".map((line) => [line.label, line.data[0].x, Math.round(line.data[0].y)])"
    )
    assert lines == [["float", 600, 3600], ["pressure", 1300, 3100], ["radar", 2400, 2700]]


def test_uncertain_cells_get_the_same_charts(page):
    shown = page("rank", STUDIES / "offers/estimates.csv", "--uncertain")
    charts = [one.get_attribute("aria-label") for one in find(shown, ".tornado canvas")]
    assert "price of magnetic: from" in charts[0]
