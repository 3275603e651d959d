"""The chain of events that decides when a truck can leave on its delivery tour."""

from collections.abc import Iterator
from dataclasses import dataclass

from dockplan.model.instance import TOLERANCE, Instance
from dockplan.model.schedule import Evaluation, Handling, Tour, TruckDay
from dockplan.model.wording import clock, count, listing, number


@dataclass(frozen=True)
class Link:
    """One event of the chain. Were it earlier, the truck could leave earlier."""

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
        text = f"{truck} loads {_goods(day.loading)}."
        if day.waits_for:
            waited = number(day.loading.start - _free_at(instance, day), 0)
            text = f"{truck} has waited {waited} min for {day.waits_for}, and loads "
            text += f"{_goods(day.loading)}."
        links.append(Link(day.loading.start, truck, text))
    stops = count(len(day.delivery.visits), "delivery", "deliveries")
    return (*links, Link(day.delivery.departure, truck, f"{truck} leaves with {stops}."))


def _free_at(instance: Instance, day: TruckDay) -> float:
    if day.unloading:
        return day.unloading.end
    return day.pickup.back if day.pickup else instance.shift(instance.truck_by_id[day.truck])[0]


def _way_in(instance: Instance, day: TruckDay) -> Iterator[Link]:
    if day.pickup is None:
        yield Link(_free_at(instance, day), day.truck, f"{day.truck}'s day starts at the dock.")
        return
    yield _last_hold_up(day.truck, day.pickup)
    text = f"{day.truck} is back at the dock"
    if day.unloading:
        text += f" and unloads {_goods(day.unloading)}, until {clock(day.unloading.end)}"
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


def _goods(handling: Handling) -> str:
    return f"{listing(handling.orders, 4)} (quantity {number(handling.quantity)})"
