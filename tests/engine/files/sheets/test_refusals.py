"""Bad files get one error that names every bad cell, and nothing is lost."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dockplan.files.days import read_day
from dockplan.model.day.validation import validate
from dockplan.model.errors import InputError
from support.sheets import HEADINGS, LIST, SITE, rows_of, saved, saved_workbook
from support.wording import each_says
from support.workbooks import zipped


def refusal(path, base=SITE):
    with pytest.raises(InputError) as caught:
        read_day(path, base)
    return caught.value


def test_every_bad_cell_is_named_and_the_draft_keeps_what_was_written(tmp_path):
    rows = rows_of(LIST)
    rows[1][1], rows[1][9] = "a few", "soon"
    rows[2][0], rows[2][2], rows[2][3], rows[2][4] = "007", "-28", "=C3*2", "maybe"
    path = saved_workbook(tmp_path, {"Tue": rows})
    error = refusal(path)
    assert each_says(
        sorted(line.removeprefix(f"{path}: sheet Tue, ") for line in str(error).split("\n")),
        ['row 2, column B "Quantity"', '"a few"', "not a number"],
        ['row 2, column J "Pickup to"', '"soon"', "not a time", "8:00"],
        ['row 3, column A "Order"', "duplicate", '"007"', "row 2"],
        ['row 3, column C "Buy price"', "not be negative", "-28"],
        ['row 3, column D "Sell price"', '"=C3*2"', "not a number", "formulas calculated"],
        ['row 3, column E "Required"', '"maybe"', "not yes or no"],
    )
    assert all(line.startswith(f"{path}: sheet Tue, row") for line in str(error).split("\n"))
    first = error.draft.orders[0]
    assert (first.quantity.text, first.pickup.close.text, first.pickup.open) == (
        "a few",
        "soon",
        390,
    )


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"", "is empty"),
        (HEADINGS, "no orders under the headings"),
        (LIST.replace("Quantity", "Stuff"), "row 1: there is no column for Quantity; the headings"),
        (LIST.replace("7.5", "7,5"), "row 3: has 17 cells under 16 headings"),
        (LIST.replace("Görlitz", '"Görlitz'), "row 2: a quotation mark"),
        (LIST.replace("Halle", "Hall 7").replace("51.483,11.97", ","), 'is given for "Hall 7"'),
        (LIST.encode().replace(b"Halle", b"Hall\xe9"), "row 3: is not UTF-8 like the rest"),
        (LIST.encode("utf-16")[:-1], "cut off"),
        (bytes(range(256)) * 9, "is not text or a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "has a password"),
        ("<html><table><tr><td>Order</td></tr></table></html>", "is a web page"),
        (zipped({"a.txt": "x"}), "is not a workbook"),
        (zipped({"xl/worksheets/sheet1.xml": b" " * 8_000_000}), "limit of 150 times"),
        (zipped({"xl/worksheets/sheet1.xml": b"<c></c>" * 99_000}), "more than 16,384 cells"),
        (zipped({"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "XML entities"),
        ("Qty,From,To\n" + "1,Depot,Depot\n" * 5001, "5,001 orders; the limit is 5,000"),
        ("Qty,From,To\n" + "1,Depot,Depot\n" * 50_000, "the limit is 5,000 orders"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_files_that_cannot_be_used(tmp_path, content, expected):
    path = saved(tmp_path, content)
    message = str(refusal(path))
    assert message.startswith(str(path)) and expected in message


def test_a_list_needs_a_base(tmp_path):
    error = refusal(saved(tmp_path, LIST), base=None)
    assert len(error.problems) == 1 and "--base" in str(error)


@settings(
    max_examples=60,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.integers(0, len(LIST)), st.integers(0, 30), st.text(',;"\n\t-:.0e9 é', max_size=5))
def test_a_damaged_list_is_a_valid_day_or_an_input_error(tmp_path, start, length, insert):
    path = saved(tmp_path, LIST[:start] + insert + LIST[start + length :])
    try:
        assert validate(read_day(path, SITE).instance) == []
    except InputError as error:
        assert error.problems and error.source == str(path)
