"""The Transfers tab: the flow of goods, and for one truck what decides when it can leave."""

from html import escape

from PySide6.QtWidgets import QComboBox, QFrame, QTextBrowser

from dockplan.facade.day import Instance
from dockplan.facade.plan import Evaluation, Round, TruckDay, departure_chain
from dockplan.facade.wording import clock, listing
from dockplan_gui import theme
from dockplan_gui.document import Document, Selected
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.plan_view import (
    PlanView,
    days_in_fleet_order,
    selected_truck,
    truck_colours,
)
from dockplan_gui.views.rounds import round_text, truck_text
from dockplan_gui.views.transfers.diagram import FlowDiagram
from dockplan_gui.views.transfers.flow import Flow, flow_of
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.text import EmptyState, PlainLabel

_TASK = "transfer graph"


class TransfersView(PlanView):
    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__(document, "Transfers", "who hands what to whom at the dock")
        self._tasks = tasks
        self.diagram = FlowDiagram()
        self.diagram.picked.connect(self._select)
        self.no_hand_overs = EmptyState(
            "Nothing changes trucks",
            "No order is unloaded by one truck or round for another. To hand one over, drag its "
            "delivery to another truck.",
        )
        self.trucks = QComboBox(placeholderText="Choose a truck")
        self.trucks.setAccessibleName("Truck whose departure is explained")
        self.trucks.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.trucks.setMinimumContentsLength(14)
        self.trucks.textActivated.connect(self._select_truck)
        self.story = QTextBrowser()
        self.story.setFrameShape(QFrame.Shape.NoFrame)
        self.story.setAccessibleName("What happens before the truck leaves")
        self._lay_out()

    def rebuild(self, evaluation: Evaluation) -> None:
        self.trucks.clear()
        self.trucks.addItems([day.truck for day in days_in_fleet_order(self.document, evaluation)])
        self.diagram.setVisible(bool(evaluation.hand_overs))
        self.no_hand_overs.setVisible(not evaluation.hand_overs)
        if evaluation.hand_overs:
            self._tasks.start(_TASK, lambda _: flow_of(evaluation), self._show_flow)
        elif not evaluation.trucks:
            self.show_no_tours()

    def forget(self) -> None:
        self._tasks.cancel(_TASK)
        self.diagram.show_flow(Flow(), {})

    def show_selection(self) -> None:
        evaluation, truck = self.document.evaluation, selected_truck(self.document)
        if evaluation is None or truck is None or truck not in evaluation.truck_by_id:
            self.trucks.setCurrentIndex(-1)
            self.diagram.highlight(None, None)
            hint = "Click a truck to see the chain of events up to its leaving with deliveries."
            self.story.setHtml(f'<p style="color: {theme.colours().muted}">{hint}</p>')
            return
        self.trucks.setCurrentText(truck)
        selection, day = self.document.selection, evaluation.truck_by_id[truck]
        self.diagram.highlight(truck, selection.order, selection.round)
        rounds = [each for each in day.rounds if selection.round in (None, each.number)]
        stories = (_story(self.document.instance, evaluation, day, each) for each in rounds)
        self.story.setHtml("".join(stories))

    def _lay_out(self) -> None:
        heading = row((PlainLabel("Before it leaves", "heading"), 1), self.trucks)
        side = column(heading, self.story, margins=(8, 4, 6, 0), spacing=2)
        self.content.setLayout(
            row((self.diagram, 3), (self.no_hand_overs, 3), (side, 2), margins=0)
        )

    def _show_flow(self, flow: Flow) -> None:
        self.diagram.show_flow(flow, truck_colours(self.document))
        self.show_selection()

    def _select(self, picked: Selected) -> None:
        self.document.select(truck=picked.truck, round=picked.round)

    def _select_truck(self, truck: str) -> None:
        self.document.select(truck=truck)


def _story(instance: Instance, evaluation: Evaluation, day: TruckDay, own: Round) -> str:
    """Tell what leads up to one round's leaving, and what it takes and hands over."""
    rows = [
        f'<tr><td style="white-space: nowrap; padding-right: 8px"><b>{clock(event.time)}</b></td>'
        f"<td>{escape(event.text)}</td></tr>"
        for event in departure_chain(instance, evaluation, day.truck, own.number)
    ]
    chain = f"<table>{''.join(rows)}</table>" if rows else escape(f"{day.truck} delivers nothing.")
    if name := round_text(day, own.number):
        chain = f"<div><b>{name.capitalize()}</b></div>{chain}"
    key, days = (day.truck, own.number), evaluation.truck_by_id
    taken = [
        f"{listing(p.orders)} from {truck_text(days[p.giver], p.giver_round)}"
        for p in evaluation.hand_overs
        if (p.taker, p.taker_round) == key
    ]
    given = [
        f"{listing(p.orders)} to {truck_text(days[p.taker], p.taker_round)}"
        for p in evaluation.hand_overs
        if (p.giver, p.giver_round) == key
    ]
    goods = [
        escape(f"{verb} {'; '.join(parts)}.")
        for verb, parts in (("Takes", taken), ("Hands", given))
        if parts
    ]
    style = f"margin-top: 4px; color: {theme.colours().muted}"
    return f'{chain}<p style="{style}">{"<br>".join(goods)}</p>'
