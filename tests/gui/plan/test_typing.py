"""The tables from the keyboard alone, and with little room."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from dockplan import Order, Stop
from dockplan_gui.editor.tabs import EditorTabs
from support.window import CTRL, DAY, PLAN, cell, click, start_typing

KEYS = {"\t": Qt.Key.Key_Tab, "\r": Qt.Key.Key_Return}


@pytest.fixture
def editor(qtbot, document):
    document.load(DAY, PLAN)
    tabs = EditorTabs(document)
    qtbot.addWidget(tabs)
    tabs.resize(600, 260)
    with qtbot.waitActive(tabs):
        tabs.show()
        tabs.activateWindow()
    return tabs


def type_keys(qtbot, editor, text):
    """Each key goes where the system would send it: to a list of suggestions, if one shows."""
    for key in text:
        qtbot.keyClick(QApplication.activePopupWidget() or editor.focusWidget(), KEYS.get(key, key))
        QApplication.processEvents()


def test_a_whole_order_is_typed_with_suggestions_on_the_way(qtbot, editor, document):
    places = (*DAY.places[:2], replace(DAY.places[2], usual_minutes=7))
    document.load(replace(DAY, places=places))
    table = editor.panels["orders"].table
    table.setFocus()
    qtbot.keyClick(table, Qt.Key.Key_Return, CTRL)
    type_keys(qtbot, editor, "N1\t3\t10\t40\tfa\t8:00\t9:00\t5\tsh\r")
    typed = Order("N1", 3, Stop("Farm", 480, 540, 5), Stop("Shop", service_minutes=7), 10, 40)
    assert document.instance.orders[-1] == typed
    assert table.indexWidget(table.currentIndex()) is None and editor.focusWidget() is table


def test_status_and_order_stay_in_view_and_hide_no_cell_that_is_chosen(qtbot, editor):
    table = editor.panels["orders"].table
    click(qtbot, table, cell(table, 2, "delivery.truck"))
    frozen = table.frozen
    assert frozen.isVisible() and frozen.visualRect(cell(table, 2, "id")).right() < frozen.width()
    assert frozen.indexAt(frozen.visualRect(table.rows.index(2, 0)).center()).data() == "Not served"
    for _ in range(8):
        qtbot.keyClick(table, Qt.Key.Key_Left)
        assert table.visualRect(table.currentIndex()).left() >= frozen.width()


def test_as_many_columns_as_the_table_has_are_pasted_where_the_cursor_is(qtbot, editor, document):
    editor.setCurrentWidget(editor.panels["trucks"])
    table = editor.panels["trucks"].table
    click(qtbot, table, cell(table, 0, "id"))
    assert len(table.rows.fields) == 9
    QApplication.clipboard().setText("Van\t6\t70\t0.5\t20\t7:00\t15:00\t1\t\n")
    qtbot.keyClick(table, "V", CTRL)
    assert (document.instance.trucks[0].id, document.instance.trucks[0].capacity) == ("Van", 6)


def test_a_complaint_does_not_hide_the_row_being_typed(qtbot, editor, document):
    document.load(replace(DAY, orders=tuple(replace(DAY.orders[0], id=f"N{n}") for n in range(30))))
    table = editor.panels["orders"].table
    click(qtbot, table, cell(table, 29, "quantity"))
    line = start_typing(qtbot, table, "many")
    QApplication.processEvents()
    assert editor.panels["orders"].complaint.isVisible()
    assert table.viewport().rect().contains(line.geometry().center())
    assert line.geometry().bottom() <= table.viewport().height()
