"""The small inputs of the studies' forms."""

from collections.abc import Iterable

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QSpinBox, QWidget

from dockplan.facade.wording import number
from dockplan_gui.widgets.layouts import row
from dockplan_gui.widgets.text import PlainLabel, Widget, named

MOST_SEED = 2**31 - 1
MOST_SECONDS = 86_400


class NumberBox(QDoubleSpinBox):
    """Writes figures as the rest of the window does, without needless zeros."""

    def __init__(self, value: float, low: float, high: float, decimals: int = 2) -> None:
        super().__init__()
        self.setLocale(QLocale.c())
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setValue(value)
        self.setStepType(QDoubleSpinBox.StepType.AdaptiveDecimalStepType)

    def textFromValue(self, value: float) -> str:
        return number(value, self.decimals()).replace(",", "")


class RangeField(QWidget):
    """From one figure to another."""

    def __init__(
        self, name: str, ends: tuple[float, float], low: float, high: float, decimals: int = 2
    ) -> None:
        super().__init__()
        self.low, self.high = (NumberBox(end, low, high, decimals) for end in ends)
        self.low.setAccessibleName(f"{name}, from")
        self.high.setAccessibleName(f"{name}, to")
        for box in (self.low, self.high):
            # A box asks for room for its largest figure, which a narrow form has not got.
            box.setMinimumWidth(1)
        self.setFocusProxy(self.low)
        self.setLayout(row((self.low, 1), PlainLabel("to", "muted"), (self.high, 1), margins=0))

    def value(self) -> tuple[float, float]:
        return self.low.value(), self.high.value()


def add_field(form: QFormLayout, label: str, field: Widget) -> Widget:
    """Add a labelled row to the form, and return its field."""
    form.addRow(label, named(field, label))
    return field


def whole_box(value: int, low: int, high: int, suffix: str = "") -> QSpinBox:
    return QSpinBox(minimum=low, maximum=high, suffix=suffix, value=value)


def tick_box(text: str, ticked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(ticked)
    return box


def seed_box() -> QSpinBox:
    return whole_box(0, 0, MOST_SEED)


def seconds_box(value: float | None) -> NumberBox:
    box = NumberBox(value or 1, 0.01, MOST_SECONDS)
    box.setSuffix(" s")
    return box


def choice_box(choices: Iterable[tuple[str, object]]) -> QComboBox:
    """Each choice is its text and its data. A long text does not widen the form."""
    box = QComboBox(minimumContentsLength=12)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    for text, data in choices:
        box.addItem(text, data)
    return box
