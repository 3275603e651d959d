"""What is wrong with the day's values, and which rules the plan breaks."""

from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QStackedWidget, QTableView

from dockplan.model.errors import Problem
from dockplan.model.schedule import Violation
from dockplan_gui.document import Document
from dockplan_gui.editor.fields import field_named
from dockplan_gui.editor.values import message_of
from dockplan_gui.widgets.table import Column, RowsModel, style_table
from dockplan_gui.widgets.text import EmptyState, sentence


@dataclass(frozen=True)
class _Fault:
    where: str
    what: str
    message: str
    cause: Problem | Violation


class ProblemsView(QStackedWidget):
    """A click or Enter leads to the cell, order or truck at fault."""

    problem_chosen = Signal(object)
    count_changed = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        columns: list[Column[_Fault]] = [
            Column("Where", lambda fault: fault.where),
            Column("Field or rule", lambda fault: fault.what),
            Column("What is wrong", lambda fault: fault.message),
        ]
        self.faults = RowsModel(columns, self)
        self.table = QTableView()
        self.table.setModel(self.faults)
        style_table(self.table, "Problems")
        self.table.clicked.connect(self._go_to)
        self.table.activated.connect(self._go_to)
        for column in (0, 1):
            self.table.setColumnWidth(column, 22 * self.fontMetrics().averageCharWidth())
        hint = "Wrong values, and rules that the plan breaks, are listed here as you edit."
        self.addWidget(EmptyState("No problems", hint))
        self.addWidget(self.table)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        evaluation = self._document.evaluation
        faults = [self._of_day(problem) for problem in self._document.problems]
        faults += map(_of_plan, evaluation.violations if evaluation else ())
        self.faults.set_rows(faults)
        self.setCurrentIndex(int(bool(faults)))
        self.count_changed.emit(len(faults))

    def _of_day(self, problem: Problem) -> _Fault:
        field = field_named(problem.section, problem.field)
        what = field.title.replace("\n", " ") if field else problem.field
        message = message_of(problem, self._document.instance)
        return _Fault(sentence(problem.where or "day"), what, sentence(message), problem)

    def _go_to(self, index: QModelIndex) -> None:
        cause, day = self.faults.rows[index.row()].cause, self._document.instance
        if isinstance(cause, Problem):
            self.problem_chosen.emit(cause)
        elif cause.rule == "budget":
            self.problem_chosen.emit(Problem(cause.message, field="budget"))
        elif cause.rule == "doors":
            self.problem_chosen.emit(Problem(cause.message, field="doors", section="dock"))
        elif cause.order in day.order_by_id:
            self._document.select(order=cause.order)
        elif cause.truck in day.truck_by_id:
            self._document.select(truck=cause.truck)


def _of_plan(violation: Violation) -> _Fault:
    where = f"Truck {violation.truck}" if violation.truck else "Plan"
    where = f"Order {violation.order}" if violation.order else where
    return _Fault(where, sentence(violation.rule), violation.message, violation)
