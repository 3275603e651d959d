"""Rounds and yards in the Trucks table and in a new site, by clicks and keys."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from dockplan import Place, Truck
from dockplan_gui.editor.topics import Topics
from dockplan_gui.site.store import read_site
from dockplan_gui.site.wizard import SiteWizard
from dockplan_gui.studies.generator_dialog import GeneratorDialog
from support.window import CTRL, DAY, LEFT, cell, click, settle, type_in

PARKED = replace(
    DAY,
    places=(*DAY.places, Place("Barn", 5, 5)),
    trucks=(
        Truck("T1", 10, max_rounds=2, start_place="Barn", end_place="Barn"),
        Truck("T2", 10, ends_at_last_stop=True),
    ),
)


def table_of(window, name):
    editor = window.workspaces.plan.editor
    editor.setCurrentWidget(editor.panels[name])
    return editor.panels[name].table


def open_choices(qtbot, table, row, key):
    click(qtbot, table, cell(table, row, key))
    qtbot.keyClick(table, Qt.Key.Key_F2)
    popup = table.indexWidget(table.currentIndex()).completer().popup()
    qtbot.waitUntil(popup.isVisible)
    return popup, [popup.model().index(at, 0).data() for at in range(popup.model().rowCount())]


def test_ends_at_is_one_column_that_offers_the_dock_the_last_stop_and_the_places(qtbot, window):
    window.document.load(DAY)
    table = table_of(window, "trucks")
    before = {field.key for field in table.rows.fields}
    Topics.of(window.document).show(["rounds", "yards"])
    added = {field.key for field in table.rows.fields} - before
    assert added == {"max_rounds", "start_place", "end_place"}
    popup, names = open_choices(qtbot, table, 0, "end_place")
    assert names == ["the dock", "where the last stop is", "Farm", "Shop"]
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Return):
        qtbot.keyClick(popup, key)
    qtbot.waitUntil(lambda: window.document.instance.trucks[0].ends_at_last_stop)
    assert cell(table, 0, "end_place").data() == "where the last stop is"
    type_in(qtbot, table, 0, "end_place", "Farm")
    type_in(qtbot, table, 0, "max_rounds", "3")
    assert window.document.instance.trucks[0] == Truck("T1", 10, max_rounds=3, end_place="Farm")
    type_in(qtbot, table, 0, "end_place", "the dock")
    assert window.document.instance.trucks[0] == Truck("T1", 10, max_rounds=3)


def test_enter_on_the_open_list_changes_nothing(qtbot, window):
    window.document.load(PARKED)
    popup, names = open_choices(qtbot, table_of(window, "trucks"), 0, "start_place")
    assert names == ["the dock", "Farm", "Shop", "Barn"]
    qtbot.keyClick(popup, Qt.Key.Key_Return)
    QApplication.processEvents()
    assert window.document.instance == PARKED


def test_a_yard_is_renamed_with_its_place_and_missed_when_that_is_deleted(qtbot, window):
    window.document.load(PARKED)
    places = table_of(window, "places")
    assert places.rows.index(3, 0).data() == "Yard"
    type_in(qtbot, places, 3, "id", "Shed")
    moved = replace(PARKED.trucks[0], start_place="Shed", end_place="Shed")
    assert window.document.instance.trucks == (moved, PARKED.trucks[1])
    places.selectRow(3)
    qtbot.keyClick(places, Qt.Key.Key_Delete)
    assert [problem.field for problem in window.document.problems] == ["start_place", "end_place"]


def test_a_fleet_is_pasted_with_its_rounds_and_yards(qtbot, window):
    window.document.load(replace(PARKED, trucks=DAY.trucks))
    table = table_of(window, "trucks")
    click(qtbot, table, cell(table, 0, "id"))
    text = "Truck|Trips|Yard|End\nT1|2|Barn|Barn\nT2||dock|one way\n"
    QApplication.clipboard().setText(text.replace("|", "\t"))
    qtbot.keyClick(table, "V", CTRL)
    assert window.document.instance.trucks == PARKED.trucks


def test_whole_trucks_are_copied_to_a_day_that_hides_their_yards(qtbot, window):
    window.document.load(PARKED)
    table = table_of(window, "trucks")
    table.selectAll()
    qtbot.keyClick(table, "C", CTRL)
    window.document.load(replace(PARKED, trucks=()))
    qtbot.keyClick(table, "V", CTRL)
    assert window.document.instance.trucks == PARKED.trucks


def test_only_a_new_site_is_asked_whether_its_trucks_reload(qtbot, window):
    window.commands["site"].trigger()
    settle(qtbot, window)
    wizard = window.findChild(SiteWizard)
    qtbot.keyClicks(wizard.dock.position, "52.624, -1.401\r")
    qtbot.mouseClick(wizard.next, LEFT)
    QApplication.clipboard().setText("Vehicle\tPallets\nRigid\t18\nVan\t6\n")
    qtbot.keyClick(wizard.panels["trucks"].table, "V", CTRL)
    answer = wizard.reloading.answer
    assert answer.isVisible() and answer.currentText().startswith("No")
    for _ in range(2):
        qtbot.keyClick(answer, Qt.Key.Key_Down)
    type_in(qtbot, wizard.panels["trucks"].table, 0, "max_rounds", "2")
    assert answer.currentIndex() == -1
    qtbot.mouseClick(wizard.save, LEFT)
    settle(qtbot, window)
    assert [truck.max_rounds for truck in read_site().trucks] == [2, 3]
    assert window.document.instance.trucks == read_site().trucks
    window.commands["site"].trigger()
    settle(qtbot, window)
    assert next(w for w in window.findChildren(SiteWizard) if w.isVisible()).reloading is None


def test_a_day_with_rounds_is_generated(qtbot, window):
    dialog = GeneratorDialog(window, window.tasks)
    dialog.open()
    qtbot.keyClick(dialog.rounds, Qt.Key.Key_Up)
    qtbot.mouseClick(dialog.generate, LEFT)
    qtbot.waitUntil(lambda: dialog.day is not None)
    assert {truck.max_rounds for truck in dialog.day.trucks} == {2}
