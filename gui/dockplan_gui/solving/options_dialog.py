"""A method's parameters, and the seed, threads and iterations of its runs."""

from dataclasses import replace

from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

from dockplan.facade.solving import available_cores, method_named
from dockplan_gui.solving.run import RunSettings
from dockplan_gui.widgets.dialogs import SETTINGS_BUTTONS, Button, Dialog
from dockplan_gui.widgets.layouts import STRETCH, column, row
from dockplan_gui.widgets.parameter_form import ParameterForm
from dockplan_gui.widgets.text import PlainLabel, named

LARGEST_WHOLE = 2**31 - 1


class OptionsDialog(Dialog):
    def __init__(self, parent: QWidget, settings: RunSettings) -> None:
        super().__init__(parent, "Method settings", SETTINGS_BUTTONS)
        self._settings = settings
        method = method_named(settings.method)
        self.form = ParameterForm(method.parameters, settings.parameters)
        self._run_form = QFormLayout()
        self.seed = self._box("Seed", settings.seed, LARGEST_WHOLE, "")
        self.iterations = self._box("Iterations", settings.iterations, LARGEST_WHOLE, "no limit")
        self.threads = self._box("Threads", settings.threads, available_cores(), "all cores")
        self.seed.setToolTip("The same seed, iterations and threads give the same plan")
        self.iterations.setToolTip("A run ends at its time or its iterations, whichever is first")
        self.buttons.button(Button.Ok).setProperty("primary", True)
        self.buttons.button(Button.RestoreDefaults).clicked.connect(self._restore_defaults)
        self._lay_out(settings.method, f"{method.title}. {method.summary}")

    def chosen(self) -> RunSettings:
        return replace(
            self._settings,
            parameters=self.form.values(),
            seed=self.seed.value(),
            iterations=self.iterations.value() or None,
            threads=self.threads.value() or None,
        )

    def _box(self, label: str, value: int | None, most: int, zero: str) -> QSpinBox:
        box = named(QSpinBox(maximum=most), label)
        box.setSpecialValueText(zero)
        box.setValue(value or 0)
        self._run_form.addRow(label, box)
        return box

    def _lay_out(self, title: str, summary: str) -> None:
        left = column(PlainLabel("Parameters", "heading"), self.form, STRETCH, spacing=8)
        right = column(PlainLabel("Every run", "heading"), self._run_form, STRETCH, spacing=8)
        heading, about = PlainLabel(title, "heading"), PlainLabel(summary, "muted", wrap=True)
        heading.scale_font(1.25)
        forms = row(left, right, spacing=28)
        self.setLayout(column(heading, about, 8, forms, self.buttons, margins=(16, 14, 16, 14)))

    def _restore_defaults(self) -> None:
        self.form.set_values({})
        for box in (self.seed, self.iterations, self.threads):
            box.setValue(0)
