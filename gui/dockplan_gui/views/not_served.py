"""The orders that the plan leaves out, each with its reason, and "serve it anyway"."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QSizePolicy

from dockplan.facade.day import Instance, Order
from dockplan.facade.plan import (
    Evaluation,
    Offer,
    Plan,
    Reason,
    Unserved,
    explain_unserved,
    serve_anyway,
)
from dockplan.facade.solving import Limits
from dockplan.facade.wording import count, money, number
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.plan_edits.changes_dialog import (
    ChangesDialog,
    Proposal,
    take,
    wants_fewest_changes,
)
from dockplan_gui.views.plan_table import PlanTable
from dockplan_gui.views.plan_view import PlanView
from dockplan_gui.widgets import layouts
from dockplan_gui.widgets.table import RowsModel, ViewColumn
from dockplan_gui.widgets.text import PlainLabel

_EXPLAINING, _REPLANNING = "explain unserved", "serve anyway"
_LABELS: dict[Reason, str] = {
    "capacity": "Too big",
    "time": "Out of time",
    "budget": "Over budget",
    "unprofitable": "Does not pay",
    "fleet": "No truck",
    "road": "No road",
    "excluded": "Excluded",
}


@dataclass(frozen=True)
class LeftOut:
    order: Order
    why: Unserved


_COLUMNS: list[ViewColumn[LeftOut]] = [
    ViewColumn(
        "Order", lambda row: row.order.id, key=lambda row: (len(row.order.id), row.order.id)
    ),
    ViewColumn("Quantity", lambda r: number(r.order.quantity), True, lambda r: r.order.quantity),
    ViewColumn("Margin", lambda r: money(r.order.margin), True, lambda r: r.order.margin),
    ViewColumn("Reason", lambda row: _LABELS[row.why.reason]),
    ViewColumn("In figures", lambda row: row.why.detail),
]


class NotServedView(PlanView):
    """Lists the left-out orders, and offers a plan that serves one of them anyway."""

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__(document, "Not served", "which orders are left out, and why")
        self._tasks = tasks
        self._is_fewest = False
        self.offer: Offer | None = None
        self.model = RowsModel(_COLUMNS, self)
        self.table = PlanTable(self.model, "Orders that are not served")
        self.table.setSortingEnabled(True)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self.table.picked.connect(lambda row: document.select(order=row.order.id))
        self.model.modelReset.connect(self.show_selection)
        self.status = PlainLabel(wrap=True)
        self.serve_button = QPushButton("Serve it anyway")
        self.serve_button.setToolTip("Plan again with this order required, and see what it costs")
        self._split = PlanActions.of(document).split
        self.split_button = QPushButton("Split into truckloads")
        self.split_button.clicked.connect(self._split.trigger)
        self._split.enabledChanged.connect(self._refresh_state)
        self.take_button, self.dismiss_button = QPushButton("Use this plan"), QPushButton("Cancel")
        self.changes_button = QPushButton("Show the changes…")
        self.changes_button.clicked.connect(self._show_changes)
        self.take_button.setProperty("primary", True)
        # A button that hides itself would send the focus to the far end of the window.
        for button in (self.serve_button, self.take_button, self.dismiss_button):
            button.clicked.connect(lambda: self.table.setFocus())
        self.serve_button.clicked.connect(self._replan)
        self.take_button.clicked.connect(self._take_offer)
        self.dismiss_button.clicked.connect(self._dismiss)
        self._serve_action = QAction("&Serve it anyway", self)
        self._serve_action.triggered.connect(self.serve_button.click)
        self._lay_out()
        document.running_changed.connect(self._dismiss)

    def rebuild(self, evaluation: Evaluation) -> None:
        instance, plan = self.document.instance, self.document.plan or Plan()
        if len(evaluation.served) == len(instance.orders):
            self.show_empty("Every order is served", "Orders that a plan leaves out appear here.")
        elif not self.model.rows:
            self._tasks.start(_EXPLAINING, lambda _: _explain(instance, plan), self.table.show_rows)
            self._show_state()

    def show_selection(self) -> None:
        self.table.follow(lambda row: row.order.id == self.document.selection.order)
        self._refresh_state()

    def _refresh_state(self) -> None:
        if self.offer is None and not self._tasks.is_running(_REPLANNING):
            self._show_state()

    def forget(self) -> None:
        """Drop the reasons and the offer, which hold only for the plan that they were made for."""
        self._tasks.cancel(_EXPLAINING)
        self.model.set_rows([])
        self._dismiss()

    def _lay_out(self) -> None:
        buttons = self.split_button, self.changes_button, self.serve_button, self.take_button
        bar = layouts.row((self.status, 1), *buttons, self.dismiss_button, margins=(8, 4, 6, 4))
        # A wrapping label would otherwise claim the table's ideal height, and push the bar off.
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.content.setLayout(layouts.column((self.table, 1), bar, margins=0, spacing=0))

    def _selected(self) -> str | None:
        return row.order.id if (row := self.table.selected) else None

    def _show_menu(self, at: QPoint) -> None:
        self._serve_action.setEnabled(self.serve_button.isEnabled())
        at = self.table.viewport().mapToGlobal(at)
        PlanActions.of(self.document).show_menu(self, at, self._serve_action)

    def _show_state(self, text: str = "", role: str = "muted") -> None:
        busy = self.offer is not None or self._tasks.is_running(_REPLANNING)
        ready = self._selected() is not None and not self.document.running
        self.serve_button.setEnabled(ready and not busy)
        self.split_button.setVisible(ready and not busy and self._split.isEnabled())
        self.serve_button.setVisible(not busy and self.split_button.isHidden())
        for button in (self.changes_button, self.take_button):
            button.setVisible(self.offer is not None)
        self.dismiss_button.setVisible(busy)
        self.status.setText(text or self._summary())
        self.status.set_role(role)

    def _summary(self) -> str:
        if not self.model.rows:
            return "Working out the reasons…"
        left_out = count(len(self.model.rows), "order")
        if (order := self._selected()) is not None and self._split.isEnabled():
            return f"{left_out} left out. No truck can carry {order} whole, but it can be split."
        if row := self.table.selected:
            # The table cuts a long reason short, and its end is what says what to do.
            return f"{row.order.id}: {row.why.detail}"
        return f"{left_out} left out. Choose one to see what serving it anyway would cost."

    def _replan(self) -> None:
        order, instance, plan = self._selected(), self.document.instance, self.document.plan
        if order is None or plan is None:
            return
        self._is_fewest = wants_fewest_changes()
        work = partial(_offer, instance, plan, order, self._is_fewest)

        def show_progress(share: float) -> None:
            self._show_state(f"Planning again with {order} required… {share:.0%}")

        self._tasks.start(
            _REPLANNING,
            work,
            self._show_offer,
            on_progress=show_progress,
            on_error=lambda error: self._show_state(_refusal(error), "error"),
        )
        show_progress(0)

    def _show_offer(self, offer: Offer) -> None:
        self.offer = offer
        self._show_state(offer.describe(), "")

    def _take_offer(self) -> None:
        if offer := self.offer:
            label = f"Serve {offer.order} anyway"
            news = f"{offer.order} is now a required order. {offer.describe()}"
            take(self.document, label, _proposal(offer), news)

    def _show_changes(self) -> None:
        offer, day, plan = self.offer, self.document.instance, self.document.plan
        if offer is None or plan is None:
            return

        def propose(fewest: bool, context: TaskContext) -> Proposal:
            return _proposal(_offer(day, plan, offer.order, fewest, context))

        dialog = ChangesDialog(
            self, self.document, self._tasks, f"Serve {offer.order} anyway", propose
        )
        dialog.show_proposal(self._is_fewest, _proposal(offer))
        dialog.open()

    def _dismiss(self) -> None:
        self.offer = None
        self._tasks.cancel(_REPLANNING)
        self._show_state()


def _offer(day: Instance, plan: Plan, order: str, fewest: bool, context: TaskContext) -> Offer:
    size = len(day.orders)
    limits = Limits(min(10.0, 2 + size / 50), 200 * size**2, context.stopped)
    return serve_anyway(day, plan, order, limits, lambda now: context.report(now.fraction), fewest)


def _proposal(offer: Offer) -> Proposal:
    return Proposal(offer.instance, offer.plan, offer.changes)


def _explain(instance: Instance, plan: Plan) -> list[LeftOut]:
    return [LeftOut(instance.order_by_id[w.order], w) for w in explain_unserved(instance, plan)]


def _refusal(error: Exception) -> str:
    return " ".join(line.strip() for line in describe_error(error).splitlines()[:3])
