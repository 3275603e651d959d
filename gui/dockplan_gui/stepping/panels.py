"""Everything that is shown of a move, side by side."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QSplitter, QTableView, QWidget

from dockplan.facade.day import Instance
from dockplan.facade.stepping import LOOPS, History, Tally, TracedMove
from dockplan.facade.wording import money
from dockplan_gui.document import Selected
from dockplan_gui.stepping.graph import MoveGraph
from dockplan_gui.stepping.loop_view import LoopView
from dockplan_gui.stepping.move_card import MoveCard
from dockplan_gui.stepping.session import RunChoice
from dockplan_gui.stepping.strings_view import StringsView
from dockplan_gui.views.map.canvas import MapCanvas
from dockplan_gui.widgets.layouts import card, column, panel, stacked
from dockplan_gui.widgets.table import RowsModel, ViewColumn, style_table
from dockplan_gui.widgets.text import PlainLabel

_TALLY_COLUMNS: list[ViewColumn[Tally]] = [
    ViewColumn("Operator", lambda row: row.operator),
    ViewColumn("Tried", lambda row: f"{row.tried:,}", numeric=True),
    ViewColumn("Kept", lambda row: f"{row.accepted:,}", numeric=True),
    ViewColumn("Gain", lambda row: money(row.gain, 0), numeric=True),
    ViewColumn("Repair", lambda row: money(row.mended, 0), numeric=True),
]
_TALLY_TIP = (
    "Up to this move: the profit added by the kept moves that earned more than their parent."
)
_REPAIR_TIP = (
    "\nGain is what the operator's change would have earned by itself."
    "\nRepair is the rest, which came from repair and the new pickups."
)
_PARTS = {
    "Move alone": "Show the operator's change by itself, with the pickups as they were (M)",
    "Repair": "Show what repair and the new pickups then changed (R)",
}
_KEYS = "← → step    Space play    [ ] speed\nS, I, G jump ahead; with Shift, back"
_GENES = (
    "A gene is an order, or a bar that starts the next truck's tour. The bit under an "
    "order is 1 if it is served. Outlines mark changes."
)
_EASIER = "New to this? Moves are clearest under File > Open an example > Tiny."
# The paper's methods redraw every pickup tour at each move, which hides the move on a larger day.
MOST_ORDERS_WITH_PICKUPS = 12


class Panels(QSplitter):
    def __init__(self) -> None:
        super().__init__(childrenCollapsible=False)
        self.loop = LoopView()
        self.place = PlainLabel(role="heading")
        self.place.setMinimumWidth(1)
        self.tallies = RowsModel(_TALLY_COLUMNS, self)
        self.table = self._tally_table()
        self.map = MapCanvas()
        self.parts = {name: self.map.controls.add_switch(name, tip) for name, tip in _PARTS.items()}
        for name, switch in self.parts.items():
            switch.toggled.connect(partial(self._choose_part, name))
        self._shown: tuple[Instance, TracedMove] | None = None
        self.strings = StringsView()
        self.strings.order_picked.connect(
            lambda order, side: self.map.highlight(Selected(order=order, side=side))
        )
        self.card = MoveCard()
        self.graph = MoveGraph()
        self.explanation = PlainLabel(wrap=True)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.explanation.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        key = PlainLabel(_GENES, "muted", wrap=True)
        self.easier = PlainLabel(_EASIER, "muted", wrap=True)
        loop, table = _card(self.place, self.loop, self.explanation, margin=8), _card(self.table)
        keys = PlainLabel(_KEYS, "muted")
        self.addWidget(panel(column(loop, (table, 1), self.easier, keys, margins=0)))
        self.addWidget(_stacked(_card(self.map), _card(key, self.strings, margin=6), [400, 1]))
        self.addWidget(_stacked(_card(self.card), _card(self.graph), [350, 230]))
        self.setStretchFactor(1, 1)
        self.setSizes([320, 640, 380])

    def begin(self, instance: Instance, choice: RunChoice) -> None:
        loop = LOOPS[choice.method]
        self.loop.set_lines(loop.lines)
        self.card.repairs_title.setText(loop.mending)
        repairs = self.card.shows_alone = choice.method != "lns"
        self.table.setColumnHidden(len(_TALLY_COLUMNS) - 1, not repairs)
        self.table.horizontalHeader().setToolTip(_TALLY_TIP + _REPAIR_TIP * repairs)
        for switch in self.parts.values():
            switch.setVisible(repairs)
        self.map.controls.arrange()
        few = len(instance.orders) <= MOST_ORDERS_WITH_PICKUPS
        redraws = choice.method != "lns" and choice.parameters.get("pickups_kept", 0) < 1
        self.map.controls.pickups.setChecked(few or not redraws)
        self.easier.setVisible(not few)

    def show_move(self, history: History, move: TracedMove) -> None:
        self._shown = history.instance, move
        self.map.highlight(Selected())
        self._draw_map()
        self.strings.show_strings(history.instance, move.strings)
        self.card.show_move(move)
        self.loop.light(move.line)
        self.place.setText(move.place)
        self.explanation.setText(move.explanation)
        self.graph.point_at(move.number)
        self._fit_names(history)
        self.tallies.set_rows(history.tallies(move.number))
        self.table.selectRow([row.operator for row in self.tallies.rows].index(move.operator))

    def _choose_part(self, chosen: str, is_on: bool) -> None:
        """With neither part chosen, the map shows the whole move."""
        for name, switch in self.parts.items():
            if is_on and name != chosen:
                switch.setChecked(False)
        self._draw_map()

    def _draw_map(self) -> None:
        if self._shown is None:
            return
        instance, move = self._shown
        old, new = move.before, move.after
        for switch in self.parts.values():
            switch.setEnabled(move.alone is not None)
        if move.alone and self.parts["Move alone"].isChecked():
            new = move.alone
        elif move.alone and self.parts["Repair"].isChecked():
            old = move.alone
        self.map.show_day(instance, new.plan, old.plan if old else None)

    def _fit_names(self, history: History) -> None:
        widest = max(history.operators, key=len)
        row = f"{widest}  00,000  Kept  0,000  Repair"
        self.table.setMinimumWidth(self.table.fontMetrics().horizontalAdvance(row) + 30)

    def _tally_table(self) -> QTableView:
        table = QTableView()
        table.setModel(self.tallies)
        style_table(table, "Tally of each operator so far")
        table.setFrameShape(QFrame.Shape.NoFrame)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        header = table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        return table


def _card(*widgets: QWidget, margin: int = 1) -> QFrame:
    return card(column(*widgets, margins=margin, spacing=4))


def _stacked(upper: QWidget, lower: QWidget, sizes: list[int]) -> QSplitter:
    splitter = stacked(upper, lower, sizes)
    splitter.setStretchFactor(0, 1)
    return splitter
