"""Tables as people save them."""


import openpyxl
import pytest

from support import result_of, steelyard, weights, write

CLEAN = "name,price,yield\nMüller,1200.5,0.125\nB,980,0.5\nC,2300,0.75\n"
FLAGS = ["--min", "price", "--max", "*"]


def essence(result):
    return [
        (one["name"], one["rank"], one["score"], sorted(one["metrics"].values()))
        for one in result["scenarios"]
    ]


@pytest.fixture(scope="module")
def expected():
    return essence(result_of("rank", *FLAGS, input=CLEAN))


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "windows-1252": CLEAN.replace("980", "€980").encode("cp1252"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": "name;price;yield\nMüller;1.200,5;0,125\nB;980;0,5\nC;2.300;0,75",
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "formats": 'name,price,yield\nMüller,"$1,200.50",12.5%\nB,$980,50%\nC,"$2,300",75 %\n',
    "quoted": '"name","price","yield"\n"Müller", "1200.5" ,"0.125"\n'
    '"B","980","0.5"\n"C","2300","0.75"\n',
    "title": "Offers, as of May\n\nDate:,2024\n" + CLEAN,
    "empty rows and columns": ",,,,\n,name,,price,yield,\n\n,Müller,,1200.5,0.125,\n"
    ",,,,,\n,B,,980,0.5,\n,C,,2300,0.75,\n,,,\n",
    "case and spaces": CLEAN.replace("price", " PRICE\u00a0").replace("name", ""),
    "text columns": 'name,maker,price,yield,note\nMüller,x,1200.5,0.125,"6"" pipe,\nsteel"\n'
    'B,y,980,0.5,\nC,z,2300,0.75,2" pipe\n',
    "row numbers": "no,name,price,yield\n1,Müller,1200.5,0.125\n2,B,980,0.5\n3,C,2300,0.75\n",
    "total and note": CLEAN + "Total,4480.5,1.375\n\nSource: offers\n",
}


@pytest.mark.parametrize("kind", SAVED)
def test_the_same_result_as_from_a_clean_file(kind, expected, tmp_path):
    assert essence(result_of("rank", write(tmp_path / "t.csv", SAVED[kind]), *FLAGS)) == expected


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("price,yield", "price (min),yield [MAX]"),
        CLEAN.replace("yield\n", "yield\n,min,max\n"),
        "direction,cost,benefit\n" + CLEAN,
        CLEAN + "goal,Min,Max\n",
    ],
)
def test_directions_in_the_table(text, expected):
    assert essence(result_of("rank", input=text)) == expected


def test_weights_in_a_row_and_text_carried_along():
    result = result_of(
        "rank", *FLAGS, input="name,maker,price,weight\nweights,,30%,10%\nA,x,1,2\nB,y,3,4\n"
    )
    assert weights(result) == pytest.approx([0.75, 0.25]) and result["scenarios"][0]["choices"] == {
        "maker": "x"
    }


@pytest.mark.parametrize(
    "text, place, flag, settles, price",
    [
        ('name,price\nA,"1,234"\nB,7\n', 'row 2, column "price"', "--decimal", "comma", 1.234),
        ("name;price\nA;1.234\nB;7\n", 'row 2, column "price"', "--decimal", "comma", 1234),
        ("name,price,x\nA,5,\nB,7,1\nC,8,2\n", 'row 2, column "x"', "--missing", "mean", 5),
        ("name,price,2023,2024\nA,5,1,2\nB,7,2,1\n", "row 1", "--header-row", 1, 5),
    ],
)
def test_a_doubt_names_the_cell_and_the_flag_that_settles_it(text, place, flag, settles, price):
    message = steelyard("rank", *FLAGS, input=text, status=2).stderr
    assert place in message and flag in message
    scenarios = result_of("rank", *FLAGS, flag, settles, input=text)["scenarios"]
    assert next(one for one in scenarios if one["name"] == "A")["metrics"]["price"] == price


@pytest.mark.parametrize(
    "text, message",
    [
        ("name;price\nA;1.5\nB;2,5\n", "has a decimal comma, but"),
        ("name,price\nA,$5\nB,€7\n", "same unit"),
        ("name,price\nA,5%\nB,7\n", "same unit"),
        ("name,price\nA,1,5\nB,2\nC,3\n", "beyond the header"),
        ('name,price\n"A,1\nB,2\n', "never closed"),
        ("name,price,Price\nA,1,2\n", "both called"),
        ("name,prize\nA,1\n", 'did you mean "prize"?'),
        ("name,price\nA,cheap\n", "holds no number"),
    ],
)
def test_refusals(text, message):
    assert message in steelyard("rank", *FLAGS, input=text, status=2).stderr


def test_a_code_page_is_announced_and_a_mix_of_encodings_refused(tmp_path):
    assert (
        "read as Windows-1252"
        in steelyard("rank", write(tmp_path / "t.csv", CLEAN.encode("cp1252")), *FLAGS).stderr
    )
    mixed = write(tmp_path / "t.csv", CLEAN.encode() + "Dörr,1,1".encode("cp1252"))
    assert ":5: this line is not UTF-8" in steelyard("rank", mixed, *FLAGS, status=2).stderr


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


ROWS = [
    ["Offers"],
    [],
    [None, "name", "price", "yield"],
    [None, "Müller", 1200.5, 0.125],
    [None, "B", "980", 0.5],
    [None, "C", 2300, 0.75],
]


def test_workbooks(expected, tmp_path):
    assert (
        essence(result_of("rank", workbook(tmp_path / "one.xlsx", Data=ROWS), *FLAGS)) == expected
    )
    two = workbook(tmp_path / "two.xlsx", Old=ROWS, Data=ROWS)
    assert "pick one with --sheet" in steelyard("rank", two, *FLAGS, status=2).stderr
    assert 'did you mean "Data"?' in steelyard("rank", two, "--sheet", "Dta", status=2).stderr
    for sheet in ["data", 3]:
        with open(two) as piped:
            assert essence(result_of("rank", "--sheet", sheet, *FLAGS, stdin=piped)) == expected


def test_broken_workbooks(tmp_path):
    formula = workbook(tmp_path / "formula.xlsx", Data=[["name", "price"], ["A", "=1+1"]])
    assert (
        ":2:2: this formula has no stored result"
        in steelyard("rank", formula, *FLAGS, status=2).stderr
    )
    assert (
        "damaged"
        in steelyard(
            "rank", write(tmp_path / "cut.xlsx", formula.read_bytes()[:900]), status=2
        ).stderr
    )


@pytest.mark.parametrize(
    "heading, unit, warning",
    [
        ("life", " h", "a unit belongs in the heading"),
        ("run time (min)", "", "if that means minutes"),
    ],
)
def test_a_unit_that_would_mislead_gets_a_warning(heading, unit, warning, tmp_path):
    table = write(tmp_path / "t.csv", f"name,price,{heading}\nA,1,50{unit}\nB,2,70{unit}\n")
    assert warning in steelyard("rank", table, "--min=price", "--max=*").stderr


def test_a_flag_may_leave_out_a_unit_unless_two_columns_then_fit():
    table = "offer,Price (EUR),Life (h),Life [cycles]\nA,1,2,3\nB,2,5,4\n"
    flags = ["--min=price", "--max=*", "--require=price<2"]
    ranked = result_of("rank", *flags, input=table)
    assert [one["rank"] for one in ranked["scenarios"]] == [1, 0]
    refused = steelyard("rank", "--min=*", "--max=life", input=table, status=2)
    assert 'unknown column "life"' in refused.stderr
