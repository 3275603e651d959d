"""What happens at the dock: door by door, and then the trucks' comings and goings."""

from collections.abc import Iterator

from dockplan.facade.day import Instance
from dockplan.facade.plan import (
    OTHER_SIDE,
    Evaluation,
    Plan,
    Step,
    TruckDay,
    handlings_by_door,
    handlings_of,
)
from dockplan.facade.wording import clock, count, duration, number
from dockplan_gui.reports.blocks import TICK_BOX, Block, Cells, PrintColumn, Text, Typesetter
from dockplan_gui.reports.pages import Section
from dockplan_gui.reports.parts import other_party, replanned, span_cell, time_cell
from dockplan_gui.theme import LIGHT
from dockplan_gui.views.describing import stops_text

_DOOR_COLUMNS = (
    PrintColumn("Time", 104),
    PrintColumn("Truck", 120),
    PrintColumn("Task", 70),
    PrintColumn("Order", 110),
    PrintColumn("Quantity", 62, True),
    PrintColumn("", 10),
    PrintColumn("From or to"),
    PrintColumn("Done", 42, True),
)
_YARD_COLUMNS = (PrintColumn("Time", 104), PrintColumn("Truck", 120), PrintColumn("What happens"))


def dock_sheet(
    setter: Typesetter, instance: Instance, plan: Plan, evaluation: Evaluation
) -> Section:
    days, passed = evaluation.trucks, evaluation.hand_overs
    moves = sorted((move for day in days for move in _moves(day)), key=lambda move: move[0])
    returns = [tour.back for day in days for tour in day.tours if not day.ends_on_the_road(tour)]
    figures = [
        ("First truck out", clock(moves[0][0]) if moves else "–"),
        ("Last truck back", clock(max(returns)) if returns else "–"),
        ("Trucks", f"{len(days):,}"),
        ("Orders handed over", f"{sum(len(each.orders) for each in passed):,}"),
        ("Quantity handed over", number(sum(each.quantity for each in passed))),
    ]
    doors = handlings_by_door(instance.dock, days)
    if anywhere := [step for step in handlings_of(days) if step.door is None]:
        doors["At any door"] = anywhere
    alerts = [
        f"{truck} is out of service from {clock(at)}." for truck, at in plan.breakdowns.items()
    ]
    alerts += [goods.message for goods in evaluation.stranded]
    blocks = [setter.figures(figures), *replanned(setter, plan, alerts)]
    for door, steps in doors.items():
        blocks += _door(setter, instance, evaluation, door, steps)
    rows: list[Cells] = [[time_cell(time), truck, what] for time, truck, what in moves]
    blocks += setter.table("In and out of the yard", "", _YARD_COLUMNS, rows)
    return Section("Dock sheet", instance.dock.place, LIGHT.text, blocks)


def _door(
    setter: Typesetter, instance: Instance, evaluation: Evaluation, door: str, steps: list[Step]
) -> list[Block]:
    if not steps:
        return [setter.heading(door, "Not used")]
    rows: list[Cells] = []
    for step in steps:
        task = Text(step.kind.capitalize(), "strong")
        lead: Cells = [span_cell(step), Text(step.truck, "strong"), task]
        for name in reversed(step.orders):
            order = instance.order_by_id[name]
            theirs = order.stop(OTHER_SIDE[step.side])
            is_named = theirs.by_others and theirs.place != instance.dock.place
            other = Text(other_party(order, step.side, evaluation), below=theirs.place * is_named)
            rows.append([*lead, name, number(order.quantity), "", other, TICK_BOX])
            lead = ["", Text(step.truck, "small"), Text(step.kind, "small")]
    busy = duration(sum(step.end - step.start for step in steps))
    return setter.table(door, f"{count(len(steps), 'call')}, {busy}", _DOOR_COLUMNS, rows)


def _moves(day: TruckDay) -> Iterator[tuple[float, str, str]]:
    for each in day.rounds:
        for tour in each.tours:
            yield tour.departure, day.truck, f"Leaves for {stops_text(tour)}"
            back = "Back to unload" if each.unloading else "Back; nothing to unload"
            if day.ends_on_the_road(tour):
                back = "Out of service on the road"
            elif tour.side == "delivery":
                back = "Back; finished"
            yield tour.back, day.truck, back
