"""What happens at the dock: door by door, and then the trucks' comings and goings."""

from collections.abc import Iterator, Sequence

from dockplan.model.checking.doors import Call, calls_by_door, calls_of
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.plan.routes import Plan
from dockplan.model.plan.schedule import Evaluation, Tour, TruckDay
from dockplan.model.wording import clock, count, duration, number
from dockplan_gui.reports.blocks import TICK_BOX, Block, Cells, Column, Text, Typesetter
from dockplan_gui.reports.pages import Section
from dockplan_gui.reports.parts import other_party, replanned, span_cell, time_cell
from dockplan_gui.theme import LIGHT

_CALL_COLUMNS = (
    Column("Time", 104),
    Column("Truck", 120),
    Column("Task", 70),
    Column("Order", 110),
    Column("Quantity", 62, True),
    Column("", 10),
    Column("From or to"),
    Column("Done", 42, True),
)
_YARD_COLUMNS = (Column("Time", 104), Column("Truck", 120), Column("What happens"))


def dock_sheet(
    setter: Typesetter, instance: Instance, plan: Plan, evaluation: Evaluation
) -> Section:
    days, passed = evaluation.trucks, evaluation.hand_overs
    moves = sorted((move for day in days for move in _moves(day)), key=lambda move: move[0])
    tours = ((day, tour) for day in days for tour in (day.pickup, day.delivery) if tour)
    returns = [tour.back for day, tour in tours if not day.ends_on_the_road(tour)]
    figures = [
        ("First truck out", clock(moves[0][0]) if moves else "–"),
        ("Last truck back", clock(max(returns)) if returns else "–"),
        ("Trucks", f"{len(days):,}"),
        ("Orders handed over", f"{sum(len(each.orders) for each in passed):,}"),
        ("Quantity handed over", number(sum(each.quantity for each in passed))),
    ]
    doors = calls_by_door(instance.dock, days)
    if anywhere := [call for call in calls_of(days) if call.handling.door is None]:
        doors["At any door"] = anywhere
    alerts = [
        f"{truck} is out of service from {clock(at)}." for truck, at in plan.breakdowns.items()
    ]
    alerts += [goods.message for goods in evaluation.stranded]
    blocks = [setter.figures(figures), *replanned(setter, plan, alerts)]
    for door, calls in doors.items():
        blocks += _door(setter, instance, plan, door, calls)
    rows: list[Cells] = [[time_cell(time), truck, what] for time, truck, what in moves]
    blocks += setter.table("In and out of the yard", "", _YARD_COLUMNS, rows)
    return Section("Dock sheet", instance.dock.place, LIGHT.text, blocks)


def _door(
    setter: Typesetter, instance: Instance, plan: Plan, door: str, calls: Sequence[Call]
) -> list[Block]:
    if not calls:
        return [setter.heading(door, "Not used")]
    others = dict(zip(SIDES, map(plan.carriers, reversed(SIDES)), strict=True))
    rows: list[Cells] = []
    for truck, side, work in calls:
        task = "Unload" if side == "pickup" else "Load"
        lead: Cells = [span_cell(work), Text(truck, "strong"), Text(task, "strong")]
        for name in reversed(work.orders):
            order = instance.order_by_id[name]
            theirs = order.delivery if side == "pickup" else order.pickup
            is_named = theirs.by_others and theirs.place != instance.dock.place
            other = Text(other_party(order, side, others[side]), below=theirs.place * is_named)
            rows.append([*lead, name, number(order.quantity), "", other, TICK_BOX])
            lead = ["", Text(truck, "small"), Text(task.lower(), "small")]
    busy = duration(sum(call.handling.end - call.handling.start for call in calls))
    return setter.table(door, f"{count(len(calls), 'call')}, {busy}", _CALL_COLUMNS, rows)


def _moves(day: TruckDay) -> Iterator[tuple[float, str, str]]:
    def end(tour: Tour, words: str) -> tuple[float, str, str]:
        lost = day.ends_on_the_road(tour)
        return tour.back, day.truck, "Out of service on the road" if lost else words

    if tour := day.pickup:
        yield tour.departure, day.truck, f"Leaves for {count(len(tour.visits), 'pickup')}"
        yield end(tour, "Back to unload" if day.unloading else "Back; nothing to unload")
    if tour := day.delivery:
        stops = count(len(tour.visits), "delivery", "deliveries")
        yield tour.departure, day.truck, f"Leaves for {stops}"
        yield end(tour, "Back; finished")
