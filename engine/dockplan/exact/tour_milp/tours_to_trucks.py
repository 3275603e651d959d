"""Puts chosen tours on trucks so that the hand-overs at the dock work, or shows that none can.

The tours may be only part of a plan. An order whose other tour is not among them is then taken
to stay on board, so tours that fail here fail in every plan.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from dockplan.exact.relaxed_day.networks import BOTH_SIDES, DELIVERY, PICKUP
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.exact.solver.highs import QUICK, Model, Variable, solve_model, times
from dockplan.kernel.tables import plan_from_numbers
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan

# One truck's day: a pickup tour, a delivery tour, or one of each.
Shift = tuple[RelaxedTour, ...]


class Pairing:
    """`fleet` is how many trucks of each kind may be used, the largest first."""

    def __init__(
        self, relaxation: Relaxation, tours: Sequence[RelaxedTour], fleet: Sequence[int]
    ) -> None:
        self.relaxation, self.tours, self.fleet = relaxation, tours, fleet
        self.sides = [[tour for tour in tours if tour.side == side] for side in BOTH_SIDES]
        self.carried = [{stop for tour in side for stop in tour.stops} for side in self.sides]

    def shifts(self) -> list[Shift] | None:
        if not self.tours:
            return []
        model = Model("pairing")
        shifts = {shift: model.binary(f"w{n}") for n, shift in enumerate(self._possible_shifts())}
        ways: dict[RelaxedTour, list[tuple[Variable, float]]] = {tour: [] for tour in self.tours}
        for shift, chosen in shifts.items():
            for tour in shift:
                ways[tour].append((chosen, self._ready(tour, shift)))
        if not all(ways.values()):
            return None
        model.minimise(times(1, shifts.values()))
        for options in ways.values():
            model.exactly(times(1, (chosen for chosen, _ in options)), 1)
        for pickup, delivery in product(*self.sides):
            if pickup.orders & delivery.orders:
                _add_hand_over(model, ways[pickup], ways[delivery])
        self._add_fleet(model, shifts)
        values = solve_model(model, options=QUICK).values
        return (
            None if values is None else [s for s, chosen in shifts.items() if values(chosen) > 0.5]
        )

    def plan(self, instance: Instance) -> Plan | None:
        if (shifts := self.shifts()) is None:
            return None
        free = [iter(kind.trucks) for kind in self.relaxation.kinds]
        routes = []
        for shift in sorted(shifts, key=_load, reverse=True):
            stops = {tour.side: tour.stops for tour in shift}
            truck = next(free[shift[0].kind])
            routes.append((truck, stops.get(PICKUP, ()), stops.get(DELIVERY, ())[::-1]))
        return plan_from_numbers(instance, sorted(routes))

    def _possible_shifts(self) -> Iterator[Shift]:
        for tour in self.tours:
            start = self.relaxation.kinds[tour.kind].start
            if tour.side == PICKUP or start + self._ready(tour, (tour,)) <= 0:
                yield (tour,)
        for shift in product(*self.sides):
            if shift[0].kind == shift[1].kind and sum(self._ready(t, shift) for t in shift) <= 0:
                yield shift

    def _ready(self, tour: RelaxedTour, shift: Shift) -> float:
        """When a pickup's unloading ends; for a delivery, minus the latest start of its loading."""
        partners = [other for other in shift if other.side != tour.side]
        if partners:
            return self.relaxation.ready(tour, tour.orders - partners[0].orders)
        return self.relaxation.ready(tour, tour.orders & self.carried[1 - tour.side])

    def _add_fleet(self, model: Model, shifts: dict[Shift, Variable]) -> None:
        for number, kind in enumerate(self.relaxation.kinds):
            own = {shift: chosen for shift, chosen in shifts.items() if shift[0].kind == number}
            for load, trucks in [(0.0, self.fleet[number]), *kind.load_limits()]:
                if heavier := [chosen for shift, chosen in own.items() if _load(shift) > load]:
                    model.at_most(times(1, heavier), trucks)


def _load(shift: Shift) -> float:
    return max(tour.load for tour in shift)


def _add_hand_over(
    model: Model, giver: list[tuple[Variable, float]], taker: list[tuple[Variable, float]]
) -> None:
    """Rows between binaries, not times, so that no tolerance of the solver can blur them."""
    for unloaded in sorted({ready for _, ready in giver}):
        if too_early := [chosen for chosen, ready in taker if unloaded + ready > 0]:
            too_late = [chosen for chosen, ready in giver if ready >= unloaded]
            model.at_most(times(1, [*too_late, *too_early]), 1)
