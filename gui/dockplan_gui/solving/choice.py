"""The two boxes that say how to solve, and for how long."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QInputDialog, QWidget

from dockplan.facade.solving import DEFAULT_METHOD, METHODS, method_named, specs_of
from dockplan.facade.wording import number
from dockplan_gui import settings
from dockplan_gui.solving.options_dialog import OptionsDialog
from dockplan_gui.solving.run import RunSettings
from dockplan_gui.widgets.layouts import row
from dockplan_gui.widgets.method_box import MethodBox
from dockplan_gui.widgets.text import PlainLabel, named

USUAL_SECONDS = (1.0, 3.0, 10.0, 30.0, 60.0, 300.0)
LONGEST_SECONDS = 86_400.0
BY_ITERATIONS, OTHER = 0.0, -1.0


def _duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds % 60 else f"{number(seconds / 60)} min"


class MethodChoice(QWidget):
    """Offers the method and the time, and remembers them and each method's parameters."""

    def __init__(self) -> None:
        super().__init__()
        self._run = RunSettings()
        self.method = MethodBox()
        self.time = named(QComboBox(maxVisibleItems=20), "Time to search")
        self.time.setToolTip("How long to search")
        for seconds in USUAL_SECONDS:
            self.time.addItem(_duration(seconds), seconds)
        self.time.addItem("Full run", BY_ITERATIONS)
        full = "The iterations in Method settings, or else the method's own length"
        self.time.setItemData(self.time.count() - 1, full, Qt.ItemDataRole.ToolTipRole)
        self.time.addItem("Other…", OTHER)
        label = PlainLabel("Method", "muted")
        self.setLayout(row(label, self.method, self.time, margins=0, spacing=4))
        self._show(settings.recall("method", DEFAULT_METHOD), settings.recall("seconds", 10.0))
        self.method.activated.connect(self._chosen)
        self.time.activated.connect(self._chosen)

    def choose(
        self,
        method: str,
        parameters: Mapping[str, float] | None = None,
        *,
        seconds: float | None = None,
    ) -> None:
        self._show(method, (self._run.seconds or BY_ITERATIONS) if seconds is None else seconds)
        kept: dict[str, Any] = settings.recall("parameters", {})
        if parameters is not None:
            kept[method] = dict(parameters)
        settings.remember(method=method, seconds=self.time.currentData(), parameters=kept)

    def run_settings(self) -> RunSettings:
        """Give the settings of a run, less any parameter that the method no longer takes."""
        remembered: dict[str, Any] = settings.recall("parameters", {})
        kept = remembered.get(self._run.method)
        values = {
            spec.name: value
            for spec in specs_of(method_named(self._run.method).parameters)
            if isinstance(kept, dict)
            and isinstance(value := kept.get(spec.name), int | float)
            and spec.low <= value <= spec.high
        }
        return replace(self._run, parameters=values)

    def edit_options(self) -> None:
        dialog = OptionsDialog(self, self.run_settings())
        dialog.accepted.connect(lambda: self._adopt(dialog.chosen()))
        dialog.exec()

    def _adopt(self, run: RunSettings) -> None:
        self._run = run
        self.choose(run.method, run.parameters)

    def _show(self, method: str, seconds: float) -> None:
        method = method if method in METHODS else DEFAULT_METHOD
        seconds = float(seconds) if 0 <= seconds <= LONGEST_SECONDS else 10.0
        if self.time.findData(seconds) < 0:
            self.time.insertItem(self.time.count() - 2, _duration(seconds), seconds)
        self.method.setCurrentIndex(self.method.findData(method))
        self.time.setCurrentIndex(self.time.findData(seconds))
        self._run = replace(self._run, method=method, seconds=seconds or None)

    def _chosen(self) -> None:
        seconds = self.time.currentData()
        if seconds == OTHER:
            typed, agreed = QInputDialog.getDouble(
                self, "Time to search", "Seconds", self._run.seconds or 10, 0.1, LONGEST_SECONDS
            )
            seconds = typed if agreed else None
        self.choose(self.method.currentData(), seconds=seconds)
