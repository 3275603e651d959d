"""One site, and a new list each morning."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel

from dockplan import Place, Plan, Route, Truck
from dockplan.files.days import read_day
from dockplan.files.json_instance import write_instance
from dockplan.model.site import date_after
from dockplan_gui import settings
from dockplan_gui.importing.orders_dialog import ImportDialog
from dockplan_gui.site.store import read_site, site_path
from dockplan_gui.site.wizard import SiteWizard
from support.sheets import KNOWN, LIST, ORDERS, PLACES, SHORT, SITE, saved
from support.window import CTRL, LEFT, PATIENCE, answer, choose_file, settle, type_in
from support.wording import says

NAMES_ONLY = f"{SHORT}\nT1,6,190,Lübben,Halle\nT2,4,190,Jüterbog,Görlitz\n"


@pytest.fixture
def site(home):
    home.mkdir(exist_ok=True)
    write_instance(site_path(), SITE)


@pytest.fixture
def suggested(monkeypatch, tmp_path):
    """Takes the name that each Save dialog suggests, and lists them."""
    names = []
    settings.remember(folder=str(tmp_path))

    def take(_parent, _title, name, _kinds):
        names.append(Path(name))
        return name, ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", take)
    return names


def import_list(qtbot, window, monkeypatch, file):
    """Three actions: the key, the file and the button."""
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(file), ""))
    qtbot.keyClick(window, "I", CTRL)
    dialog = next(d for d in window.findChildren(ImportDialog) if d.isVisible())
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=PATIENCE)
    qtbot.mouseClick(dialog.import_button, LEFT)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    settle(qtbot, window)


def started(qtbot, open_window):
    window = open_window()
    window.start()
    window.warm_up.stop()
    settle(qtbot, window)
    return window


def test_the_first_start_leads_through_setting_up_to_a_first_day(qtbot, open_window):
    window = started(qtbot, open_window)
    qtbot.mouseClick(window.welcome.set_up, LEFT)
    wizard = window.findChild(SiteWizard)
    qtbot.keyClicks(wizard.dock.name, "Depot\r")
    qtbot.mouseClick(wizard.save, LEFT)
    qtbot.waitUntil(lambda: "needs a position" in wizard.notice.text)
    qtbot.keyClicks(wizard.dock.position, "52.624, -1.401\r")
    qtbot.mouseClick(wizard.save, LEFT)
    assert wizard.steps.currentIndex() == 1 and says(wizard.notice.text, "no truck")
    QApplication.clipboard().setText("Vehicle\tPallets\tDriver\nRigid\t18\tEarly shift\nVan\t6\t\n")
    qtbot.keyClick(wizard.panels["trucks"].table, "V", CTRL)
    qtbot.mouseClick(wizard.save, LEFT)
    settle(qtbot, window)
    day = window.document.instance
    assert [(t.id, t.capacity, t.driver) for t in day.trucks] == [
        ("Rigid", 18, "Early shift"),
        ("Van", 6, ""),
    ]
    assert day.places == (Place("Depot", lat=52.624, lon=-1.401),) == read_site().places
    assert (day.name, day.orders) == (f"Depot {date.today()}", ())
    assert window.welcome.isHidden() and not started(qtbot, open_window).welcome.isVisible()


def test_the_docks_form_stays_still_whatever_is_said_of_its_position(qtbot, window):
    window.commands["site"].trigger()
    settle(qtbot, window)
    labels = window.findChild(SiteWizard).dock.findChildren(QLabel)
    remark = next(label for label in labels if label.text().startswith("Streets are found"))
    where = [label.pos() for label in labels]
    for words in (1, 30):
        remark.setText("word " * words)
        qtbot.wait(20)
        assert [label.pos() for label in labels] == where


def test_a_site_can_have_inbound_and_outbound_doors(qtbot, window, site):
    window.commands["site"].trigger()
    settle(qtbot, window)
    wizard = window.findChild(SiteWizard)
    qtbot.keyClicks(wizard.dock.lines["dock.inbound_doors"], "1\r")
    qtbot.keyClicks(wizard.dock.lines["dock.outbound_doors"], "2\r")
    qtbot.mouseClick(wizard.save, LEFT)
    assert (read_site().dock.inbound_doors, read_site().dock.outbound_doors) == (1, 2)


def test_enter_does_not_replace_the_site(qtbot, window, site):
    window.document.load(replace(SITE, trucks=SITE.trucks[:1]))
    QTimer.singleShot(
        50, lambda: qtbot.keyClick(QApplication.activeModalWidget(), Qt.Key.Key_Return)
    )
    window.commands["adopt_site"].trigger()
    assert read_site().trucks == SITE.trucks


def test_a_fleet_is_imported_into_the_site(qtbot, window, site, monkeypatch, tmp_path):
    window.commands["site"].trigger()
    settle(qtbot, window)
    wizard = window.findChild(SiteWizard)
    choose_file(monkeypatch, saved(tmp_path, "Vehicle,Capacity,Count\nVan,6,2\n"))
    qtbot.mouseClick(wizard.import_buttons["trucks"], LEFT)
    dialog = wizard.findChild(ImportDialog)
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=PATIENCE)
    qtbot.mouseClick(dialog.import_button, LEFT)
    qtbot.mouseClick(wizard.save, LEFT)
    assert [truck.id for truck in read_site().trucks] == ["Van 1", "Van 2"]


def test_from_a_cold_start_to_tomorrows_sheets_in_seven_actions(
    qtbot, open_window, site, monkeypatch, tmp_path, suggested
):
    monday = started(qtbot, open_window)
    import_list(qtbot, monday, monkeypatch, saved(tmp_path, LIST))
    qtbot.keyClick(monday, "S", CTRL)
    monday.choice.choose("lns", seconds=0.2)
    monday.close()
    kept = suggested[0].read_bytes()

    window = started(qtbot, open_window)
    assert window.document.path == suggested[0]
    qtbot.keyClick(window, "N", CTRL)  # 1
    settle(qtbot, window)
    import_list(qtbot, window, monkeypatch, saved(tmp_path, NAMES_ONLY))  # 2, 3 and 4
    qtbot.keyClick(window, Qt.Key.Key_F5)  # 5
    qtbot.waitUntil(lambda: window.document.plan is not None, timeout=PATIENCE)
    window.solver.cancel_proof()
    qtbot.keyClick(window, "P", CTRL)  # 6, and 7 in the file dialog
    settle(qtbot, window)

    tomorrow = f"Depot {date.today() + timedelta(days=1)}"
    assert suggested[1].name == f"{tomorrow} sheets.pdf"
    assert suggested[1].read_bytes().startswith(b"%PDF")
    assert window.document.evaluation.served == {"T1", "T2"}
    qtbot.keyClick(window, "S", CTRL)
    settle(qtbot, window)
    assert suggested[2].name == f"{tomorrow}.dockplan" and suggested[0].read_bytes() == kept
    site_path().unlink()
    assert read_day(suggested[2]).instance.places == PLACES


def test_an_import_never_leads_save_to_another_days_file(
    qtbot, window, monkeypatch, tmp_path, suggested
):
    monday = tmp_path / "orders.dockplan"
    write_instance(monday, read_day(saved(tmp_path, LIST), KNOWN).instance)
    kept = monday.read_bytes()
    window.files.open(monday)
    settle(qtbot, window)
    import_list(qtbot, window, monkeypatch, saved(tmp_path, NAMES_ONLY))
    qtbot.keyClick(window, "S", CTRL)
    settle(qtbot, window)
    assert suggested == [tmp_path / "orders (2).dockplan"] and monday.read_bytes() == kept
    window.document.undo_stack.undo()
    assert window.document.path == monday
    window.document.undo_stack.redo()
    assert window.document.path == suggested[0]


def test_a_list_with_a_date_gives_the_day_that_date(
    qtbot, open_window, site, monkeypatch, tmp_path
):
    write_instance(site_path(), KNOWN)
    window = started(qtbot, open_window)
    import_list(
        qtbot, window, monkeypatch, saved(tmp_path, f"{SHORT},Date\nA,1,9,Lübben,Halle,2031-03-04")
    )
    assert (window.document.instance.date, window.document.instance.name) == (
        "2031-03-04",
        "Depot 2031-03-04",
    )


def test_the_address_book_takes_corrections_but_not_slips_or_other_sites(
    qtbot, open_window, site, monkeypatch, tmp_path
):
    window = started(qtbot, open_window)
    import_list(qtbot, window, monkeypatch, saved(tmp_path, LIST))
    editor = window.workspaces.plan.editor
    editor.setCurrentWidget(editor.panels["places"])
    type_in(qtbot, editor.panels["places"].table, 1, "lat", "51.95")
    type_in(qtbot, editor.panels["places"].table, 2, "lat", "951")
    settle(qtbot, window)
    assert read_site().places == (PLACES[0], replace(PLACES[1], lat=51.95), *PLACES[2:])
    window.document.undo_stack.setIndex(0)
    settle(qtbot, window)
    assert read_site().places == SITE.places
    window.document.load(replace(SITE, places=(Place("Depot", lat=48.0, lon=11.0),)))
    import_list(qtbot, window, monkeypatch, saved(tmp_path, LIST))
    assert read_site().places == SITE.places


def test_next_day_asks_before_it_drops_work(qtbot, window, site, monkeypatch):
    window.document.apply("Edit", instance=KNOWN)
    asked = answer(monkeypatch, "Cancel")
    qtbot.keyClick(window, "N", CTRL)
    settle(qtbot, window)
    assert asked and window.document.instance == KNOWN


def test_the_next_date_is_never_in_the_past():
    today = date(2027, 3, 15)
    after = [
        str(date_after(last, today)) for last in ("2027-03-12", "2027-03-15", "", "9999-12-31")
    ]
    assert after == ["2027-03-15", "2027-03-16", "2027-03-15", "2027-03-15"]


def test_what_was_not_served_is_carried_over_and_joined_by_the_next_list(
    qtbot, window, site, monkeypatch, tmp_path
):
    served, left = ORDERS
    pinned = replace(left, pickup=replace(left.pickup, truck="Hired"))
    cancelled = replace(served, id="009", excluded=True)
    orders = served, pinned, replace(served, id="T1"), cancelled
    monday = replace(KNOWN, trucks=(Truck("Hired", 33),), orders=orders)
    window.document.load(monday, Plan((Route("Hired", ("007",), ("007",)),)))
    qtbot.keyClick(window, "N", CTRL)
    settle(qtbot, window)
    assert says(window.notice.action_button.text(), "Carry over", "2 orders")
    qtbot.mouseClick(window.notice.action_button, LEFT)
    assert window.document.instance.orders == (left, orders[2]) and not window.document.problems
    assert not window.commands["carry_over"].isEnabled()

    import_list(qtbot, window, monkeypatch, saved(tmp_path, NAMES_ONLY))
    day = window.document.instance
    assert [(order.id, order.quantity) for order in day.orders] == [
        ("008", 7.5),
        ("T1", 6),
        ("T2", 4),
    ]
    assert day.date == str(date.today())


def test_the_offer_to_carry_over_outlasts_a_change_of_the_site(qtbot, window, site):
    window.document.load(replace(KNOWN, orders=ORDERS), Plan((Route("Big", ("007",), ("007",)),)))
    qtbot.keyClick(window, "N", CTRL)
    settle(qtbot, window)
    window.commands["site"].trigger()
    settle(qtbot, window)
    qtbot.mouseClick(window.findChild(SiteWizard).save, LEFT)
    settle(qtbot, window)
    assert says(window.notice.action_button.text(), "Carry over", "1 order")
