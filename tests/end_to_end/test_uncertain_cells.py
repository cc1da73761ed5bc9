"""rank --uncertain"""

import json
import math

import openpyxl
import pytest

from support import STUDIES, by_name, close, result_of, steelyard, write


def rank(tmp_path, table, *arguments):
    path = write(tmp_path / "table.csv", table.encode())
    return result_of("rank", path, "--uncertain", *arguments)


def drawn(result):
    return by_name(result["uncertainty"])


@pytest.mark.parametrize("opening, closing", ["（）", "［］", "（)"])
def test_a_direction_may_stand_in_full_width_brackets(opening, closing, tmp_path):
    table = "offer,price（EUR）{0}min{1},life{0}max{1}\nA,100 ± 10,3\nB,120,4..6\nC,130,4\n"
    wide, plain = (rank(tmp_path, table.format(*pair)) for pair in [(opening, closing), "()"])
    directions = {one["metric"]: one["direction"] for one in wide["objectives"]}
    assert directions == {"price（EUR）": "MINIMIZE", "life": "MAXIMIZE"}
    assert (wide["scenarios"], wide["uncertainty"]) == (plain["scenarios"], plain["uncertainty"])


def test_the_chance_of_being_first_and_the_regret(tmp_path):
    result = rank(tmp_path, "offer,price\nA,100..140\nB,130\n", "--min", "price")
    a, b = drawn(result)["A"], drawn(result)["B"]
    assert result["scenarios"][0]["metrics"] == {"price": 120}
    assert [a["first"], b["first"]] == close([0.75, 0.25], 0, 0.001)
    # A is behind by 5 on average in a quarter of the draws, and B by 15 in the rest.
    assert [a["regret"], b["regret"]] == close([1.25, 11.25], 0, 0.01)
    assert [a["metrics"]["price"][key] for key in ["p05", "p95"]] == close([102, 138], 0, 0.1)
    assert result["uncertainty"]["worth_measuring"]["field"] == "price of A"


@pytest.mark.parametrize(
    "cell, flags, chance",
    [
        ("120 ± 15", [], 25 / 30),
        ("120 ± 15", ["--plus-minus", "sd"], (1 + math.erf(10 / 15 / 2**0.5)) / 2),
        ("120 ± 15", ["--plus-minus", "95"], (1 + math.erf(1.959964 * 10 / 15 / 2**0.5)) / 2),
        ("100..110..140", [], 1 - 10**2 / (40 * 30)),
        ("110 +30/-10", [], 1 - 10**2 / (40 * 30)),
    ],
)
def test_what_each_form_means(cell, flags, chance, tmp_path):
    result = rank(tmp_path, f"offer,price\nA,{cell}\nB,130\n", "--min", "price", *flags)
    assert drawn(result)["A"]["first"] == close(chance, 0, 0.001)


def test_each_cell_has_its_own_draws_whatever_the_order(tmp_path):
    flags = ["--worth", "price=1,life=10", "--min", "price", "--max", "life"]
    flags += ["--uncertain-samples", 4000]
    rows = ["A,100 ± 10,5\n", "B,120,6 ± 1\n"]
    result = rank(tmp_path, "offer,price,life\n" + "".join(rows), *flags)
    # A leads by 10, plus two uniform terms of 10 each way. Their sum is below -10 in 1/8.
    assert drawn(result)["A"]["first"] == close(7 / 8, 0, 0.016)
    drivers = result["uncertainty"]["drivers"]
    assert [(one["field"], one["share"]) for one in drivers] == [("price of A", 1)]
    other = rank(tmp_path, "offer,price,life\n" + "".join(rows[::-1]), *flags, "--threads", 1)
    assert other["uncertainty"] == result["uncertainty"]


def test_requirements_are_judged_in_each_draw(tmp_path):
    table = "offer,price,noise,certified\nA,100,78..88,yes\nB,130,70,yes\nC,50..60,60,no\n"
    flags = ["--min", "price", "--ignore", "noise", "--require", "noise<=80"]
    result = rank(tmp_path, table, *flags, "--require", "certified=yes")
    assert result["recommendation"]["scenario"] == "B"
    assert {name: (one["first"], one["feasible"]) for name, one in drawn(result).items()} == {
        "B": close((0.8, 1), 0, 0.001),
        "A": close((0.2, 0.2), 0, 0.001),
    }
    assert "Only the shortlist" not in " ".join(result["uncertainty"]["summary"])


