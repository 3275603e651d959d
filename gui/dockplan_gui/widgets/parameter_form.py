"""A form for any method's parameters, made from their declaration."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtWidgets import QAbstractSpinBox, QDoubleSpinBox, QFormLayout, QWidget

from dockplan.facade.solving import ParameterSpec, specs_of
from dockplan.facade.wording import number
from dockplan_gui.widgets.text import PlainLabel, plain_tooltip

DECIMALS = 8


class _ParameterBox(QDoubleSpinBox):
    def __init__(self, spec: ParameterSpec) -> None:
        super().__init__()
        self.spec = spec
        self.setDecimals(0 if spec.whole else DECIMALS)
        self.setRange(spec.low, spec.high)
        if not spec.whole:
            self.setStepType(QAbstractSpinBox.StepType.AdaptiveDecimalStepType)
        self.setKeyboardTracking(False)
        self.setAccessibleName(spec.label)
        span = f"From {number(spec.low, DECIMALS)} to {number(spec.high, DECIMALS)}"
        usual = f"the default is {number(spec.default, DECIMALS)}"
        self.setToolTip(plain_tooltip(f"{spec.help}\n{span}; {usual}."))

    def textFromValue(self, value: float) -> str:
        text, point = super().textFromValue(value), self.locale().decimalPoint()
        return text.rstrip("0").removesuffix(point) if point in text else text


class ParameterForm(QWidget):
    """`values()` is what `solve(parameters=...)` takes."""

    def __init__(self, parameters: Any, values: Mapping[str, float] | None = None) -> None:
        """Show the fields of a parameter dataclass (`Method.parameters`)."""
        super().__init__()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        self.boxes = {spec.name: _ParameterBox(spec) for spec in specs_of(parameters)}
        for box in self.boxes.values():
            label = PlainLabel(box.spec.label)
            label.setToolTip(box.toolTip())
            form.addRow(label, box)
        if not self.boxes:
            form.addRow(PlainLabel("This method has nothing to set.", "muted"))
        self.set_values(values or {})

    def values(self) -> dict[str, float]:
        """The parameters that differ from their defaults."""
        for box in self.boxes.values():
            box.interpretText()
        return {
            name: int(box.value()) if box.spec.whole else box.value()
            for name, box in self.boxes.items()
            if box.value() != round(box.spec.default, DECIMALS)
        }

    def set_values(self, values: Mapping[str, float]) -> None:
        """Parameters that are not named go back to their defaults."""
        for name, box in self.boxes.items():
            box.setValue(values.get(name, box.spec.default))
