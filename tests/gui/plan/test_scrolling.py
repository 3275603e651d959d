from dataclasses import replace

from dockplan import example
from dockplan_gui.editor.tabs import EditorTabs


def test_the_table_scrolls_to_columns_that_are_asked_for_but_not_to_imported_ones(qtbot, document):
    document.load(day := example("tiny"))
    qtbot.addWidget(tabs := EditorTabs(document))
    tabs.resize(600, 400)
    tabs.show()
    table = tabs.panels["orders"].table
    orders = (replace(o, delivery=replace(o.delivery, closed=((720, 780),))) for o in day.orders)
    document.apply("Import", instance=replace(day, orders=tuple(orders)))
    assert table.horizontalScrollBar().value() == 0
    table.rows.topics.show(["others"])
    assert table.horizontalScrollBar().value() > 0