def test_other_ways_to_save_the_same_table(tmp_path):
    flags = ["--min", "price", "--max", "life"]
    plain = rank(tmp_path, "offer,price,life\nA,1200 ± 150,7.5..9.5\nB,1250,8 ± 0.5\n", *flags)
    for table, more in [
        ("offer;price;life\nA;1.200 +/- 150;7,5 bis 9,5\nB;1.250;8 ± 0,5\n", []),
        ('offer,price,life\nA,"1,200 (±12.5%)",7.5-9.5\nB,"1,250",8+-0.5\n', []),
        ("offer,A,B\nprice,1200 ± 150,1250\nlife,7.5–9.5,8 ± 0.5\n", ["--transpose"]),
    ]:
        assert rank(tmp_path, table, *flags, *more)["uncertainty"] == plain["uncertainty"]

    book = openpyxl.Workbook()
    for row in [["offer", "price", "life"], ["A", "1200 ± 150", "7.5..9.5"], ["B", 1250, "8±0.5"]]:
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    result = result_of("rank", tmp_path / "table.xlsx", "--uncertain", *flags)
    assert result["uncertainty"] == plain["uncertainty"]


@pytest.mark.parametrize(
    "table, flags, message",
    [
        ("offer,price\nA,120 ± 15\nB,130\nC,140\n", ["--min", "price"], "--uncertain"),
        ("offer,price\nA,120 ± 15\nB,100-140\n", ["--min", "price"], "--uncertain"),
        ("offer,price\nA,120 ± 15\nB,100..140\n", ["--min", "*"], "--uncertain"),
        ("offer,price\nA,140..100\nB,13\nC,1\n", ["--min=price", "--uncertain"], "lower end first"),
        ('offer,price\nA,"9000 ± 1,500"\nB,130\n', ["--min=price", "--uncertain"], "--decimal"),
        ("offer,a,b\nweight,1..2,1\nA,1,2\nB,2,1\n", ["--min=*", "--uncertain"], "one number"),
        ("offer,price\nA,1\nB,2\n", ["--min=price", "--plus-minus=sd"], "--uncertain"),
    ],
)
def test_mistakes(table, flags, message, tmp_path):
    path = write(tmp_path / "table.csv", table.encode())
    assert message in steelyard("rank", path, *flags, status=2).stderr


def test_what_is_passed_over_is_said(tmp_path):
    path = write(tmp_path / "table.csv", b"offer,price,life\nA,1,5..7\nB,2,6..9\n")
    assert "--uncertain" in steelyard("rank", path, "--min", "price", "--max", "*").stderr
    result = rank(tmp_path, "offer,price\nA,1\nB,2\n", "--min", "price")
    assert "uncertainty" not in result and "no effect" in result["warnings"][0]

    table = "offer,rate,price\nA,1 ± 1,5\nB,3,4\n"
    result = rank(tmp_path, table, "--min", "*", "--log", "rate", "--plus-minus", "sd")
    # A normal distribution has 15.9% more than one deviation below its mean.
    assert result["uncertainty"]["refused"] == close(159, 0, 1)
    assert any("were left out" in warning for warning in result["warnings"])


def test_the_study_is_shown_and_verified(tmp_path):
    table = write(tmp_path / "estimates.csv", (STUDIES / "offers/estimates.csv").read_bytes())
    stored = tmp_path / "result.json"
    flags = ["--uncertain", "--plus-minus", "95", "--uncertain-samples", 500, "-o", stored]
    assert "500 draws" in steelyard("rank", table, *flags).stdout
    assert "verified" in steelyard("verify", stored).stdout
    result = json.loads(stored.read_text())
    result["uncertainty"]["scenarios"][0]["first"] = 0.01
    assert "uncertainty" in steelyard("verify", write(stored, result), status=1).stdout
