"""What the documentation shows must work."""

import glob
import math
import re
import shlex

import pytest

from support import ROOT, SANITIZED, STUDIES, close, metric, run, steelyard, weights, write

README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:as\s`(?P<name>[\w.]+)`:\n\n)?```(?P<language>\w+)\n(?P<body>.*?)```", re.S)


def blocks(page, language):
    found = BLOCK.finditer(page.read_text())
    return [block["body"] for block in found if block["language"] == language]


def commands(body, folder):
    """The arguments of each call of the program. A word with a slash and a star names files."""
    for line in body.replace("\\\n", "").splitlines():
        if line.startswith("./steelyard"):
            yield [
                name
                for word in shlex.split(line, comments=True)[1:]
                for name in (sorted(glob.glob(word, root_dir=folder)) if "/*" in word else [word])
            ]


def is_excerpt(shown, printed):
    lines = shown.splitlines(keepends=True)
    pattern = "".join(r"(?:.*\n)*?" if one.strip() == "…" else re.escape(one) for one in lines)
    return re.fullmatch(pattern, printed) is not None


def test_an_excerpt_marks_all_that_it_leaves_out():
    assert is_excerpt("a\n…\nd\n", "a\nb\nc\nd\n")
    for shown in ["a\nb\n", "a\n…\nc\n", "…\nc\nb\n…\n", "a\n…\ne\n"]:
        assert not is_excerpt(shown, "a\nb\nc\nd\n")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.stem
)
def test_commands_print_what_the_page_shows(page, tmp_path):
    if SANITIZED and page.stem == "criteria":
        pytest.skip("a plain interpreter cannot load sanitized code")
    (tmp_path / "studies").symlink_to(STUDIES)
    printed = None
    for block in BLOCK.finditer(page.read_text()):
        if block["name"]:
            write(tmp_path / block["name"], block["body"])
        elif block["language"] == "text" and printed is not None:
            assert is_excerpt(block["body"], printed), f"It now prints:\n{printed}"
        printed = None
        for arguments in commands(block["body"], tmp_path) if block["language"] == "sh" else []:
            printed = steelyard(*arguments, cwd=tmp_path).stdout
            assert printed or (arguments[0] == "convert" and (tmp_path / arguments[2]).exists())


def test_each_job_opens_with_a_command_and_its_answer():
    table = README.read_text().partition("## Start with your job")[2].partition("\n## ")[0]
    jobs = re.findall(r"^\| \[(.*?)\]\((.*?)\)", table, re.MULTILINE)
    assert len(jobs) == 7
    for title, path in [("Steelyard", "README.md"), *jobs]:
        opening = (ROOT / path).read_text().partition("\n## ")[0]
        assert opening.startswith(f"# {title}\n")
        assert [block["language"] for block in BLOCK.finditer(opening)][:2] == ["sh", "text"], path


@pytest.fixture
def workspace(tmp_path):
    (tmp_path / "studies").symlink_to(STUDIES)
    tank, today, doubt = blocks(ROOT / "docs/tutorial.md", "textproto")
    write(tmp_path / "tank.txtpb", tank)
    write(tmp_path / "today.txtpb", today)
    write(tmp_path / "doubt.txtpb", doubt)
    return tmp_path


def test_the_plant_model():
    [scenario] = run(*sorted((STUDIES / "cooling_loss").glob("*.xml")))["scenarios"]
    # The air fails, or else each barrier does by itself.
    rupture = 0.001 + 0.999 * (1 - (1 - 0.05**2) * 0.99) * 0.02
    assert metric(scenario, "event_tree.sequence[no_cooling/rupture]") == close(rupture)


def test_the_tutorials_figures(workspace):
    result = run(workspace / "tank.txtpb")
    assert weights(result) == close([0.8728, 0.1272], 0, 5e-5)
    assert [
        metric(one, name)
        for one in result["scenarios"]
        for name in ["availability.unavailability", "cost.life_cycle"]
    ] == close([0.01, 3800, 0.1, 1900])
    assert result["recommendation"]["price"] == 2000
    [action] = run(workspace / "today.txtpb")["recommendation"]["actions"]
    assert (action["text"], action["price"]) == ("buy 1 meter for out", 1000)


def test_the_examples_of_uncertain_data(workspace):
    [two_meters] = run(workspace / "doubt.txtpb")["uncertainty"]["scenarios"]
    assert 1 - two_meters["feasible"] == close(0.039, 0, 0.0011)
    text = blocks(ROOT / "docs/uncertainty.md", "textproto")[0]
    radar = run(write(workspace / "gauges.txtpb", text))["uncertainty"]["scenarios"][0]
    assert [radar["first"], radar["regret"]] == close([0.75, 12.5], 1e-3)


def test_the_fault_tree_example(workspace):
    text = blocks(ROOT / "docs/fault_trees.md", "textproto")[0]
    [scenario] = run(write(workspace / "tree.txtpb", text))["scenarios"]
    # The valve works, and fewer than two pumps fail in turn.
    failures = 5e-5 * 8760
    top = 1 - 0.98 * (1 + failures) * math.exp(-failures)
    assert metric(scenario, "fault_tree.top_event") == close(top)
    assert metric(scenario, "fault_tree.mttf") == close(0.98 * 2 / 5e-5)


def test_the_upgrade_of_a_tested_valve(workspace):
    text = blocks(ROOT / "docs/fault_trees.md", "textproto")[1]
    scenarios = run(write(workspace / "trip.txtpb", text))["scenarios"]
    as_file = write(workspace / "trip.xml", blocks(ROOT / "docs/tree_files.md", "xml")[0])
    scenarios += run(as_file)["scenarios"]
    assert [metric(one, "fault_tree.top_event") for one in scenarios] == close(
        [1 - 0.999 * math.exp(-rate * 760) for rate in (1e-5, 2e-5, 2e-5)]
    )


def test_the_valves_that_are_tested_in_turn(workspace):
    text = blocks(ROOT / "docs/repair.md", "textproto")[0]
    scenarios = run(write(workspace / "valves.txtpb", text))["scenarios"]
    averages = [metric(one, "fault_tree.average") for one in scenarios]
    assert averages == close([2.52e-4, 4.15e-4], 0, 5e-7)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {path}#{anchor}"


def test_the_readme_leads_to_every_page():
    linked = {ROOT / path for path in re.findall(r"\]\(([^)#]+)", README.read_text())}
    assert set(PAGES) - linked == {README}


def test_the_pages_that_the_sources_name_exist():
    for folder in ["cmake", "framework", "packaging", "plugins", "schemas", "studies", "tools"]:
        for source in filter(lambda path: path.is_file(), (ROOT / folder).rglob("*")):
            for name in re.findall(rb"\bdocs/\w+\.md", source.read_bytes()):
                assert (ROOT / name.decode()).exists(), source
