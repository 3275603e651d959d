"""Moving a stop without a mouse: choose a truck, round and position, and see the effect first."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from dockplan.facade.day import Side
from dockplan.facade.plan import Plan, Preview, StopMove, slot_of
from dockplan.facade.wording import count, number
from dockplan_gui.document import Document
from dockplan_gui.views.plan_edits.applying import apply_preview, preview_card
from dockplan_gui.views.plan_edits.previewer import Previewer
from dockplan_gui.widgets.text import PlainLabel


class MoveDialog(QDialog):
    def __init__(
        self,
        document: Document,
        previewer: Previewer,
        order: str,
        side: Side,
        parent: QWidget | None,
    ) -> None:
        super().__init__(parent)
        self._document, self._previewer, self._order = document, previewer, order
        self._plan = document.plan or Plan()
        self.preview: Preview | None = None
        self.setWindowTitle(f"Move a stop of {order}")
        self.stop, self.truck, self.round, self.position = (QComboBox() for _ in range(4))
        # For each entry under Round, a move to that round.
        self._moves: list[StopMove] = []
        self.effect, self.rules = PlainLabel(), PlainLabel(wrap=True)
        self.rules.setMinimumSize(480, 7 * self.fontMetrics().lineSpacing())
        self.rules.setAlignment(Qt.AlignmentFlag.AlignTop)
        choices = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(choices.Ok | choices.Cancel)
        self.move_button = buttons.button(choices.Ok)
        self.move_button.setText("Move")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        boxes = {
            "Stop": self.stop,
            "Truck": self.truck,
            "Round": self.round,
            "Position": self.position,
        }
        for label, box in boxes.items():
            form.addRow(f"&{label}", box)
            box.setAccessibleName(label)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
        form.setRowVisible(self.round, any(t.max_rounds > 1 for t in document.instance.trucks))
        for widget in (self.effect, self.rules, buttons):
            form.addRow(widget)
        self._sides = document.instance.order_by_id[order].own_sides
        for each in self._sides:
            place = document.instance.order_by_id[order].stop(each).place
            self.stop.addItem(f"{each.capitalize()} at {place}")
        self.stop.setCurrentIndex(self._sides.index(side))
        self.stop.currentIndexChanged.connect(self._list_trucks)
        self.truck.currentIndexChanged.connect(self._list_rounds)
        self.round.currentIndexChanged.connect(self._list_positions)
        self.position.currentIndexChanged.connect(self._ask_effect)
        self.rejected.connect(previewer.cancel)
        document.changed.connect(self.reject)
        self._list_trucks()
        self.truck.setFocus()

    def accept(self) -> None:
        self._previewer.answer_to(partial(apply_preview, self._document))
        super().accept()
        apply_preview(self._document, self.preview)

    @property
    def _side(self) -> Side:
        return self._sides[self.stop.currentIndex()]

    def _list_trucks(self) -> None:
        evaluation, trucks = self._document.evaluation, self._document.instance.trucks
        self.truck.blockSignals(True)
        self.truck.clear()
        for truck in trucks:
            day = evaluation.truck_by_id.get(truck.id) if evaluation else None
            fullest = max((t.load for t in day.tours_of(self._side)), default=0) if day else 0
            load = f"load {number(fullest)} of {number(truck.capacity)}"
            load = count(len(day.rounds), "round") if day and len(day.rounds) > 1 else load
            self.truck.addItem(f"{truck.id} ({load}{'' if day else ', unused'})", truck.id)
        if now := slot_of(self._plan, self._order, self._side):
            self.truck.setCurrentIndex([truck.id for truck in trucks].index(now.truck))
        self.truck.blockSignals(False)
        self._list_rounds()

    def _list_rounds(self) -> None:
        truck = self._document.instance.truck_by_id[self.truck.currentData()]
        evaluation, move = self._document.evaluation, StopMove(self._order, self._side, truck.id)
        day = evaluation.truck_by_id.get(truck.id) if evaluation else None
        rounds = day.rounds if day and truck.max_rounds > 1 else ()
        moves = {"Best round": move} if rounds else {"Round 1": replace(move, round=1)}
        for each in rounds:
            load = sum(tour.load for tour in each.tours if tour.side == self._side)
            text = f"Round {each.number} (load {number(load)} of {number(truck.capacity)})"
            moves[text] = replace(move, round=each.number)
        for after in range(len(rounds) + 1) if 0 < len(rounds) < truck.max_rounds else ():
            text = f"A new round after round {after}" if after else "A new first round"
            moves[text] = replace(move, round=after + 1, is_new_round=True)
        self._moves = list(moves.values())
        self.round.blockSignals(True)
        self.round.clear()
        self.round.addItems(list(moves))
        self.round.blockSignals(False)
        self._list_positions()

    def _list_positions(self) -> None:
        orders, move = self._document.instance.order_by_id, self._moves[self.round.currentIndex()]
        routes = self._plan.routes_by_truck.get(move.truck or "", ())
        self.position.blockSignals(True)
        self.position.clear()
        self.position.addItem("Best position")
        if move.round and not move.is_new_round:
            tour = routes[move.round - 1].tour(self._side) if routes else ()
            others = [name for name in tour if name != self._order and name in orders]
            after = [f"After {name} at {orders[name].stop(self._side).place}" for name in others]
            self.position.addItems(["First", *after])
        self.position.blockSignals(False)
        self._ask_effect()

    def _ask_effect(self) -> None:
        row = self.position.currentIndex()
        move = replace(self._moves[self.round.currentIndex()], position=row - 1 if row else None)
        self.preview = None
        self.effect.setText("Checking…")
        self.effect.set_role("muted")
        self.rules.setText("")
        self.move_button.setEnabled(True)
        self._previewer.ask(lambda editor: editor.preview(move), self._show_effect)

    def _show_effect(self, preview: Preview | None) -> None:
        self.preview = preview
        if self.preview is None:
            return
        (effect, tone), *rules = preview_card(self.preview).lines
        moves = self.preview.plan != self._plan
        has_news = moves or self.preview.is_refused
        self.effect.setText(effect if has_news else "The stop is there now.")
        self.effect.set_role(tone if has_news else "muted")
        self.rules.setText("\n".join(text for text, _ in rules) if has_news else "")
        self.rules.set_role(rules[0][1])
        self.move_button.setEnabled(moves)
