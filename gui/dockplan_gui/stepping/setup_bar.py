"""Which run to step through: the method, its seed, its length and its settings."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QPushButton, QSpinBox, QWidget

from dockplan.facade.day import Instance
from dockplan.facade.solving import method_named
from dockplan.facade.stepping import LOOPS
from dockplan_gui.stepping.session import RunChoice
from dockplan_gui.widgets.dialogs import SETTINGS_BUTTONS, Button, Dialog
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.method_box import MethodBox
from dockplan_gui.widgets.parameter_form import ParameterForm
from dockplan_gui.widgets.text import PlainLabel, named

# For a method that runs by the clock unless it is told otherwise.
USUAL_ITERATIONS = 2000


class SetupBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._parameters: dict[str, dict[str, float]] = {}
        self._iterations: dict[str, int] = {}
        self.method = MethodBox(LOOPS)
        self.seed = _spin_box("Seed", 0, 2**31 - 1)
        self.seed.setToolTip("The same seed gives the same moves here as in Solve")
        self.iterations = _spin_box("Iterations", 1, 1_000_000)
        self.settings = QPushButton("Settings…")
        self.settings.clicked.connect(self._ask_for_settings)
        self.method.currentIndexChanged.connect(self.changed)
        self.iterations.valueChanged.connect(self._choose_iterations)
        self.seed.valueChanged.connect(self.changed)
        fields = self.method, self.seed, self.iterations
        parts = (row(PlainLabel(field.accessibleName(), "muted"), field, 6) for field in fields)
        self.setLayout(row(*parts, self.settings, margins=0))

    def choice_for(self, instance: Instance) -> RunChoice:
        """The iterations are the method's own for this day, until the user sets them."""
        name = self.method.currentText()
        method = method_named(name)
        usual = method.default_limits(instance).iterations or USUAL_ITERATIONS
        with QSignalBlocker(self.iterations):
            self.iterations.setValue(self._iterations.get(name, usual))
        self.method.setToolTip(f"{method.title}. {method.summary}")
        parameters = self._parameters.get(name, {})
        title = f"Settings ({len(parameters)} changed)…" if parameters else "Settings…"
        self.settings.setText(title)
        return RunChoice(name, self.seed.value(), self.iterations.value(), parameters)

    def _choose_iterations(self, iterations: int) -> None:
        self._iterations[self.method.currentText()] = iterations
        self.changed.emit()

    def _ask_for_settings(self) -> None:
        name = self.method.currentText()
        method = method_named(name)
        form = ParameterForm(method.parameters, self._parameters.get(name))
        dialog = Dialog(self, f"Settings of {name}", SETTINGS_BUTTONS)
        about = PlainLabel(method.summary, "muted", wrap=True)
        dialog.setLayout(column(about, form, dialog.buttons))

        def take() -> None:
            self._parameters[name] = form.values()
            self.changed.emit()

        dialog.buttons.button(Button.RestoreDefaults).clicked.connect(lambda: form.set_values({}))
        dialog.accepted.connect(take)
        dialog.open()


def _spin_box(name: str, low: int, high: int) -> QSpinBox:
    box = named(QSpinBox(minimum=low, maximum=high), name)
    box.setKeyboardTracking(False)
    box.setMaximumWidth(box.fontMetrics().horizontalAdvance("0" * 12))
    return box
