"""The chain of events that leads up to a truck's leaving with its deliveries."""

from collections.abc import Iterator
from dataclasses import dataclass

from dockplan.model.checking.doors import at_door
from dockplan.model.day.instance import TOLERANCE, Instance
from dockplan.model.plan.schedule import Evaluation, Round, Tour
from dockplan.model.plan.steps import Step
from dockplan.model.wording import clock, count, listing, number


@dataclass(frozen=True)
class ChainEvent:
    """One event on the way to a departure."""

    time: float
    truck: str
    text: str


def departure_chain(
    instance: Instance, evaluation: Evaluation, truck: str, round_number: int = 1
) -> tuple[ChainEvent, ...]:
    """List the events from the first cause to a round's departure; none if it delivers nothing."""
    day = evaluation.truck_by_id.get(truck)
    own = day.rounds[round_number - 1] if day else None
    if not (own and own.delivery and own.delivery.visits):
        return ()
    leaves, loading = own.delivery.departure, own.loading
    giver = loading.waits_for if loading else None
    last_in = _giving_round(evaluation, loading) if loading and giver else own
    events = list(_way_in(instance, giver or truck, last_in))
    if events[-1].time + TOLERANCE < instance.dock.open:
        events.append(ChainEvent(instance.dock.open, truck, "The dock opens."))
    if loading:
        text = f"loads {_goods(instance, loading)}."
        if giver and (waited := loading.start - _free_at(own)) >= 0.5:
            text = f"has waited {number(waited, 0)} min for {giver}, and {text}"
        events.append(ChainEvent(loading.start, truck, f"{truck} {text}"))
    for name, until in {giver or truck: _free_at(last_in), truck: leaves}.items():
        events += [
            ChainEvent(rest.start, name, f"{name}'s driver has a break until {clock(rest.end)}.")
            for rest in evaluation.truck_by_id[name].steps_of("break")
            if events[0].time <= rest.start < until - TOLERANCE
        ]
    stops = count(len(own.delivery.visits), "delivery", "deliveries")
    events.sort(key=lambda event: event.time)
    return (*events, ChainEvent(leaves, truck, f"{truck} leaves with {stops}."))


def _giving_round(evaluation: Evaluation, loading: Step) -> Round:
    """Find the round whose unloading the loading waits for."""
    unloadings = (evaluation.handling_by_stop.get((name, "pickup")) for name in loading.orders)
    last = max(step.round for step in unloadings if step and step.truck == loading.waits_for)
    return evaluation.truck_by_id[loading.waits_for or ""].rounds[last - 1]


def _free_at(each: Round) -> float:
    """Say when a round has nothing more to bring in."""
    if each.unloading:
        return each.unloading.end
    if each.pickup:
        return each.pickup.back
    return each.loading.start if each.loading else each.tours[0].departure


def _way_in(instance: Instance, truck: str, each: Round) -> Iterator[ChainEvent]:
    if each.pickup is None:
        text = "'s day starts at the dock." if each.number == 1 else " is still at the dock."
        yield ChainEvent(_free_at(each), truck, truck + text)
        return
    yield _last_wait(instance, truck, each.pickup)
    is_first = each.number == 1 and each.pickup.origin != instance.dock.place
    text = f"{truck} {'reaches' if is_first else 'is back at'} the dock"
    if work := each.unloading:
        later = f"from {clock(work.start)} " if work.start - each.pickup.back >= 0.5 else ""
        text += f" and unloads {_goods(instance, work)}, {later}until {clock(work.end)}"
    yield ChainEvent(each.pickup.back, truck, text + ".")


def _last_wait(instance: Instance, truck: str, tour: Tour) -> ChainEvent:
    """Describe a tour's last wait, as nothing before that bears on when it is back."""
    for later, visit in enumerate(reversed(tour.visits)):
        if visit.wait > TOLERANCE:
            rest = f", then makes {count(later, 'more stop')}" if later else ""
            text = (
                f"The pickup of {visit.order} at {visit.place} opens; {truck} waits for it{rest}."
            )
            return ChainEvent(visit.start, truck, text)
    start = "'s day starts"
    if tour.round > 1 or tour.origin != instance.dock.place:
        start = f" leaves {'the dock' if tour.origin == instance.dock.place else tour.origin}"
    pickups = f": {count(len(tour.visits), 'pickup')}, with no waiting" if tour.visits else ""
    return ChainEvent(tour.departure, truck, f"{truck}{start}{pickups}.")


def _goods(instance: Instance, handling: Step) -> str:
    door = at_door(instance.dock, handling)
    return f"{listing(handling.orders, 4)} (quantity {number(handling.quantity)}){door}"
