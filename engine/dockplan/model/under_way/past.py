"""What one truck has begun by some moment of its day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dockplan.model.day.instance import SIDES, TOLERANCE, Instance, Side, Truck
from dockplan.model.day.travel import minutes_between
from dockplan.model.plan.routes import Incident, Route
from dockplan.model.plan.schedule import Break, Tour, TruckDay


@dataclass(frozen=True)
class Past:
    """`route` has the stops that the truck has left for, and the times and breaks that stand.

    A whole day's steps are the pickups, the way back, unloading, loading, the deliveries and the
    way home. `steps` has the begin and the length of those that are settled, with no length for
    what the truck does not do. It can go on at `free_at`, having driven `stint` since a break.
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
        """Or on its way back: it can make no more pickups."""
        return len(self.steps) > len(self.route.pickups)

    @property
    def has_loaded(self) -> bool:
        return len(self.steps) > len(self.route.pickups) + 2


def free_after(moment: float, hold_ups: Sequence[Incident]) -> float:
    """As `timing.Driver` takes them: each begins when the truck is next free."""
    for hold_up in sorted(hold_ups, key=lambda each: each.time):
        moment = max(moment, hold_up.time) + (hold_up.minutes or 0.0)
    return moment


def past_of(
    instance: Instance, route: Route, day: TruckDay, now: float, hold_ups: Sequence[Incident]
) -> Past | None:
    """None if the truck has begun nothing before `now`."""
    if day.start >= now - TOLERANCE:
        return None
    walk = _Walk(instance, day, now)
    is_lost = day.out_of_service is not None
    if walk.pickups() and walk.dock() and walk.deliveries():
        walk.add(day.end)
    handled = {side: work.orders if (work := day.handling(side)) else () for side in SIDES}
    steps_at_dock = len(walk.steps) - len(walk.begun.pickups)
    unloaded = handled["pickup"] if steps_at_dock > 1 else ()
    kept = [name for name in route.pickups if name not in unloaded] if steps_at_dock > 1 else []
    loaded = handled["delivery"] if steps_at_dock > 2 else ()
    breaks = [rest for rest in day.breaks if rest.start < max(walk.end, now) - TOLERANCE]
    met = [held for held in day.hold_ups if held.start < walk.end - TOLERANCE]
    free_at = max([walk.end, *(rest.end for rest in breaks)])
    waiting = sorted(hold_ups, key=lambda each: each.time)[len(met) :]
    return Past(
        replace(walk.begun, breaks=tuple(rest.start for rest in breaks)),
        tuple(walk.steps),
        day.start,
        max(now, free_after(free_at, waiting)),
        0.0 if is_lost else _stint(walk.driven, breaks),
        tuple(unloaded),
        (*kept, *loaded),
    )


def _stint(driven: float, breaks: Sequence[Break]) -> float:
    return max(0.0, driven - breaks[-1].driven) if breaks else driven


class _Walk:
    """Goes through a truck's day. Each part says whether the truck has got to its end."""

    def __init__(self, instance: Instance, day: TruckDay, now: float) -> None:
        self._instance, self._day, self._now = instance, day, now - TOLERANCE
        self._truck: Truck = instance.truck_by_id[day.truck]
        self.begun = Route(day.truck)
        self.steps: list[tuple[float, float]] = []
        self.end, self.driven = day.start, 0.0

    def add(self, begin: float, end: float = 0.0) -> None:
        """Work that is over has only its end, so that it holds no door."""
        self.end = max(begin, end)
        self.steps.append((self.end, 0.0) if self.end <= self._now else (begin, self.end - begin))

    def pickups(self) -> bool:
        if (tour := self._day.pickup) is not None:
            stops, is_over = self._left_for(tour)
            self.begun = replace(self.begun, pickups=stops, start=tour.departure)
            if not is_over:
                return False
        self.add(tour.back if tour else self.end)
        return True

    def dock(self) -> bool:
        day = self._day
        later = [work.start for work in (day.unloading, day.loading) if work]
        later += [day.delivery.departure] if day.delivery else []
        if not any(begin < self._now for begin in later):
            return False
        self._handle("pickup")
        if not any(begin < self._now for begin in later[bool(day.unloading) :]):
            return False
        self._handle("delivery")
        return True

    def deliveries(self) -> bool:
        if (tour := self._day.delivery) is None or tour.departure >= self._now:
            return False
        stops, is_over = self._left_for(tour)
        self.begun = replace(self.begun, deliveries=stops, leave=tour.departure)
        return is_over

    def _handle(self, side: Side) -> None:
        if (work := self._day.handling(side)) is None:
            self.add(self.end)
            return
        self.add(work.start, work.end)
        stated = {"unload" if side == "pickup" else "load": work.start}
        self.begun = replace(self.begun, **stated)  # type: ignore[arg-type]

    def _left_for(self, tour: Tour) -> tuple[tuple[str, ...], bool]:
        """Those stops, and whether the truck has also left for the dock."""
        leaves = [tour.departure, *(visit.departure for visit in tour.visits)]
        legs = sum(time < self._now for time in leaves)
        dock = self._instance.dock.place
        places = [dock, *(visit.place for visit in tour.visits), dock][: legs + 1]
        self.driven += sum(
            minutes_between(self._instance, *leg, self._truck) for leg in pairwise(places)
        )
        for visit in tour.visits[:legs]:
            self.add(visit.start, visit.departure)
        is_over = legs == len(leaves) or self._day.ends_on_the_road(tour)
        return tuple(visit.order for visit in tour.visits[:legs]), is_over
