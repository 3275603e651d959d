import math
from dataclasses import fields, replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.plan.routes import Plan, Route
from dockplan_gui.editor import fields as declared
from dockplan_gui.editor.model import BACKGROUND, TOOLTIP
from dockplan_gui.editor.tabs import EditorTabs
from dockplan_gui.editor.values import exact_text, read_text
from support.window import CTRL, DAY, PLAN, PROFIT, SHIFT, cell, click, enter, start_typing, type_in


@pytest.fixture
def editor(qtbot, document):
    document.load(DAY, PLAN)
    tabs = EditorTabs(document)
    qtbot.addWidget(tabs)
    tabs.resize(1400, 500)
    with qtbot.waitActive(tabs):
        tabs.show()
        tabs.activateWindow()
    return tabs


def table_of(editor, name):
    editor.setCurrentWidget(editor.panels[name])
    return editor.panels[name].table


def shown_ids(table):
    return [cell(table, row, "id").data() for row in range(table.rows.rowCount())]


def paste(qtbot, table, text):
    QApplication.clipboard().setText(text)
    qtbot.keyClick(table, Qt.Key.Key_V, CTRL)


def test_every_field_of_the_model_can_be_edited():
    def names(kind, prefix=""):
        return {prefix + field.name for field in fields(kind)}

    edited = {name: {field.key for field in group} for name, group in declared.SECTIONS.items()}
    stops = names(Stop, "pickup.") | names(Stop, "delivery.")
    assert edited["orders"] == names(Order) - {"pickup", "delivery"} | stops
    # Ends at is the column of both of its fields.
    assert edited["trucks"] == names(Truck) - {"ends_at_last_stop"}
    assert edited["places"] == names(Place)
    assert edited["dock"] == names(Dock, "dock.")
    assert edited["day"] == names(Instance) - {"orders", "trucks", "places", "dock", "roads"}


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    field=st.sampled_from([field for field in declared.SECTIONS["orders"] if field.numeric]),
    value=st.one_of(st.integers(0, 5000).map(float), st.floats(1e-6, 1e9), st.just(1.234)),
    locale=st.sampled_from(["en_GB", "da_DK"]),
)
def test_the_text_of_a_cell_reads_back_as_its_value(field, value, locale):
    QLocale.setDefault(QLocale(locale))
    try:
        assert read_text(field, exact_text(field, value)) == value
    finally:
        QLocale.setDefault(QLocale.system())


def test_an_edit_checks_the_plan_again_and_can_be_undone(qtbot, editor, document):
    orders = table_of(editor, "orders")
    type_in(qtbot, orders, 0, "quantity", "6")
    assert [violation.rule for violation in document.evaluation.violations] == ["capacity"] * 2
    document.undo_stack.undo()
    assert document.instance == DAY
    assert document.evaluation.profit == PROFIT


def test_a_bad_cell_is_marked_as_it_is_typed_and_keeps_its_text(qtbot, editor, document):
    orders = table_of(editor, "orders")
    click(qtbot, orders, cell(orders, 1, "quantity"))
    line = start_typing(qtbot, orders, "-2")
    assert line.property("invalid")
    assert "more than 0" in editor.panels["orders"].complaint.text()
    qtbot.keyClick(line, Qt.Key.Key_Escape)
    assert document.instance == DAY

    enter(qtbot, orders, "<b>lots")
    assert [(p.section, p.index, p.field) for p in document.problems] == [("orders", 1, "quantity")]
    assert document.evaluation is None
    index = cell(orders, 1, "quantity")
    assert index.data() == "<b>lots"
    assert index.data(BACKGROUND) is not None
    assert "&lt;b&gt;lots&quot; is not a number" in index.data(TOOLTIP)


def test_typing_changes_every_selected_row_in_one_step(qtbot, editor, document):
    orders = table_of(editor, "orders")
    click(qtbot, orders, cell(orders, 0, "pickup.close"))
    click(qtbot, orders, cell(orders, 2, "pickup.close"), SHIFT)
    enter(qtbot, orders, "3:30 pm")
    assert [order.pickup.close for order in document.instance.orders] == [930] * 3
    assert document.undo_stack.count() == 1


