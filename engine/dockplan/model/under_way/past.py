"""What one truck has begun by some moment of its day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from dockplan.model.day.instance import SIDES, TOLERANCE, Side
from dockplan.model.plan.routes import Incident, Route
from dockplan.model.plan.schedule import Tour, TruckDay
from dockplan.model.plan.steps import Step, StepKind


@dataclass(frozen=True)
class Past:
    """What stands of one truck's day: the stops that it has left for, and the work it has begun.

    `route` has those stops, and the times and breaks that stand. `steps` has the begin and the
    length of what is settled, in the fixed positions that the kernels read: the pickups, the way
    back, unloading, loading, the deliveries and the way home. What the truck does not do has no
    length. It can go on at `free_at`, having driven `stint` since a break.
    """

    route: Route
    steps: tuple[tuple[float, float], ...]
    on_duty_from: float
    free_at: float
    stint: float
    # What it has unloaded, and what it can no longer unload.
    unloaded: tuple[str, ...] = ()
    on_board: tuple[str, ...] = ()

    @property
    def is_back(self) -> bool:
        """Whether it is back or on its way back, so that it can make no more pickups."""
        return len(self.steps) > len(self.route.pickups)

    @property
    def has_unloaded(self) -> bool:
        """Whether its unloading has begun, or the time for one has passed."""
        return len(self.steps) > len(self.route.pickups) + 1

    @property
    def has_loaded(self) -> bool:
        return len(self.steps) > len(self.route.pickups) + 2


def free_after(moment: float, hold_ups: Sequence[Incident]) -> float:
    """Say when the hold-ups are over. As in `Driver`, each begins when the truck is next free."""
    for hold_up in sorted(hold_ups, key=lambda each: each.time):
        moment = max(moment, hold_up.time) + (hold_up.minutes or 0.0)
    return moment


def past_of(day: TruckDay, now: float, hold_ups: Sequence[Incident]) -> Past | None:
    """Work out what a truck has begun before `now`; None if that is nothing."""
    before = now - TOLERANCE
    if not (begun := [*_begun_steps(day, before)]):
        return None
    end = begun[-1].end
    breaks = [rest for rest in day.breaks if rest.start < max(end, now) - TOLERANCE]
    met = sum(held.start < end - TOLERANCE for held in day.hold_ups)
    waiting = sorted(hold_ups, key=lambda each: each.time)[met:]
    free_at = free_after(max([end, *(rest.end for rest in breaks)]), waiting)
    stint = max(0.0, begun[-1].driven - (breaks[-1].driven if breaks else 0.0))
    route = replace(_route_of(day, begun), breaks=tuple(rest.start for rest in breaks))
    past = Past(
        route,
        _by_position(begun, len(route.pickups), day.start, before),
        day.start,
        max(now, free_at),
        stint if day.out_of_service is None else 0.0,
        goods_of(begun, "unload"),
    )
    picked = (visit.order for visit in day.visits_of("pickup") if past.has_unloaded)
    kept = (name for name in picked if name not in past.unloaded)
    return replace(past, on_board=(*kept, *goods_of(begun, "load")))


def goods_of(steps: Sequence[Step], kind: StepKind, side: Side | None = None) -> tuple[str, ...]:
    """List the orders that the steps of one kind serve, unload or load."""
    chosen = (step for step in steps if step.kind == kind and side in (None, step.side))
    return tuple(name for step in chosen for name in step.orders)


def _route_of(day: TruckDay, steps: Sequence[Step]) -> Route:
    """Make the route that has these steps' stops, and states their times."""
    pickups, deliveries = (goods_of(steps, "serve", side) for side in SIDES)
    start, leave = (
        day.tours_of(side)[0].departure if stops else None
        for side, stops in zip(SIDES, (pickups, deliveries), strict=True)
    )
    at = {step.kind: step.start for step in steps}
    return Route(day.truck, pickups, deliveries, start, at.get("unload"), at.get("load"), leave)


def _begun_steps(day: TruckDay, before: float) -> Iterator[Step]:
    """Give the stops and ends of tours that the truck has left for, and the handling begun."""

    def left_for(tour: Tour | None) -> Iterator[Step]:
        if tour is not None and tour.departure < before:
            yield from (visit.steps[-1] for visit in tour.visits if visit.steps[0].start < before)
            if (way := tour.way_back) and (way[0].start < before or day.ends_on_the_road(tour)):
                yield way[-1]

    for each in day.rounds:
        yield from left_for(each.pickup)
        yield from (step for step in each.at_dock if step.is_handling and step.start < before)
        yield from left_for(each.delivery)


def _by_position(
    begun: Sequence[Step], pickups: int, end: float, before: float
) -> tuple[tuple[float, float], ...]:
    """Lay out `Past.steps`. Work that is over has only its end, so that it holds no door."""
    settled: list[tuple[float, float]] = []
    for step in begun:
        if step.is_handling or step.side == "delivery":
            position = pickups + {"unload": 1, "load": 2}.get(step.kind, 3)
            settled += [(end, 0.0)] * (position - len(settled))
        end = step.end
        is_at_work = step.kind != "drive" and end > before
        settled.append((step.start, end - step.start) if is_at_work else (end, 0.0))
    return tuple(settled)
