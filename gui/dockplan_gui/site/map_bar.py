"""Choosing the map, the truck that it is read for, and how far the work on it is."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from dockplan.facade.maps import with_map_chosen
from dockplan.facade.wording import InputError
from dockplan_gui.file_dialogs import ask_sources
from dockplan_gui.site.forms import ShortForm
from dockplan_gui.site.map_follower import MapFollower
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.text import PlainLabel, named, sentence

_EXTRACTS = "OpenStreetMap extracts (*.pbf *.osm *.osm.gz *.osm.bz2);;All files (*)"
_NO_MAP = "With an OpenStreetMap file (.osm.pbf), addresses are found and trucks keep to the roads."


def choose_map(parent: QWidget, follower: MapFollower) -> None:
    document = follower.document
    for path in ask_sources(parent, "Choose a map", _EXTRACTS):
        try:
            document.apply("Choose the map", instance=with_map_chosen(document.instance, path))
        except InputError as error:
            document.notify(f"{sentence(str(error))}.", "error")
        else:
            follower.try_again()


class MapProgress(QWidget):
    """In sight only while something takes long enough to report."""

    def __init__(self, follower: MapFollower) -> None:
        super().__init__()
        self._follower = follower
        self.label = PlainLabel()
        self.bar = named(QProgressBar(maximum=1000, textVisible=False), "Progress on the map")
        self.stop = QPushButton("Stop", autoDefault=False)
        self.stop.clicked.connect(follower.stop)
        self.setLayout(row(self.label, (self.bar, 1), self.stop, margins=(8, 0, 4, 0)))
        follower.status_changed.connect(self._show)
        self.hide()

    def _show(self) -> None:
        follower = self._follower
        self.setVisible(follower.is_busy and follower.share > 0)
        self.label.setText(f"{follower.doing or 'Preparing the map'}…")
        self.bar.setValue(round(1000 * follower.share))


class MapBar(QWidget):
    def __init__(self, follower: MapFollower) -> None:
        super().__init__()
        self._follower, document = follower, follower.document
        self.label = PlainLabel(wrap=True)
        self.choose = QPushButton(autoDefault=False)
        self.choose.clicked.connect(lambda: choose_map(self, follower))
        self.again = QPushButton("Try again", autoDefault=False)
        self.again.clicked.connect(follower.try_again)
        self.remove = QPushButton("Remove", autoDefault=False)
        self.remove.setToolTip("Stop using the map. The road table stays as it is.")
        self.remove.clicked.connect(self._remove)
        self.truck = ShortForm(document, "The truck", ["truck_height", "truck_weight"])
        buttons = self.again, self.choose, self.remove
        top = row((self.label, 1), *buttons, margins=(12, 8, 6, 0), spacing=6)
        self.setLayout(column(top, self.truck, margins=0, spacing=0))
        follower.status_changed.connect(self._show)
        self._show()

    def _remove(self) -> None:
        document = self._follower.document
        day = replace(document.instance, map="", truck_height=None, truck_weight=None)
        document.apply("Remove the map", instance=day)

    def _show(self) -> None:
        file, trouble = self._follower.document.instance.map, self._follower.trouble
        self.label.setText(trouble or (f"Map: {Path(file).name}" if file else _NO_MAP))
        self.label.set_role("warning" if trouble else "" if file else "muted")
        self.choose.setText("Other map…" if file else "Choose a map…")
        self.again.setVisible(bool(trouble))
        for part in (self.remove, self.truck):
            part.setVisible(bool(file))
