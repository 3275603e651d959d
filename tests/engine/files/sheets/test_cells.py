import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dockplan.files.sheets.to_day.values.cell_values import (
    CellError,
    parse_degrees,
    parse_minutes,
    parse_number,
    parse_time,
    parse_window,
    parse_yes_no,
)
from dockplan.model.wording import clock, money

# fmt: off
READINGS = {
    parse_number: {
        "7.5": 7.5, "7,5": 7.5, "1,234": 1234, "1.234": 1.234, "0,125": 0.125, ".5": 0.5,
        "€ 1.234,50": 1234.5, "$1,234.50": 1234.5, "1\u00a0234,5 kr.": 1234.5, "1'234.5": 1234.5,
        "1.234.567": 1234567, "12,34,567": 1234567, "kr. 31,-": 31, "DKK 12": 12, "１２": 12,
        "12 pallets": 12, "1.2 €/km": 1.2, "(30)": -30, "−3": -3, "3-": -3, "-$3": -3,
        "1.2E+01": 12, "": None, " - ": None,
    },
    parse_time: {
        "8:00": 480, "08.00": 480, "0800": 480, "830": 510, "8": 480, "8h30": 510, "8.30": 510,
        "3:56 pm": 956, "3:56PM": 956, "12:10 a.m.": 10, "12 pm": 720, "noon": 720, "kl. 8": 480,
        "15:56 (+1)": 2396, "1:00+1": 1500, "25:30": 1530, "08:00:30": 480.5, "24:00": 1440,
        "480.25 min": 480.25, "": None, "any": None,
    },
    parse_window: {
        "13:00-15:00": (780, 900), "13.00 – 15.00": (780, 900), "8 to 10": (480, 600),
        "19:00–04:00": (1140, 1680), "1-3 pm": (780, 900), "9-3 pm": (540, 900),
        "13:00-": (780, None), "from 13:00": (780, None), "by 15:00": (None, 900),
        "23:00 - 01:00 (+1)": (1380, 1500), "9:15": (555, 555), "": (None, None),
    },
    parse_minutes: {"10": 10, "7,5 min": 7.5, "0:10": 10, "1 h 30": 90, "1.5h": 90, "": None},
    parse_degrees: {"55,458": 55.458, "12.5 W": -12.5, "55°30'N": 55.5, "-0°30'": -0.5},
    parse_yes_no: {"Yes": True, "x": True, "TRUE": True, "no.": False, "0": False, "": None},
}
REFUSALS = {
    parse_number: ["about 12", "12k", "1,2,3", "1 2", "NaN", "inf", "1e999", "#DIV/0!", "5%"],
    parse_time: ["8:60", "480", "8.75", "13 am", "soon", "-5", "8:0", "8-10"],
    parse_window: ["8-10-12", "morning"],
    parse_minutes: ["a while", "1..2"],
    parse_degrees: ["55.458.123", "north"],
    parse_yes_no: ["maybe", "2"],
}
# fmt: on


@pytest.mark.parametrize("parse", READINGS)
def test_cells_are_read_as_people_mean_them(parse):
    assert {text: parse(text) for text in READINGS[parse]} == READINGS[parse]


@pytest.mark.parametrize(
    ("parse", "text"), [(parse, text) for parse, texts in REFUSALS.items() for text in texts]
)
def test_a_refusal_quotes_the_cell(parse, text):
    with pytest.raises(CellError) as refusal:
        parse(text)
    assert f'"{text}"' in str(refusal.value)


def test_arguments_settle_only_what_has_two_readings():
    assert [parse_number(text, ",") for text in ("1,234", "1.234", "7.5")] == [
        1.234,
        1234,
        7.5,
    ]
    assert parse_time("510", "minutes") == parse_time("8.5", "hours") == 510
    assert parse_time("0.354166667", "days") == parse_time("8:30", "minutes") == 510


@settings(max_examples=50, derandomize=True)
@given(st.integers(0, 5000), st.integers(-(10**10), 10**10))
def test_what_dockplan_shows_reads_back(minutes, cents):
    assert parse_time(clock(minutes)) == minutes
    assert parse_number(money(cents / 100)) == cents / 100


@settings(max_examples=150, derandomize=True)
@given(st.text("0123456789.,:-+ ()'eh°apm€²٣", max_size=10))
def test_any_text_gives_a_value_or_a_cell_error(text):
    for parse in READINGS:
        with contextlib.suppress(CellError):
            assert isinstance(parse(text), float | bool | tuple | None)
