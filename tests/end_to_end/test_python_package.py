"""The package gives what the program gives, in the forms that a notebook wants."""

import json
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy
import pandas
import pytest

from python_support import grid, package
from support import BUILD, STUDIES, close, detail, result_of, run, shell, steelyard, write

PUMP = STUDIES / "cooling_pump/options.txtpb"
TURBINE = STUDIES / "steam_turbine/placement.txtpb"
OFFERS = STUDIES / "offers/offers.csv"
RECORDS = STUDIES / "pump_seals/records.csv"


def test_a_run_is_the_programs():
    changes = {"constraints[0].max": numpy.float64(6), "title": 'a "b"', "currency": None}
    flags = ["--set=constraints[0].max=6", '--set=title=a "b"', "--set=currency=", "--seed=7"]
    result = package.run(PUMP, set=changes, seed=7, threads=1)
    assert result.to_dict() == run(PUMP, *flags)
    assert repr(result) == steelyard("run", PUMP, *flags).stdout.rstrip()
    tree = STUDIES / "standby_cooling/cooling.dft"
    assert package.run(tree, mission_time=10).to_dict() == run(tree, "--mission-time=10")


def test_a_case_from_a_dict_or_from_standard_input():
    expected = run(PUMP)
    case = expected["provenance"]["case"]
    assert package.run(case).to_dict()["scenarios"] == expected["scenarios"]
    for text in [json.dumps(case), PUMP.read_text()]:
        assert run("-", input=text)["scenarios"] == expected["scenarios"]
    assert "standard input:2:1" in steelyard("run", "-", input="\nsed: 1", status=2).stderr


def test_every_mistake_has_its_place(tmp_path):
    text = PUMP.read_text().replace("worth: 500", "worth: -1").replace("max: 5", "most: 5")
    case = write(tmp_path / "a: b.txtpb", text)
    with pytest.raises(package.CaseError) as refused:
        package.run(case)
    assert str(refused.value) == steelyard("run", case, status=2).stderr.rstrip()
    assert [one.place.split(":")[-2] for one in refused.value.mistakes][:2] == ["31", "32"]


@pytest.mark.parametrize("suffix", ["json", "csv", "html"])
def test_saved_files_are_the_programs(suffix, tmp_path):
    result = package.run(TURBINE)
    result.details()
    result.save(tmp_path / f"a.{suffix}")
    steelyard("run", TURBINE, "-o", tmp_path / f"b.{suffix}")
    assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


def test_a_workbook_is_saved_and_an_input_is_not_overwritten(tmp_path):
    table = write(tmp_path / "offers.csv", OFFERS.read_text())
    result = package.rank(table, min=["price", "error"], max="*")
    result.save(tmp_path / "a.xlsx")
    assert len(pandas.read_excel(tmp_path / "a.xlsx")) > 0
    with pytest.raises(package.CaseError, match="cannot write"):
        result.save(table)


def test_frames_of_scenarios_and_details():
    frame = package.run(PUMP).to_frame()
    assert frame[["pump", "control", "price.value", "rank"]].values.tolist() == [
        ["efficient", "drive", 9000, 1],
        ["standard", "drive", 7700, 2],
        ["standard", "throttle", 5200, 3],
    ]
    best = run(TURBINE, "--details")["scenarios"][0]
    frames = package.run(TURBINE).details()
    tables = [one["title"] for one in best["details"] if "table" in one]
    assert tables and len(frames) == len(best["details"])
    assert all(frames[title].values.tolist() == detail(best, title) for title in tables)


def test_users_text_stays_text_in_the_table_and_the_plot(tmp_path):
    from matplotlib.figure import Figure

    offers = {"price": [1, 2, 3, 4], "score": [2, 5, 4, 6]}
    names = ["a", r"<b>$\bad$", "c", "d"]
    result = package.rank(pandas.DataFrame(offers, names), "price", "score", [1, 1])
    assert "&lt;b&gt;" in result._repr_html_() and "<b>" not in result._repr_html_()
    assert list(result.to_frame()["score (metric)"]) == [5, 2, 6, 4]
    axes = result.plot(ax=Figure().subplots())
    assert axes.lines[0].get_xydata().tolist() == [[1, 2], [2, 5], [4, 6]]
    axes.figure.savefig(tmp_path / "front.svg")


def test_rank_takes_the_programs_flags():
    arguments = {"min": ["price", "error"], "max": "*", "weights": "critic", "method": "vikor"}
    flags = ["--min=price", "--min=error", "--max=*", "--weights=critic", "--method=vikor"]
    expected = result_of("rank", OFFERS, *flags, "--vikor-v=0.3", "--log=price")
    assert package.rank(OFFERS, **arguments, vikor_v=0.3, log="price").to_dict() == expected
    for wrong, words in [
        ({"method": "topsys"}, "topsis"),
        ({"wieghts": 1}, "unknown option"),
        ({"vikor_v": 2}, "from 0 to 1"),
        ({"min": "prize"}, "prize"),
    ]:
        with pytest.raises(package.CaseError, match=words):
            package.rank(OFFERS, **{**arguments, **wrong})


