"""What happens at the dock: door by door, and the trucks' comings and goings."""

from collections.abc import Iterator, Sequence

from dockplan.facade.day import Instance
from dockplan.facade.plan import (
    OTHER_SIDE,
    Evaluation,
    Plan,
    Round,
    Step,
    TruckDay,
    at_door,
    handlings_by_door,
    handlings_of,
)
from dockplan.facade.wording import clock, count, duration, number
from dockplan_gui.reports.blocks import TICK_BOX, Block, Cells, PrintColumn, Text, Typesetter
from dockplan_gui.reports.pages import Section
from dockplan_gui.reports.parts import other_party, replanned, span_cell, time_cell
from dockplan_gui.theme import LIGHT
from dockplan_gui.views.describing import stops_text
from dockplan_gui.views.rounds import round_text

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
_MOVE_COLUMNS = (PrintColumn("Time", 104), PrintColumn("Truck", 120), PrintColumn("What happens"))
_CALL_COLUMNS = (
    PrintColumn("From", 62),
    PrintColumn("Truck", 120),
    PrintColumn("Round", 52),
    PrintColumn("Unloads"),
    PrintColumn("Loads"),
    PrintColumn("Until", 62),
    PrintColumn("Then"),
)


def dock_sheet(
    setter: Typesetter, instance: Instance, plan: Plan, evaluation: Evaluation
) -> Section:
    days, passed = evaluation.trucks, evaluation.hand_overs
    tours = [(day, tour) for day in days for tour in day.tours]
    exits = [tour.departure for _, tour in tours if tour.origin == instance.dock.place]
    returns = [
        tour.back
        for day, tour in tours
        if tour.destination == instance.dock.place and not day.ends_on_the_road(tour)
    ]
    figures = [
        ("First truck out", clock(min(exits)) if exits else "–"),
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
    if instance.has_rounds_or_yards:
        blocks += _calls(setter, instance, days)
    for door, steps in doors.items():
        blocks += _door(setter, instance, evaluation, door, steps)
    if not instance.has_rounds_or_yards:
        moves = sorted((move for day in days for move in _moves(day)), key=lambda move: move[0])
        rows: list[Cells] = [[time_cell(time), truck, what] for time, truck, what in moves]
        blocks += setter.table("In and out of the dock", "", _MOVE_COLUMNS, rows)
    return Section("Dock sheet", instance.dock.place, LIGHT.text, blocks)


def _calls(setter: Typesetter, instance: Instance, days: Sequence[TruckDay]) -> list[Block]:
    """List each round's call at the dock, in the order in which the trucks come."""

    def work(step: Step | None) -> Text:
        if step is None:
            return Text("–")
        goods = f"{count(len(step.orders), 'order')}, quantity {number(step.quantity)}"
        return Text(span_cell(step).text + at_door(instance.dock, step), below=goods)

    calls = [(*_stay(each), day, each) for day in days for each in day.rounds]
    rows: list[Cells] = [
        [
            time_cell(first, "strong"),
            Text(day.truck, "strong"),
            f"{each.number} of {len(day.rounds)}",
            work(each.unloading),
            work(each.loading),
            time_cell(last),
            _what_next(day, each),
        ]
        for first, last, day, each in sorted(calls, key=lambda call: call[0])
    ]
    return setter.table("Calls at the dock", count(len(rows), "call"), _CALL_COLUMNS, rows)


def _stay(each: Round) -> tuple[float, float]:
    """Say from when until when a round is at the dock, or is needed there if it was before."""
    times = [each.pickup.back] if each.pickup else []
    times += [time for step in each.at_dock if step.is_handling for time in (step.start, step.end)]
    times += [each.delivery.departure] if each.delivery else []
    return times[0], times[-1]


def _what_next(day: TruckDay, each: Round) -> str:
    if each is not day.rounds[-1] and not each.delivery:
        pickups = day.rounds[each.number].pickup
        return f"{stops_text(pickups)} from {clock(pickups.departure)}" if pickups else "Stays"
    if each.delivery is None:
        return "Finished"
    return stops_text(each.delivery) if each.delivery.visits else f"To {each.delivery.destination}"


def _door(
    setter: Typesetter, instance: Instance, evaluation: Evaluation, door: str, steps: list[Step]
) -> list[Block]:
    if not steps:
        return [setter.heading(door, "Not used")]
    rows: list[Cells] = []
    for step in steps:
        task = Text(step.kind.capitalize(), "strong")
        its_round = round_text(evaluation.truck_by_id[step.truck], step.round)
        lead: Cells = [span_cell(step), Text(step.truck, "strong", its_round), task]
        for name in reversed(step.orders):
            order = instance.order_by_id[name]
            theirs = order.stop(OTHER_SIDE[step.side])
            is_named = theirs.by_others and theirs.place != instance.dock.place
            other = Text(other_party(order, step, evaluation), below=theirs.place * is_named)
            rows.append([*lead, name, number(order.quantity), "", other, TICK_BOX])
            lead = ["", Text(step.truck, "small"), Text(step.kind, "small")]
    busy = duration(sum(step.end - step.start for step in steps))
    return setter.table(door, f"{count(len(steps), 'task')}, {busy}", _DOOR_COLUMNS, rows)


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
