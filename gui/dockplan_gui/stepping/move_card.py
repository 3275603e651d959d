"""A move in words and figures: what it did, what came of it, and what repair changed."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from dockplan.facade.stepping import ScoredPlan, TracedMove
from dockplan.facade.wording import money, number
from dockplan_gui.widgets.layouts import BareScrollArea, column, panel, row
from dockplan_gui.widgets.text import PlainLabel

_SPENT = "    money spent"
_SPENT_TIP = (
    "Early in a cycle lns charges for all the money that it spends,\n"
    "so that the choice of orders keeps moving. The charge fades as it cools."
)
_PENALTIES_TIP = (
    "What the search charges for the lines below. On a full fleet lns also\n"
    "charges for room on the trucks, early in a cycle."
)
_FIGURES: dict[str, Callable[[ScoredPlan], str]] = {
    "Profit": lambda solution: money(solution.profit),
    "Penalties": lambda solution: money(solution.penalties),
    _SPENT: lambda solution: number(solution.spent or 0, 2),
    "    minutes late": lambda solution: number(solution.lateness, 1),
    "    over capacity": lambda solution: number(solution.overload),
    "    over budget": lambda solution: number(solution.overspend, 2),
    "Fitness": lambda solution: money(solution.fitness),
}


class MoveCard(BareScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("This move")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.shows_alone = True
        self.operator = PlainLabel(role="heading")
        self.verdict = PlainLabel()
        font = self.verdict.font()
        font.setBold(True)
        self.verdict.setFont(font)
        self.sentence = PlainLabel(wrap=True)
        # Room for the usual sentence, so that the figures below stay put from move to move.
        self.sentence.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.repairs_title = PlainLabel(role="muted")
        self.repairs = PlainLabel(wrap=True)
        for label in (self.sentence, self.repairs):
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.figures = {name: (PlainLabel(), PlainLabel(), PlainLabel()) for name in _FIGURES}
        self._columns = [PlainLabel(title, "muted") for title in ("Before", "Move alone", "After")]
        self._titles = {name: PlainLabel(name, "muted" * name.startswith(" ")) for name in _FIGURES}
        self._titles[_SPENT].setToolTip(_SPENT_TIP)
        self._titles["Penalties"].setToolTip(_PENALTIES_TIP)
        title = row((self.operator, 1), self.verdict)
        parts = title, self.sentence, self._figure_grid(), self.repairs_title, (self.repairs, 1)
        self.setWidget(panel(column(*parts, margins=(10, 8, 10, 6), spacing=5)))

    def show_move(self, move: TracedMove) -> None:
        self.operator.setText(move.operator)
        verdict = "✓ Kept" if move.kept else "✕ Rejected"
        self.verdict.setText(f"★ New best   {verdict}" if move.new_best else verdict)
        self.verdict.set_role("good" if move.kept else "error")
        self.sentence.setText(move.sentence)
        has_spent = move.after.spent is not None
        self._titles[_SPENT].setVisible(has_spent)
        self._columns[1].setVisible(self.shows_alone)
        for name, labels in self.figures.items():
            for label, solution in zip(labels, (move.before, move.alone, move.after), strict=True):
                label.setText(_FIGURES[name](solution) if solution else "–")
                violation = name not in ("Profit", "Fitness")
                broken = bool(violation and solution and not solution.feasible)
                broken &= name != _SPENT and bool(label.text().strip("0."))
                label.set_role("error" if broken else "muted" if violation else "")
                in_shown_column = self.shows_alone or label is not labels[1]
                label.setVisible(in_shown_column and (has_spent or name != _SPENT))
        self.repairs.setText("\n".join(f"• {line}" for line in move.repairs) or "Nothing.")

    def _figure_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        right = Qt.AlignmentFlag.AlignRight
        for place, title in enumerate(self._columns, 1):
            grid.addWidget(title, 0, place, right)
            grid.setColumnStretch(place, 1)
        for line, (name, labels) in enumerate(self.figures.items(), 1):
            grid.addWidget(self._titles[name], line, 0)
            for place, label in enumerate(labels, 1):
                grid.addWidget(label, line, place, right)
        return grid
