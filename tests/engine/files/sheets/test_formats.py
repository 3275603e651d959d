"""Every kind of workbook, with what it hides and what it failed to work out."""

import pytest
from openpyxl.styles import PatternFill

from dockplan.model.errors import InputError
from support.sheets import SHORT, read_list, saved_workbook
from support.workbooks import WRITERS, xlsx

ROWS = [SHORT.split(","), ["A", 6, 90.5, "Lübben", "Halle"], ["B", 2, 70, "Halle", "Görlitz"]]


@pytest.mark.parametrize("write", WRITERS)
def test_each_format_gives_the_orders_and_owns_up_to_a_hidden_row(tmp_path, write):
    day, notes = read_list(tmp_path, write(tmp_path, ROWS, ()))
    assert [(o.id, o.margin, o.pickup.place) for o in day.orders] == [
        ("A", 543, "Lübben"),
        ("B", 140, "Halle"),
    ]
    assert not notes
    day, notes = read_list(tmp_path, path := write(tmp_path, ROWS, {2}))
    assert [order.id for order in day.orders] == ["B"] and "row 2: hidden" in notes
    assert len(read_list(tmp_path, path, **{"hidden:Orders": "in"})[0].orders) == 2


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("column", [0, 2, 4])
def test_an_error_cell_is_a_problem_in_each_format(tmp_path, write, column):
    rows = [list(row) for row in ROWS]
    rows[2][column] = "#N/A"
    with pytest.raises(InputError, match=f'row 3, column {"ABCDE"[column]} .*"#N/A" is'):
        read_list(tmp_path, write(tmp_path, rows, ()))


def test_a_name_from_a_formula_that_was_never_worked_out_is_a_problem(tmp_path):
    with pytest.raises(InputError, match=r'"=B1&B2" is a formula with no value'):
        read_list(tmp_path, xlsx(tmp_path, [ROWS[0], ["=B1&B2", *ROWS[1][1:]]], ()))


def test_a_table_away_from_the_corner_keeps_its_rows_and_columns(tmp_path):
    rows = [[], [], *([None, None, *row] for row in (*ROWS, ["C", "many", 1, "#REF!", "Halle"]))]
    with pytest.raises(InputError, match=r'(?s)row 6, column F .*row 6, column D "Pallets"'):
        read_list(tmp_path, xlsx(tmp_path, rows, ()))


def test_an_id_is_as_its_format_shows_it_and_an_amount_stays_a_number(tmp_path):
    def dress(book):
        book["Orders"]["A2"].number_format = '"PO"\\-00000'
        book["Orders"]["B2"].number_format = '0" pl"'

    path = saved_workbook(tmp_path, {"Orders": [ROWS[0], [73, *ROWS[1][1:]]]}, dress)
    [order] = read_list(tmp_path, path)[0].orders
    assert (order.id, order.quantity) == ("PO-00073", 6)


def test_a_quantity_merged_over_two_orders_is_not_counted_twice(tmp_path):
    path = saved_workbook(tmp_path, {"Orders": ROWS}, lambda b: b["Orders"].merge_cells("B2:B3"))
    with pytest.raises(InputError, match=r"row 3, column B .* is merged"):
        read_list(tmp_path, path)


def test_the_visible_sheet_comes_before_a_hidden_one_called_orders(tmp_path):
    def hide(book):
        book["Orders"].sheet_state = "hidden"

    day, notes = read_list(
        tmp_path, saved_workbook(tmp_path, {"Mon": ROWS[:2], "Orders": ROWS}, hide)
    )
    assert len(day.orders) == 1 and "Orders (hidden) is not used" in notes


def test_a_hidden_column_is_not_used_in_silence(tmp_path):
    def hide(book):
        book["Orders"].column_dimensions["C"].hidden = True

    assert (
        '"Sell price" is hidden'
        in read_list(tmp_path, saved_workbook(tmp_path, {"Orders": ROWS}, hide))[1]
    )


def test_empty_rows_count_towards_no_limit(tmp_path):
    text = "\n".join(",".join(map(str, row)) for row in ROWS) + "\n,,,," * 1_000_000
    assert len(read_list(tmp_path, text)[0].orders) == 2

    def paint(book):
        book["Orders"]["XFD1048576"].fill = PatternFill("solid", "FFFF00")

    assert (
        len(read_list(tmp_path, saved_workbook(tmp_path, {"Orders": ROWS}, paint))[0].orders) == 2
    )


def test_a_value_in_the_last_cell_of_a_sheet_is_named_and_not_loaded(tmp_path):
    path = saved_workbook(tmp_path, {"Orders": ROWS}, lambda b: b["Orders"].cell(1048576, 16384, 1))
    with pytest.raises(InputError, match="as far as row 1,048,576"):
        read_list(tmp_path, path)
