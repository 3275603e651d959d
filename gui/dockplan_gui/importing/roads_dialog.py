"""The dialog that gives the day its road distances and times."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from dockplan.facade.day import Instance, Roads
from dockplan.facade.maps import Watch
from dockplan.facade.spreadsheets import ENCODING, Findings, import_roads, load_road_books
from dockplan.facade.wording import count, listing, number
from dockplan_gui.document import Document
from dockplan_gui.importing.choice import Choice
from dockplan_gui.importing.review import ReviewDialog
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.table import ALIGNMENT, DISPLAY, RIGHT, FlatModel, Index
from dockplan_gui.widgets.text import PlainLabel

_MEASURES = {"km": "Distances", "minutes": "Times"}


class _RoadPreview(FlatModel):
    def __init__(self, roads: Roads) -> None:
        super().__init__()
        self._roads = roads

    def shape(self) -> tuple[int, int]:
        return len(self._roads.places), len(self._roads.places)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        return self._roads.places[section][:30] if role == DISPLAY else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return RIGHT if role == ALIGNMENT else None
        if index.row() == index.column():
            return ""
        tables = {"km": self._roads.km, "min": self._roads.minutes}
        leg = {u: float(t[index.row(), index.column()]) for u, t in tables.items() if t is not None}
        if math.inf in leg.values():
            return "no road"
        return ", ".join(f"{number(value, 1)} {unit}" for unit, value in leg.items())


class RoadsDialog(ReviewDialog):
    """Takes one file, or one of distances and one of times."""

    def __init__(
        self, parent: QWidget, document: Document, tasks: TaskRunner, paths: Sequence[Path]
    ) -> None:
        self._names = listing([path.name for path in paths])
        super().__init__(parent, document, tasks, f"Import roads from {self._names}")
        self._paths = paths
        self._day: Instance | None = None
        self._model: _RoadPreview | None = None
        hint = "From the place at the left to the place above."
        self.top.addWidget(PlainLabel(f"{hint} These replace straight-line distances.", "muted"))
        self.top.addStretch()
        self.units = {kind: self._unit_choice(kind, title) for kind, title in _MEASURES.items()}
        self.preview.horizontalHeader().setDefaultSectionSize(150)
        self.refresh()

    def refresh(self) -> None:
        day, paths, findings = self.document.instance, self._paths, Findings(dict(self.answers))

        def work(_: Watch) -> tuple[Instance, Findings]:
            books = load_road_books(paths, findings.answers.get(ENCODING, ""))
            return import_roads(day, books, findings), findings

        self.read(work, self._show)

    def accept(self) -> None:
        if self.import_button.isEnabled() and self._day is not None:
            self.document.apply("Import roads", instance=self._day)
            text = f"Imported the roads from {self._names}."
            if problems := len(self.document.problems):
                text += f" {count(problems, 'problem is', 'problems are')} left to mend."
            self.document.notify(text, "warning" if problems else "good")
            super().accept()

    def _unit_choice(self, kind: str, title: str) -> Choice:
        choice = Choice(f"{title} in the file", {}, 18)
        choice.activated.connect(lambda: self.answer(f"unit:{kind}", choice.currentData()))
        choice.hide()
        self.top.addWidget(choice)
        return choice

    def _show(self, result: tuple[Instance, Findings]) -> None:
        day, findings = result
        for kind, choice in self.units.items():
            if unit := findings.units.get(kind):
                options = {k: f"{_MEASURES[kind]}: {name}" for k, name in unit.options.items()}
                choice.set_options(options)
                choice.show_key(unit.chosen)
            choice.setVisible(unit is not None)
        if day.roads is None or day is self.document.instance:
            self.conclude(findings, "There are no distances to import.", False)
            return
        model = _RoadPreview(day.roads)
        self.preview.setModel(model)
        self._day, self._model = day, model
        what = "Distances" if day.roads.minutes is None else "Distances and driving times"
        text = f"{what} between {count(len(day.roads.places), 'place')}."
        if findings.bad_cells:
            text += " A cell that cannot be read becomes no road."
        self.conclude(findings, text, True)
