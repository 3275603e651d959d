"""What if: the open day at other budgets, prices, fleet sizes or numbers of doors."""

import re
from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from dockplan.facade.solving import Limits
from dockplan.facade.studies import (
    LEVERS,
    SWEEP_LIMITS,
    StudyTable,
    Sweep,
    SweepSettings,
    check_values,
    run_sweep,
    summarise,
)
from dockplan.facade.wording import InputError, number
from dockplan_gui.document import Document
from dockplan_gui.studies.charts import SweepChart
from dockplan_gui.studies.fields import choice_box, seconds_box, seed_box
from dockplan_gui.studies.page import Study, StudyPage
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.method_box import MethodBox
from dockplan_gui.widgets.text import PlainLabel

_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
VALUE_HINTS = {
    "budget": "Amounts, with spaces between them.",
    "buy-price": "Factors on today's prices: 1.1 is 10% dearer.",
    "sell-price": "Factors on today's prices: 1.1 is 10% dearer.",
    "trucks": "Trucks go from the end of the list. Further ones are copies of the list in turn.",
    "doors": "Inbound and outbound doors count together, and keep near to today's proportion.",
}


class WhatIfPage(StudyPage[Sweep]):
    """Its results belong to the open file, and go when another is opened."""

    noun = "what-if"
    question = "What would more budget, other prices, or another truck or door earn?"
    hint = "Choose what to vary and press Run. Then click any point to open its plan."

    open_requested = Signal(object, object)

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__(document, tasks)
        self._suggested = ""
        self._build_form()
        self.results.table.activated.connect(self._open_row)
        how = PlainLabel("Click a point, or press Enter on a row, to open its plan.", "muted")
        self.results.footer.insertWidget(0, how)
        document.loaded.connect(self._start_afresh)
        self._suggest_values()

    def study(self) -> Study[Sweep]:
        vary, values = self.vary.currentData(), parse_values(self.values.toPlainText())
        check_values(LEVERS[vary], values)
        method, limits = self.method.currentData(), Limits(self.seconds.value())
        day, seed = self.rules_for_run()(self.valid_day()), self.seed.value()
        settings = SweepSettings(day, vary, values, method, limits, seed, self.document.plan)
        return partial(run_sweep, settings)

    @staticmethod
    def digest(findings: Sweep) -> tuple[str, StudyTable]:
        return summarise(findings), findings.table()

    def build_charts(self) -> list[tuple[QWidget, int]]:
        self.profit_chart = SweepChart("Profit", colour=0)
        self.served_chart = SweepChart("Orders served", colour=2, whole=True)
        for chart in (self.profit_chart, self.served_chart):
            chart.picked.connect(self._open_point)
        return [(self.profit_chart, 1), (self.served_chart, 1)]

    def draw(self, findings: Sweep) -> None:
        lever, planned = LEVERS[findings.settings.vary], findings.planned
        axis = lever.axis, findings.settings.values, lever.today(findings.settings.instance)
        self.profit_chart.show_points([(value, plan.profit) for value, plan in planned], *axis)
        self.served_chart.show_points([(value, len(plan.served)) for value, plan in planned], *axis)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.findings is None and self.values.toPlainText() == self._suggested:
            self._suggest_values()

    def _build_form(self) -> None:
        levers = ((lever.title, name) for name, lever in LEVERS.items())
        self.vary = self.add_field("Vary", choice_box(levers))
        self.vary.currentIndexChanged.connect(self._suggest_values)
        self.values = self.add_field("Values", QPlainTextEdit(tabChangesFocus=True))
        self.values.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self._values_hint = PlainLabel(role="muted", wrap=True)
        self.form.addRow("", self._values_hint)
        self.method = self.add_field("Method", MethodBox())
        self.seconds = self.add_field("Time a point", seconds_box(SWEEP_LIMITS.seconds))
        self.seed = self.add_field("Seed", seed_box())

    def _start_afresh(self) -> None:
        self.forget()
        self._suggest_values()

    def _suggest_values(self) -> None:
        vary = self.vary.currentData()
        values = () if self.document.problems else LEVERS[vary].suggest(self.document.instance)
        self._suggested = "  ".join(number(value, 6).replace(",", "") for value in values)
        self.values.setPlainText(self._suggested)
        self._values_hint.setText(VALUE_HINTS[vary])

    def _open_row(self, index: QModelIndex) -> None:
        if self.findings:
            self._open_point(self.findings.listed()[index.row()].value)

    def _open_point(self, value: float) -> None:
        if self.findings is None:
            return
        point = min(self.findings.points, key=lambda point: abs(point.value - value))
        if point.best is None:
            self.results.notice.say(point.failure, "warning")
            return
        self.open_requested.emit(point.instance, point.best.plan)
        axis = LEVERS[self.findings.settings.vary].axis
        self.document.notify(
            f"What if: {axis.lower()} {number(point.value)}. The day was changed to match this "
            "plan; Undo brings yours back."
        )


def parse_values(text: str) -> tuple[float, ...]:
    """Figures apart by spaces or semicolons. In such a list a comma within a figure marks
    thousands or decimals; in a list without them, it parts the figures."""
    words = [word for word in re.split(r",?[\s;]+", text.strip().strip(",")) if word]
    if len(words) == 1 and not re.fullmatch(r"\d{1,3}(,000)+", words[0]):
        words = words[0].split(",")
    return tuple(_figure(word) for word in words)


def _figure(word: str) -> float:
    try:
        return float(word.replace(",", "" if _THOUSANDS.fullmatch(word) else "."))
    except ValueError:
        raise InputError(f'Values: "{word}" is not a number.') from None