def test_messages_name_arguments_and_not_flags(tmp_path):
    table = tmp_path / "offers.csv"
    table.write_text('offer,price,a --max b\nA,"1,200",1\nB,"1,300",2\n')
    for arguments, words in [
        ({"min": "*"}, 'decimal="point" or decimal="comma"'),
        ({"min": "price", "decimal": "point"}, 'for "a --max b"; .* with min= or max= '),
        ({"min": "prize", "decimal": "point"}, " min: unknown column"),
    ]:
        with pytest.raises(package.CaseError, match=words):
            package.rank(table, **arguments)
    table.write_text("offer,price,life\nA,12,1\nB,13,2\nweight,3,1\n")
    with pytest.warns(package.SteelyardWarning, match="^weights= overrides"):
        package.rank(table, min="price", max="life", weights=[1, 2])


def test_a_frame_keeps_every_digit_and_its_gaps():
    frame = pandas.DataFrame({"tag": list("abcd"), "rate, per h": [1.001, 1e-300, 1 / 3, None]})
    with pytest.raises(package.CaseError, match="the frame"):
        package.rank(frame, min=["rate, per h"])
    with pytest.warns(package.SteelyardWarning, match="left unranked"):
        ranked = package.rank(frame[::-1], min=["rate, per h"], missing="exclude").to_frame()
    assert list(ranked["name"]) == list("bcad") and list(ranked["rank"]) == [1, 2, 3, 0]
    assert list(ranked["rate, per h"][:3]) == [1e-300, 1 / 3, 1.001]


def test_rows_without_names_keep_their_index():
    frame = pandas.DataFrame({"price": [9, 3, 1, 2]})[1:]
    assert list(package.rank(frame, min="*").to_frame()["name"]) == ["2", "3", "1"]


def test_fit(tmp_path):
    assert package.fit(RECORDS, confidence=0.9).to_dict() == result_of(
        "fit", RECORDS, "--confidence=0.9"
    )
    records = pandas.DataFrame({"hours": [100, 200, 700], "failed": [True, True, False]})
    fits = package.fit(records, distribution="exponential")
    assert list(fits.to_frame()["failure_rate"]) == close([2 / 1000])
    assert "0.002" in fits._repr_html_()
    fits.save(tmp_path / "plot.html")
    assert "<svg" in (tmp_path / "plot.html").read_text()


def test_evaluate_takes_labels_frames_and_indices():
    score = package.Evaluator(PUMP, set={"objectives": None})
    designs = pandas.DataFrame({"pump": "efficient", "control": ["drive", "throttle"]}, [7, 9])
    for given in [designs, designs.to_dict("records"), numpy.array([[1, 1], [1, 0]])]:
        values = score(given)
        assert list(values["energy.value"]) == [43, 61] and list(values["feasible"]) == [1, 0]
    assert list(score(designs).index) == [7, 9] and len(score([])["feasible"]) == 0
    for wrong, words in [
        ([{"pump": "eficient"}], 'design 0: .* "efficient"'),
        (designs.rename(columns={"pump": "pumps"}), "unknown decision"),
        (numpy.array([[0, 0], [0, 2]]), "design 1: control has the options 0 to 1"),
        (numpy.array([[-1, 0]]), "got -1"),
        (numpy.array([0, 1]), "2 columns"),
    ]:
        with pytest.raises(package.CaseError, match=words):
            score(wrong)


def test_ctrl_c_leaves_the_best_so_far_and_other_threads_run_meanwhile():
    endless = {"exhaustive": {"max_designs": 1e15}}
    case = grid({"formula": {"expression": "area"}}, 20, 4, optimizer=endless)

    def interrupt_once_it_works():
        start = time.process_time()
        while time.process_time() < start + 0.3:
            time.sleep(0.02)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt_once_it_works).start()
    with pytest.raises(KeyboardInterrupt) as interrupted:
        package.run(case, time_limit=200)
    assert interrupted.value.result.to_dict()["search"]["cut_short"]


def test_studies_on_several_threads():
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: package.run(TURBINE).to_dict(), range(4)))
    assert results == [run(TURBINE)] * 4


def test_a_run_needs_no_other_package():
    script = f"import steelyard; print(steelyard.run({str(PUMP)!r})._repr_html_())"
    environment = {"PYTHONPATH": str(BUILD / "python")}
    assert "9000" in shell("/usr/bin/python3", "-S", "-c", script, env=environment)
