"""Addresses and roads in the window."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

import dockplan
from dockplan import Place, Plan, Route
from dockplan.files.json_instance import write_instance
from dockplan.maps import extract as extracts
from dockplan_gui.importing.orders_dialog import ImportDialog
from dockplan_gui.site.locator import Locator
from dockplan_gui.site.store import read_site, site_path
from dockplan_gui.views.map.ground.towns import towns_in_sight
from support.maps import day_at, place, two_towns
from support.sheets import saved
from support.window import CTRL, LEFT, PATIENCE, cell, choose_file, click, settle, type_in

DAY = day_at(place("Dock", 0, 1), place("Far", 6, 1))
TOWNS = day_at(Place("Dock", lat=52.64, lon=-1.13), Place("Shop", lat=52.4, lon=-1.5))


@pytest.fixture
def extract(tmp_path, monkeypatch):
    monkeypatch.setattr(extracts, "_open", {})
    return two_towns().saved(tmp_path)


def places_table(window):
    editor = window.workspaces.plan.editor
    editor.setCurrentIndex(2)
    return editor.panels["places"].table


def choose_map(qtbot, window, monkeypatch, file):
    window.workspaces.plan.editor.setCurrentIndex(4)
    choose_file(monkeypatch, file)
    qtbot.mouseClick(window.map_bar.choose, LEFT)


def km_to(window, name):
    roads = window.document.instance.roads
    return round(roads.km[roads.row_of["Dock"], roads.row_of[name]], 1)


def test_the_road_table_follows_the_map_an_edit_and_undo(qtbot, window, monkeypatch, extract):
    window.document.load(DAY)
    choose_map(qtbot, window, monkeypatch, extract)
    settle(qtbot, window)
    assert (km_to(window, "Far"), window.document.problems) == (8, ())
    nearer = place("Far", 2, 0)
    type_in(qtbot, places_table(window), 1, "lat", f"{nearer.lat:.5f}, {nearer.lon:.5f}")
    settle(qtbot, window)
    assert km_to(window, "Far") == 3
    window.commands["undo"].trigger()
    assert km_to(window, "Far") == 8
    window.commands["undo"].trigger()
    assert window.document.instance == DAY


def test_a_place_off_the_map_is_named_and_blocks_solving(qtbot, window, extract):
    window.document.load(day_at(place("Dock", 0, 1), place("Far", 60, 1), map=str(extract)))
    settle(qtbot, window)
    assert "Far" in window.notice.text
    assert [p.message[:20] for p in window.document.problems] == ["lies outside the map"]
    assert not window.commands["solve"].isEnabled()


def test_preparing_can_be_stopped_and_taken_up_again(qtbot, window, monkeypatch, extract):
    go_on, prepared = threading.Event(), extracts._prepared

    def slowly(path, watch):
        while not go_on.wait(0.01):
            watch.done(0.3)
        return prepared(path, watch)

    monkeypatch.setattr(extracts, "_prepared", slowly)
    window.document.load(DAY)
    choose_map(qtbot, window, monkeypatch, extract)
    qtbot.waitUntil(window.map_progress.isVisible, timeout=PATIENCE)
    qtbot.mouseClick(window.map_progress.stop, LEFT)
    settle(qtbot, window)
    assert (window.map_progress.isVisible(), window.document.instance.roads) == (False, None)
    go_on.set()
    qtbot.mouseClick(window.map_bar.again, LEFT)
    settle(qtbot, window)
    assert km_to(window, "Far") == 8


def test_a_wrong_file_is_said_and_a_whole_day_needs_none(qtbot, window, monkeypatch, extract):
    whole = replace(dockplan.with_map(DAY, extract), map=str(extract.with_name("gone.osm")))
    window.document.load(whole)
    settle(qtbot, window)
    assert (window.notice.text, window.commands["solve"].isEnabled()) == ("", True)
    choose_map(qtbot, window, monkeypatch, saved(extract.parent, "a,b\n1,2"))
    settle(qtbot, window)
    assert "The map cannot be used" in window.notice.text


def test_a_doubtful_address_is_reviewed_and_the_site_remembers(qtbot, window, monkeypatch, extract):
    site = replace(DAY, places=DAY.places[:1], orders=(), map=str(extract))
    site_path().parent.mkdir(exist_ok=True)
    write_instance(site_path(), site)
    window.document.load(site)
    text = "Order,Pallets,Sell price,Customer,Customer address\nA,1,90,School,Schulweg 5"
    choose_file(monkeypatch, saved(extract.parent, text))
    window.commands["import_orders"].trigger()
    dialog = window.findChild(ImportDialog)
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=PATIENCE)
    qtbot.mouseClick(dialog.import_button, LEFT)
    settle(qtbot, window)
    assert km_to(window, "School") <= 1
    qtbot.mouseClick(window.notice.action_button, LEFT)
    locator = window.findChild(Locator)
    settle(qtbot, window)
    assert "2 places fit" in locator.about.text()
    qtbot.keyClicks(locator.search, ", Neustadt")
    qtbot.waitUntil(locator.use.isEnabled, timeout=PATIENCE)
    qtbot.keyClick(locator.search, Qt.Key.Key_Return)
    settle(qtbot, window)
    school = window.document.instance.place_by_id["School"]
    assert (km_to(window, "School") >= 7, school.doubt) == (True, "")
    assert read_site().place_by_id["School"] == school


def test_tours_are_drawn_along_the_roads(qtbot, window, extract):
    window.document.load(replace(DAY, map=str(extract)), Plan((Route("T1", ("Far",), ("Far",)),)))
    settle(qtbot, window)
    view = window.workspaces.plan.map
    qtbot.waitUntil(lambda: view.frame.scene.plan is not None)
    frame, on_the_road = view.frame, place("", 3, 0)
    point = frame.scene.sites.projection.to_plane(*np.array([on_the_road.position]).T)
    assert frame.leg_at(complex(frame.viewport.to_pixels(point)[0]), frame.legs) is not None
    assert frame.leg_at(complex(frame.place_pixels.mean()), frame.legs) is None


def test_a_new_place_is_found_by_its_town(qtbot, window):
    window.document.load(TOWNS)
    table = places_table(window)
    qtbot.keyClick(table, Qt.Key.Key_Return, CTRL)
    type_in(qtbot, table, 2, "id", "Hinckley")
    settle(qtbot, window)
    assert window.document.instance.places[2].position == pytest.approx((-1.37, 52.54), abs=0.02)


def test_a_position_is_pasted_as_one_text(qtbot, window):
    window.document.load(TOWNS)
    table = places_table(window)
    click(qtbot, table, cell(table, 1, "lat"))
    QApplication.clipboard().setText("52.624, -1.401")
    qtbot.keyClick(table, "V", CTRL)
    assert window.document.instance.places[1].position == (-1.401, 52.624)


def test_a_click_puts_the_selected_place_on_the_map(qtbot, window):
    window.document.load(replace(TOWNS, places=(*TOWNS.places, Place("Yard 7"))))
    settle(qtbot, window)
    window.document.select(place="Yard 7")
    view = window.workspaces.plan.map
    middle = complex(view.frame.place_pixels.mean())
    qtbot.mouseClick(view, LEFT, pos=QPoint(round(middle.real), round(middle.imag)))
    assert window.document.instance.places[2].position == pytest.approx((-1.315, 52.52), abs=0.01)


def test_smaller_towns_are_named_as_the_map_zooms_in(window):
    window.document.load(TOWNS)
    view = window.workspaces.plan.map
    view.zoom(1 / 8)
    far = dict(towns_in_sight(view.frame))
    view.zoom(24)
    assert "Birmingham" in far
    assert "Hinckley" in dict(towns_in_sight(view.frame)).keys() - far.keys()
