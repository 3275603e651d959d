"""Everything that happens at the dock, in time order."""

from collections.abc import Iterator

from dockplan.model.instance import Instance
from dockplan.model.plan import Plan
from dockplan.model.schedule import Evaluation, Handling, TruckDay
from dockplan.model.wording import clock, count, number
from dockplan_gui.reports.blocks import TICK_BOX, Cells, Column, Text, Typesetter
from dockplan_gui.reports.pages import Section
from dockplan_gui.reports.parts import time_cell
from dockplan_gui.theme import LIGHT

_COLUMNS = (
    Column("Time", 62),
    Column("Truck", 120),
    Column("What happens"),
    Column("Order", 110),
    Column("Quantity", 62, True),
    Column("", 10),
    Column("Other truck", 130),
    Column("Done", 42, True),
)

# The time, what comes first within one moment, and the rows.
Event = tuple[float, int, list[Cells]]


def dock_sheet(
    setter: Typesetter, instance: Instance, plan: Plan, evaluation: Evaluation
) -> Section:
    others = {"Unload": plan.carriers("delivery"), "Load": plan.carriers("pickup")}
    events = [event for day in evaluation.trucks for event in _events(instance, day, others)]
    events.sort(key=lambda event: event[:2])
    passed = evaluation.hand_overs
    figures = [
        ("First truck out", clock(events[0][0]) if events else "–"),
        ("Last truck back", clock(events[-1][0]) if events else "–"),
        ("Trucks", f"{len(evaluation.trucks):,}"),
        ("Orders handed over", f"{sum(len(each.orders) for each in passed):,}"),
        ("Quantity handed over", number(sum(each.quantity for each in passed))),
    ]
    rows = [row for _, _, event_rows in events for row in event_rows]
    blocks = [setter.figures(figures), *setter.table("In time order", "", _COLUMNS, rows)]
    return Section("Dock sheet", instance.dock.place, LIGHT.text, blocks)


def _events(
    instance: Instance, day: TruckDay, others: dict[str, dict[str, str]]
) -> Iterator[Event]:
    def moment(time: float, rank: int, what: str) -> Event:
        return time, rank, [[time_cell(time), day.truck, what, "", "", "", "", ""]]

    def work(handling: Handling, rank: int, verb: str, link: str) -> Event:
        """A truck that comes back to unload needs no row of its own for arriving."""
        rows: list[Cells] = []
        for name in reversed(handling.orders):
            lead: list[str | Text] = ["", Text(day.truck, "small"), Text(verb.lower(), "small")]
            if not rows:
                what = f"{verb} until {clock(handling.end)}"
                lead = [
                    time_cell(handling.start, "strong"),
                    Text(day.truck, "strong"),
                    Text(what, "strong"),
                ]
            other = f"{link} {others[verb][name]}" if name in others[verb] else ""
            rows.append(
                [*lead, name, number(instance.order_by_id[name].quantity), "", other, TICK_BOX]
            )
        return handling.start, rank, rows

    if day.pickup:
        yield moment(
            day.pickup.departure, 0, f"Leaves for {count(len(day.pickup.visits), 'pickup')}"
        )
    if day.unloading:
        yield work(day.unloading, 1, "Unload", "to")
    elif day.pickup:
        yield moment(day.pickup.back, 1, "Back; nothing to unload")
    if day.loading:
        yield work(day.loading, 2, "Load", "from")
    if day.delivery:
        stops = count(len(day.delivery.visits), "delivery", "deliveries")
        yield moment(day.delivery.departure, 3, f"Leaves for {stops}")
        yield moment(day.delivery.back, 4, "Back; finished")
