"""The commands on the selected stop, which the menus and every view share."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from dockplan.facade.day import SIDES, Side
from dockplan.facade.plan import (
    Preview,
    Slot,
    StopMove,
    slot_of,
    truckloads,
    with_lock,
    with_pin,
    with_truckloads,
    without_order,
)
from dockplan.facade.wording import listing, number
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.plan_edits.applying import apply_preview, can_edit
from dockplan_gui.views.plan_edits.move_dialog import MoveDialog
from dockplan_gui.views.plan_edits.previewer import Previewer
from dockplan_gui.widgets.text import menu_text


class _Tours(NamedTuple):
    """Some tours of a truck, in one round or in all."""

    truck: str
    round: int | None
    sides: list[Side]
    are_locked: bool
    words: str


class PlanActions(QObject):
    """The commands on the selected stop. A whole order stands for its first stop of ours."""

    def __init__(self, document: Document, tasks: TaskRunner | None = None) -> None:
        super().__init__(document)
        self._previewer = Previewer(document, tasks, self)
        self._document = document
        self.actions: list[QAction] = []
        self.move = self._add("&Move stop…", "Ctrl+T", self._ask_where)
        self.earlier = self._add("Move stop &earlier", "Alt+Up", lambda: self._shift(-1))
        self.later = self._add("Move stop &later", "Alt+Down", lambda: self._shift(1))
        self.in_or_out = self._add("Leave order &out", "Ctrl+K", self._put_in_or_out)
        self.pin = self._add("&Pin stop to its truck", "Ctrl+L", self._toggle_pin)
        self.lock = self._add("Loc&k the tour", "Ctrl+Shift+L", self._toggle_lock)
        self.split = self._add("Split order into t&ruckloads", "", self._split)
        for signal in (document.changed, document.selection_changed, document.running_changed):
            signal.connect(self._refresh)
        self._refresh()

    @classmethod
    def of(cls, document: Document) -> "PlanActions":
        """Give a document's one set of actions, as a second would make the shortcuts ambiguous."""
        return document.findChild(cls) or cls(document)

    def show_menu(self, parent: QWidget, at: QPoint, *more: QAction) -> None:
        menu = QMenu(parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self._document.selection.order is not None:
            menu.addActions(self.actions)
            menu.addSeparator()
        elif self._document.selection.truck is not None:
            menu.addAction(self.lock)
        menu.addActions(more)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(at)

    def _add(self, text: str, keys: str, run: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(run)
        self.actions.append(action)
        return action

    def _stop(self) -> tuple[str, Side]:
        selection = self._document.selection
        order = self._document.instance.order_by_id.get(selection.order or "")
        ours = (order and order.own_sides) or SIDES
        return selection.order or "", selection.side if selection.side in ours else ours[0]

    def _slot(self) -> Slot | None:
        plan = self._document.plan
        slot = slot_of(plan, *self._stop()) if plan else None
        return slot if slot and slot.truck in self._document.instance.truck_by_id else None

    def _pinned_to(self) -> str | None:
        name, side = self._stop()
        order = self._document.instance.order_by_id.get(name)
        return order.stop(side).truck if order else None

    def _refresh(self) -> None:
        document, (order, side), pin = self._document, self._stop(), self._pinned_to()
        editable = order in document.instance.order_by_id and can_edit(document)
        slot = self._slot() if editable else None
        routes = document.plan.routes if document.plan and slot else ()
        tour = next((route.tour(side) for route in routes if order in route.tour(side)), ())
        self.move.setEnabled(editable and bool(document.instance.trucks))
        self.earlier.setEnabled(tour[:1] not in ((), (order,)))
        self.later.setEnabled(tour[-1:] not in ((), (order,)))
        self.in_or_out.setEnabled(self.move.isEnabled())
        self.in_or_out.setText("Put order &in" if editable and not slot else "Leave order &out")
        self.pin.setEnabled(not document.running and bool(slot or pin))
        self.split.setEnabled(bool(self._truckloads()))
        tours = self._tours()
        self.lock.setEnabled(bool(tours) and not document.running)
        verb = "Unloc&k" if tours and tours.are_locked else "Loc&k"
        self.lock.setText(f"{verb} {menu_text(tours.words) if tours else 'the tour'}")
        if pin:
            self.pin.setText(f"Un&pin {side} from {menu_text(pin)}")
        else:
            to = f"{side} to {menu_text(slot.truck)}" if slot else "stop to its truck"
            self.pin.setText(f"&Pin {to}")

    def _tours(self) -> _Tours | None:
        """Find the tour of the selected stop, or the tours of the selected round or truck."""
        selection, plan, slot = self._document.selection, self._document.plan, self._slot()
        truck, only = (slot.truck, slot.round) if slot else (selection.truck or "", selection.round)
        wanted = self._stop()[1] if slot else selection.side
        routes = plan.routes_by_truck.get(truck, ()) if plan else ()
        locks = [
            (side, side in route.locked)
            for index, route in enumerate(routes, 1)
            for side in SIDES
            if only in (None, index) and wanted in (None, side) and route.tour(side)
        ]
        if not locks:
            return None
        sides = [side for side, _ in locks]
        words = {1: f"the {sides[0]} tour", 2: "both tours"}.get(len(locks), "all tours")
        words += f" of {truck}" + f" in round {only}" * bool(only and len(routes) > 1)
        return _Tours(truck, only, sides, all(is_locked for _, is_locked in locks), words)

    def _toggle_lock(self) -> None:
        if (tours := self._tours()) and (plan := self._document.plan):
            plan = with_lock(plan, tours.truck, tours.sides, not tours.are_locked, tours.round)
            label = f"{'Unlock' if tours.are_locked else 'Lock'} {tours.words}"
            self._document.apply(label, plan=plan)

    def _truckloads(self) -> list[float]:
        document = self._document
        order = document.instance.order_by_id.get(document.selection.order or "")
        can_split = order and not document.problems and not document.running
        return truckloads(document.instance, order) if order and can_split else []

    def _split(self) -> None:
        document, name = self._document, self._stop()[0]
        if parts := self._truckloads():
            plan = document.plan and without_order(document.plan, name)
            day = with_truckloads(document.instance, name)
            document.apply(f"Split {name} into truckloads", instance=day, plan=plan)
            sizes = listing([number(quantity) for quantity in parts])
            document.notify(
                f"{name} is now {len(parts):,} orders, of {sizes}. Each is served or left out by "
                "itself: press Improve or Solve."
            )

    def _make(self, move: StopMove) -> None:
        self._previewer.ask(
            lambda editor: editor.preview(move), partial(apply_preview, self._document)
        )

    def _ask_where(self) -> None:
        dialog = MoveDialog(
            self._document, self._previewer, *self._stop(), QApplication.activeWindow()
        )
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()
        self._dialog = dialog

    def _shift(self, steps: int) -> None:
        if slot := self._slot():
            self._make(StopMove(*self._stop(), slot.truck, slot.position + steps, slot.round))

    def _put_in_or_out(self) -> None:
        order, side = self._stop()
        if self._slot():
            self._make(StopMove(order, side))
        else:
            put_in = partial(self._put_in, order)
            self._previewer.ask(lambda editor: editor.preview_best_opening(order), put_in)

    def _put_in(self, order: str, preview: Preview | None) -> None:
        if preview:
            apply_preview(self._document, preview)
        else:
            self._document.notify(
                f"No place was found for {order} that keeps every rule. "
                "Under Not served, Serve it anyway makes room by planning again.",
                "warning",
            )

    def _toggle_pin(self) -> None:
        (order, side), slot = self._stop(), self._slot()
        truck = slot.truck if slot and not self._pinned_to() else None
        label = f"Pin the {side} of {order} to {truck}" if truck else f"Unpin the {side} of {order}"
        self._document.apply(label, instance=with_pin(self._document.instance, order, side, truck))
        if truck and not self._document.instance.order_by_id[order].required:
            self._document.notify(f"{order} may still be left out, unless you tick Required.")