def test_required_and_excluded_switch_each_other_off(qtbot, editor, document):
    orders = table_of(editor, "orders")
    for field in ("required", "excluded"):
        orders.setCurrentIndex(cell(orders, 2, field))
        qtbot.keyClick(orders, Qt.Key.Key_Space)
    assert document.instance.orders[2] == replace(DAY.orders[2], excluded=True)


def test_an_edit_in_a_sorted_and_filtered_table_reaches_the_right_order(qtbot, editor, document):
    orders = table_of(editor, "orders")
    orders.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    assert shown_ids(orders) == ["O10", "O2", "O1"]
    qtbot.keyClicks(editor.panels["orders"].filter, "not served")
    assert shown_ids(orders) == ["O10"]
    type_in(qtbot, orders, 0, "sell_price", "1,250.50")
    assert [order.sell_price for order in document.instance.orders] == [60, 30, 1250.5]


def test_renaming_carries_the_plan_pins_dock_and_roads_along(qtbot, editor, document):
    editor.roads.complete.trigger()
    type_in(qtbot, table_of(editor, "orders"), 0, "id", "007")
    type_in(qtbot, table_of(editor, "trucks"), 0, "id", "Volvo")
    for row, name in enumerate(["Hub", "Dairy"]):
        type_in(qtbot, table_of(editor, "places"), row, "id", name)
    day = document.instance
    assert document.plan == Plan((Route("Volvo", ("007", "O2"), ("007", "O2")),))
    assert day.orders[1].pickup == Stop("Dairy", truck="Volvo")
    assert (day.dock.place, day.roads.places) == ("Hub", ("Hub", "Dairy", "Shop"))
    assert document.evaluation.profit == PROFIT


def test_two_places_can_swap_names_by_way_of_a_duplicate(qtbot, editor, document):
    places = table_of(editor, "places")
    type_in(qtbot, places, 1, "id", "Shop")
    assert any("duplicate" in problem.message for problem in document.problems)
    type_in(qtbot, places, 2, "id", "Farm")
    order = document.instance.orders[0]
    assert (order.pickup.place, order.delivery.place) == ("Shop", "Farm")
    assert document.evaluation.profit == PROFIT


def test_rows_are_added_duplicated_and_deleted_by_key(qtbot, editor, document):
    orders = table_of(editor, "orders")
    click(qtbot, orders, cell(orders, 0, "id"))
    qtbot.keyClick(orders, Qt.Key.Key_D, CTRL)
    assert document.instance.orders[3] == replace(DAY.orders[0], id="O3")
    qtbot.keyClick(orders, Qt.Key.Key_Return, CTRL)
    assert shown_ids(orders) == ["O1", "O2", "O10", "O3", "O4"]
    click(qtbot, orders, cell(orders, 0, "quantity"))
    qtbot.keyClick(orders, Qt.Key.Key_Space, SHIFT)
    qtbot.keyClick(orders, Qt.Key.Key_Delete)
    assert shown_ids(orders) == ["O2", "O10", "O3", "O4"]
    assert document.plan == Plan((Route("T1", ("O2",), ("O2",)),))
    assert not document.problems


def test_a_deleted_truck_takes_its_pins_and_both_halves_of_its_orders(qtbot, editor, document):
    split = Plan((Route("T1", ("O2",)), Route("T2", ("O1",), ("O1", "O2"))))
    document.load(DAY, split)
    trucks = table_of(editor, "trucks")
    click(qtbot, trucks, cell(trucks, 0, "id"))
    qtbot.keyClick(trucks, Qt.Key.Key_Delete, CTRL)
    assert document.plan == Plan((Route("T2", ("O1",), ("O1",)),))
    assert document.instance.orders[1].pickup.truck is None
    assert document.evaluation.feasible


def test_a_whole_table_survives_the_clipboard_with_formulas_as_text(qtbot, editor, document):
    names = ["=1+1", 'a "b"\tc', "-5"]
    day = replace(
        DAY, orders=tuple(replace(o, id=n) for o, n in zip(DAY.orders, names, strict=True))
    )
    document.load(day)
    orders = table_of(editor, "orders")
    orders.selectAll()
    qtbot.keyClick(orders, Qt.Key.Key_C, CTRL)
    assert "\t'=1+1\t" in QApplication.clipboard().text()
    document.load(replace(day, orders=()))
    qtbot.keyClick(orders, Qt.Key.Key_V, CTRL)
    assert document.instance == day


