"""Asks from what time to plan again, and what has happened to the trucks."""

import math
from datetime import datetime

from PySide6.QtWidgets import QComboBox, QFormLayout, QPushButton, QSpinBox, QWidget

from dockplan.facade.day import Field, Instance
from dockplan.facade.plan import Evaluation, Incident
from dockplan.facade.wording import MINUTES_A_DAY, clock, listing
from dockplan_gui.document import Document
from dockplan_gui.editor.cell_editor import CheckedLine
from dockplan_gui.editor.values import read_text
from dockplan_gui.widgets import layouts
from dockplan_gui.widgets.dialogs import Button, Dialog
from dockplan_gui.widgets.text import PlainLabel, named

_NOW = Field("time", "Plan again from", key="now", needed=True)
_MOST_INCIDENTS = 8


class IncidentRow(QWidget):
    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self.truck, self.what = named(QComboBox(), "Truck"), named(QComboBox(), "What happened")
        narrow = QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        self.truck.setSizeAdjustPolicy(narrow)
        self.truck.addItem("No truck")
        for truck in instance.trucks:
            label = f"{truck.id} ({truck.driver})" if truck.driver else truck.id
            self.truck.addItem(label, truck.id)
        self.what.addItems(["is held up for", "is out of service"])
        self.minutes = named(QSpinBox(minimum=1, maximum=MINUTES_A_DAY, suffix=" min"), "Minutes")
        self.minutes.setValue(30)
        self.setLayout(layouts.row((self.truck, 1), self.what, self.minutes, margins=0))
        for choice in (self.truck, self.what):
            choice.currentIndexChanged.connect(self._enable)
        self._enable()

    def incident(self, now: float) -> Incident | None:
        minutes = float(self.minutes.value()) if self.what.currentIndex() == 0 else None
        truck = self.truck.currentData()
        return Incident(truck, now, minutes) if self.truck.currentIndex() else None

    def _enable(self) -> None:
        self.what.setEnabled(self.truck.currentIndex() > 0)
        self.minutes.setEnabled(self.what.isEnabled() and self.what.currentIndex() == 0)


class NowDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, evaluation: Evaluation) -> None:
        super().__init__(parent, "Re-plan from a time of day", Button.Cancel)
        self._day, self._earliest = document.instance, (document.plan and document.plan.now) or 0.0
        self.time = CheckedLine(_NOW, self._complaint_about)
        self.time.setText(clock(max(self._earliest, _likely_now(evaluation))))
        self.time.selectAll()
        self._complaint = PlainLabel(role="error", wrap=True)
        self.time.complained.connect(self._complain)
        self.rows: list[IncidentRow] = []
        self._incidents = layouts.column()
        self.another = QPushButton("Another truck", autoDefault=False)
        self.another.clicked.connect(self._add_row)
        self._add_row()
        self._lay_out(_about_orders(self._day, evaluation))

    @property
    def now(self) -> float:
        return float(read_text(_NOW, self.time.text()))

    @property
    def incidents(self) -> list[Incident]:
        return [incident for row in self.rows if (incident := row.incident(self.now))]

    def _add_row(self) -> None:
        self.rows.append(row := IncidentRow(self._day))
        self._incidents.addWidget(row)
        self.another.setEnabled(len(self.rows) < _MOST_INCIDENTS)

    def _complaint_about(self, text: str) -> str:
        if (now := read_text(_NOW, text)) >= self._earliest:
            return ""
        if now >= 0:
            return f"This plan was made at {clock(self._earliest)}; the time cannot go back."
        return "Write a time such as 10:30, or 1:30 (+1) after midnight."

    def _complain(self, complaint: str) -> None:
        self._complaint.setText(complaint)
        self._complaint.setVisible(bool(complaint))
        self.go.setEnabled(not complaint)

    def _lay_out(self, about_orders: str) -> None:
        self.go = self.add_main_button("&Re-plan")
        form = QFormLayout(self)
        form.setContentsMargins(16, 14, 16, 14)
        form.setVerticalSpacing(10)
        promise = "What has begun by then stays. You will see the changes before you accept them."
        form.addRow(PlainLabel(promise, "muted", wrap=True))
        form.addRow("&From", self.time)
        form.addRow(self._complaint)
        form.addRow("Orders", PlainLabel(about_orders, wrap=True))
        form.addRow("Trucks", self._incidents)
        form.addRow("", layouts.row(self.another, layouts.STRETCH))
        form.addRow(self.buttons)
        self._complaint.hide()
        self.setMinimumWidth(580)


def _likely_now(evaluation: Evaluation) -> float:
    """Read the clock, which after midnight may still be in the plan's day."""
    now = datetime.now()
    minutes = 60.0 * now.hour + now.minute
    is_night_shift = any(minutes + MINUTES_A_DAY < day.end < math.inf for day in evaluation.trucks)
    return minutes + MINUTES_A_DAY * is_night_shift


def _about_orders(day: Instance, evaluation: Evaluation) -> str:
    cancelled = [o.id for o in day.orders if o.excluded and o.id in evaluation.served]
    planned = evaluation.served | {goods.order for goods in evaluation.stranded}
    waiting = [o.id for o in day.orders if not o.excluded and o.id not in planned]
    lines = [f"Cancelled: {listing(cancelled)}."] if cancelled else []
    lines += [f"Not in the plan yet: {listing(waiting[::-1])}."] if waiting else []
    advice = "Add a late order to the table first, and tick Excluded for a cancelled one."
    return "\n".join([*lines, advice])
