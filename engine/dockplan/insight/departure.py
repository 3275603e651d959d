"""The chain of events that leads up to a truck's leaving on its delivery tour."""

from collections.abc import Iterator
from dataclasses import dataclass

from dockplan.model.checking.doors import door_name
from dockplan.model.day.instance import TOLERANCE, Instance, Side
from dockplan.model.plan.schedule import Evaluation, Handling, Tour, TruckDay
from dockplan.model.wording import clock, count, listing, number


@dataclass(frozen=True)
class Link:
    """One event on the way to a departure."""

    time: float
    truck: str
    text: str


def departure_chain(instance: Instance, evaluation: Evaluation, truck: str) -> tuple[Link, ...]:
    """From the first cause to the departure; empty for a truck that delivers nothing."""
    day = evaluation.truck_by_id.get(truck)
    if day is None or day.delivery is None:
        return ()
    last_in = evaluation.truck_by_id[day.waits_for or truck]
    links = list(_way_in(instance, last_in))
    if day.loading:
        text = f"loads {_goods(instance, 'delivery', day.loading)}."
        if day.waits_for and (waited := day.loading.start - _free_at(day)) >= 0.5:
            text = f"has waited {number(waited, 0)} min for {day.waits_for}, and {text}"
        links.append(Link(day.loading.start, truck, f"{truck} {text}"))
    leaves = day.delivery.departure
    for each in {last_in.truck: last_in, truck: day}.values():
        until = leaves if each is day else _free_at(each)
        links += [
            Link(
                rest.start,
                each.truck,
                f"{each.truck}'s driver has a break until {clock(rest.end)}.",
            )
            for rest in each.breaks
            if links[0].time <= rest.start < until - TOLERANCE
        ]
    stops = count(len(day.delivery.visits), "delivery", "deliveries")
    links.sort(key=lambda link: link.time)
    return (*links, Link(leaves, truck, f"{truck} leaves with {stops}."))


def _free_at(day: TruckDay) -> float:
    if day.unloading:
        return day.unloading.end
    return day.pickup.back if day.pickup else day.start


def _way_in(instance: Instance, day: TruckDay) -> Iterator[Link]:
    if day.pickup is None:
        yield Link(day.start, day.truck, f"{day.truck}'s day starts at the dock.")
        return
    yield _last_hold_up(day.truck, day.pickup)
    text = f"{day.truck} is back at the dock"
    if work := day.unloading:
        later = f"from {clock(work.start)} " if work.start - day.pickup.back >= 0.5 else ""
        text += f" and unloads {_goods(instance, 'pickup', work)}, {later}until {clock(work.end)}"
    yield Link(day.pickup.back, day.truck, text + ".")


def _last_hold_up(truck: str, tour: Tour) -> Link:
    """Nothing before a tour's last wait has any bearing on when it is back."""
    for later, visit in enumerate(reversed(tour.visits)):
        if visit.wait > TOLERANCE:
            rest = f", then makes {count(later, 'more stop')}" if later else ""
            text = (
                f"The pickup of {visit.order} at {visit.place} opens; {truck} waits for it{rest}."
            )
            return Link(visit.start, truck, text)
    pickups = count(len(tour.visits), "pickup")
    return Link(tour.departure, truck, f"{truck}'s day starts: {pickups}, with no waiting.")


def _goods(instance: Instance, side: Side, handling: Handling) -> str:
    door = door_name(instance.dock, side, handling)
    goods = f"{listing(handling.orders, 4)} (quantity {number(handling.quantity)})"
    return f"{goods} at {door}" if door else goods