@pytest.mark.parametrize("rows", [1, 3])
def test_whole_rows_keep_their_fields_in_a_day_with_other_columns(qtbot, editor, document, rows):
    heavy = tuple(replace(order, weight=900, needs=("chilled",)) for order in DAY.orders[:rows])
    document.load(replace(DAY, orders=heavy), PLAN)
    orders = table_of(editor, "orders")
    orders.selectAll()
    qtbot.keyClick(orders, Qt.Key.Key_C, CTRL)
    document.load(replace(DAY, orders=()))
    qtbot.keyClick(orders, Qt.Key.Key_V, CTRL)
    assert document.instance.orders == heavy


def test_rows_that_are_pasted_at_the_end_come_into_view(qtbot, editor, document):
    document.load(replace(DAY, orders=tuple(replace(DAY.orders[0], id=str(n)) for n in range(90))))
    orders = table_of(editor, "orders")
    paste(qtbot, orders, "New\t7\r\n")
    assert orders.viewport().rect().intersects(orders.visualRect(orders.rows.index(90, 2)))


def test_a_block_from_excel_grows_the_table_and_marks_its_bad_cells(qtbot, editor, document):
    orders = table_of(editor, "orders")
    click(qtbot, orders, cell(orders, 2, "id"))
    paste(qtbot, orders, "A\t7,5\t1.250 kr\r\nB\tn/a\t12\r\n")
    a, b = document.instance.orders[2:]
    assert (a.id, a.quantity, a.buy_price, b.id, b.buy_price) == ("A", 7.5, 1250, "B", 12)
    assert math.isnan(b.quantity)
    assert [(problem.index, problem.field) for problem in document.problems] == [(3, "quantity")]
    document.undo_stack.undo()
    assert document.instance == DAY


def test_a_pasted_header_row_picks_the_columns(qtbot, editor, document):
    paste(qtbot, table_of(editor, "trucks"), "Fixed cost\tTruck\tcapacity\n90\tVan\t8\n")
    assert document.instance.trucks[2:] == (Truck("Van", 8, fixed_cost=90),)


def test_a_paste_past_the_limit_is_refused_by_name(qtbot, editor, document):
    with qtbot.waitSignal(document.noticed) as notice:
        paste(qtbot, table_of(editor, "trucks"), "".join(f"V{n}\t5\n" for n in range(5000)))
    assert "the limit is 5,000" in notice.args[0]
    assert document.instance == DAY


def test_the_dock_form_tells_no_budget_from_a_budget_of_zero(qtbot, editor, document):
    editor.setCurrentWidget(editor.dock)
    line = editor.dock.lines["budget"]
    for text, budget in (("0", 0), ("EUR 1,500", 1500), ("", None)):
        line.clear()
        qtbot.keyClicks(line, text)
        qtbot.keyClick(line, Qt.Key.Key_Return)
        assert document.instance.budget == budget


def test_a_dock_that_closes_before_it_opens_is_marked_while_typing(qtbot, editor, document):
    document.load(replace(DAY, dock=Dock("Dock", open=480)))
    editor.setCurrentWidget(editor.dock)
    line = editor.dock.lines["dock.close"]
    qtbot.keyClicks(line, "4:00")
    assert "before it opens" in line.accessibleDescription()
    qtbot.keyClicks(line, " (+1)")
    assert not line.property("invalid")


def test_roads_start_as_straight_lines_and_a_blank_is_no_road(qtbot, editor, document):
    editor.setCurrentWidget(editor.roads)
    editor.roads.complete.trigger()
    assert document.instance.roads.km.tolist() == [[0, 30, 40], [30, 0, 50], [40, 50, 0]]
    table = editor.roads.table
    click(qtbot, table, table.roads.index(0, 1))
    enter(qtbot, table, "45")
    assert document.evaluation.profit == PROFIT - 15
    qtbot.keyClick(table, Qt.Key.Key_Up)
    qtbot.keyClick(table, Qt.Key.Key_Delete)
    assert [violation.rule for violation in document.evaluation.violations] == ["road"]


def test_the_table_and_the_document_share_one_selection(qtbot, editor, document):
    orders = table_of(editor, "orders")
    document.select(order="O10")
    assert orders.selected_indices() == [2]
    click(qtbot, orders, cell(orders, 1, "quantity"))
    assert document.selection.order == "O2"
