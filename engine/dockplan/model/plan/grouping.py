"""Groups a truck's steps into visits, tours and rounds."""

import math
from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter

from dockplan.model.day.instance import Side
from dockplan.model.plan.schedule import Break, Handling, Round, Tour, TruckDay, Visit
from dockplan.model.plan.steps import PAUSES, Step, StepKind


def truck_day_of(steps: Sequence[Step], out_of_service: float | None) -> TruckDay:
    """Make a truck's day of its steps, with no cost of duty yet."""
    is_one = steps[0].round == steps[-1].round
    by_round = [steps] if is_one else [[*own] for _, own in groupby(steps, attrgetter("round"))]
    rounds = tuple(map(_round_of, by_round))
    pauses = [step for step in steps if step.kind in PAUSES]
    first = rounds[0]
    unloading, loading = (
        Handling(work.start, work.end, work.orders, work.quantity, work.door) if work else None
        for work in (first.unloading, first.loading)
    )
    return TruckDay(
        steps[0].truck,
        first.pickup,
        unloading,
        loading,
        first.delivery,
        first.loading.waits_for if first.loading else None,
        breaks=_pauses(pauses, "break"),
        driving_minutes=steps[-1].driven,
        hold_ups=_pauses(pauses, "held up"),
        out_of_service=out_of_service,
        steps=tuple(steps),
        rounds=rounds,
    )


def tour_of(steps: tuple[Step, ...]) -> Tour:
    """Make one tour of its steps, with a visit for each stop that is served."""
    visits, quantities, first = [], [], 0
    km = all_km = arrival = check_in = rest = 0.0
    for after, step in enumerate(steps, 1):
        if (kind := step.kind) == "drive":
            km, arrival, check_in, rest = step.km, step.end, 0.0, 0.0
            all_km += km
        elif kind == "serve":
            place, own, first = step.place or "", steps[first:after], after
            visit = Visit(
                step.order, place, km, arrival, step.start, step.end, step.load, check_in, rest, own
            )
            visits.append(visit)
            quantities.append(step.quantity)
        elif kind == "check in":
            check_in = step.minutes
        elif kind == "break":
            rest += step.minutes
    load = math.fsum(quantities)
    return Tour(steps[0].side, steps[0].start, tuple(visits), steps[-1].end, all_km, load, steps)


def _round_of(steps: Sequence[Step]) -> Round:
    at_dock: list[Step] = []
    tours: dict[Side, list[Step]] = {"pickup": [], "delivery": []}
    for step in steps:
        (tours[step.side] if step.on_tour else at_dock).append(step)
    pickup, delivery = (tour_of(tuple(own)) if own else None for own in tours.values())
    return Round(steps[0].round, pickup, tuple(at_dock), delivery)


def _pauses(steps: Sequence[Step], kind: StepKind) -> tuple[Break, ...]:
    own = (step for step in steps if step.kind == kind)
    return tuple(Break(p.start, p.start + p.minutes, p.place, p.driven) for p in own)
