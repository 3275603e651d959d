"""The base of the views of a finished plan: they work only while they can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from dockplan.facade.day import SIDES, Side
from dockplan.facade.plan import Evaluation, Plan, TruckDay
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.widgets.text import EmptyState
from dockplan_gui.widgets.turns import Turns


class PlanView(QStackedWidget):
    """Shows `content`, or why there is none. `promise` completes "Press Solve to see …"."""

    def __init__(self, document: Document, name: str, promise: str) -> None:
        super().__init__()
        self.document = document
        self.empty, self.content = EmptyState(), QWidget()
        self._promise = promise
        self._stale = True
        self.addWidget(self.empty)
        self.addWidget(self.content)
        self.setAccessibleName(name)
        self.addActions(PlanActions.of(document).actions)
        document.changed.connect(self._plan_changed)
        document.running_changed.connect(self._refresh_if_empty)
        document.selection_changed.connect(self._selection_changed)
        theme.on_change(self._refresh)

    def rebuild(self, evaluation: Evaluation) -> None:
        """Fill `content`, or call `show_empty`."""
        raise NotImplementedError

    def show_selection(self) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        """Drop whatever was worked out for the old plan, even while the view is hidden."""

    def show_empty(self, title: str, hint: str) -> None:
        self.empty.set_text(title, hint)
        self.setCurrentWidget(self.empty)

    def show_no_tours(self) -> None:
        self.show_empty("No truck drives in this plan", "Not served gives each order's reason.")

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._refresh()
        else:
            self._selection_changed()

    def _plan_changed(self) -> None:
        self.forget()
        self._stale = True
        if self.isVisible():
            # The old picture stays until the new one is ready, in place of a blank.
            self.setUpdatesEnabled(False)
            Turns.of(self.document).soon(self._refresh)

    def _refresh(self) -> None:
        document = self.document
        self.setUpdatesEnabled(True)
        self._stale = not self.isVisible()
        if self._stale:
            return
        if document.problems:
            self.show_empty("The day has problems", "Mend what is listed under Problems.")
        elif document.evaluation is not None:
            self.setCurrentWidget(self.content)
            self.rebuild(document.evaluation)
            self._selection_changed()
        elif document.running:
            self.show_empty("Planning…", f"When the search ends you will see {self._promise}.")
        elif document.instance.orders:
            self.show_empty("No plan yet", f"Press Solve to see {self._promise}.")
        else:
            self.show_empty(
                "No orders yet", "Import an order list or add orders, then press Solve."
            )

    def _refresh_if_empty(self) -> None:
        if self.document.evaluation is None:
            self._refresh()

    def _selection_changed(self) -> None:
        if self.isVisible() and not self._stale and self.currentWidget() is self.content:
            self.show_selection()


def truck_colours(document: Document) -> dict[str, str]:
    colours = theme.colours()
    return {truck.id: colours.truck(index) for index, truck in enumerate(document.instance.trucks)}


def days_in_fleet_order(document: Document, evaluation: Evaluation) -> list[TruckDay]:
    days = evaluation.truck_by_id
    return [days[truck.id] for truck in document.instance.trucks if truck.id in days]


def selected_truck(document: Document) -> str | None:
    """The selected truck, or the one that makes the selected stop."""
    selection = document.selection
    if selection.order is None or document.plan is None:
        return selection.truck
    sides = [selection.side] if selection.side else reversed(SIDES)
    return next(filter(None, (document.plan.carriers(s).get(selection.order) for s in sides)), None)


def locked_tours(plan: Plan | None) -> set[tuple[str, int, Side]]:
    """Name each locked tour by its truck, round and side."""
    routes = plan.numbered_routes() if plan else ()
    return {(route.truck, number, side) for number, route in routes for side in route.locked}
