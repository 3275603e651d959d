"""The clock of the paper's model: windows (12)–(14) and the dock (17)–(25).

Each big-M is the least that frees its row, given the bounds of the times in it.
"""

from dataclasses import dataclass

from dockplan.exact.paper_milp.arcs import DOCK, SIDE_LETTERS, ArcVariables
from dockplan.exact.relaxed_day.networks import BOTH_SIDES, DELIVERY, PICKUP
from dockplan.exact.solver.highs import Model, Terms, Variable, times
from dockplan.kernel.tables import Tables

# A leg shorter than this share of its big-M is within the solver's tolerance of no time at all.
_INSTANT = 1e-4


@dataclass(frozen=True)
class _Time:
    variable: Variable
    low: float
    high: float


def add_timing(model: Model, tables: Tables, arcs: ArcVariables) -> None:
    timing = _Timing(model, tables, arcs)
    for side in BOTH_SIDES:
        timing.between_stops(side)
    for truck in range(len(tables.capacity)):
        timing.at_the_dock(truck)


class _Timing:
    def __init__(self, model: Model, tables: Tables, arcs: ArcVariables) -> None:
        self.model, self.tables, self.arcs = model, tables, arcs
        self.service_start = {
            (side, i): self._time(f"l_{SIDE_LETTERS[side]}_{i + 1}", low, arcs.latest[side, i])
            for side in BOTH_SIDES
            for i, low in enumerate(arcs.earliest[side])
            if low <= arcs.latest[side, i]
        }
        self.stops = [[i for at, i in self.service_start if at == side] for side in BOTH_SIDES]
        self.unloaded = {
            i: self._time(f"g_{i + 1}", arcs.earliest[PICKUP, i], arcs.day_end.max())
            for i in self.stops[PICKUP]
        }
        self.rank: dict[tuple[int, int], _Time] = {}

    def between_stops(self, side: int) -> None:
        """(12) for legs between orders. One truck at most drives a leg, so they share the row."""
        for (at, i, j), by_truck in list(self.arcs.between.items()):
            if at != side or DOCK in (i, j) or not by_truck:
                continue
            legs = [(x, self._minutes(side, k, i, j)) for k, x in by_truck.items()]
            before, after = self.service_start[side, i], self.service_start[side, j]
            name = f"{SIDE_LETTERS[side]}_{i + 1}_{j + 1}"
            self._follows(after, before, legs, f"e12_{name}")
            # Time rules out subtours only where it passes.
            if min(minutes for _, minutes in legs) <= _INSTANT * max(1, before.high - after.low):
                steps = times(1, by_truck.values())
                self._follows(self._rank(side, j), self._rank(side, i), steps, f"rank_{name}")

    def at_the_dock(self, k: int) -> None:
        model, start, end = self.model, self.tables.shift_start[k], self.arcs.day_end[k]
        # Unloading may end after the truck's own day, if it then delivers nothing.
        last = self.arcs.day_end.max()
        sets_out = self._time(f"start_{k + 1}", start, start)
        back = self._time(f"l_R_{k + 1}", start, max(start, end))
        unloading_ends, loading_starts, leaves = (
            self._time(f"{name}_{k + 1}", start, max(start, last)) for name in ("f", "s", "l_S")
        )
        home = self._time(f"end_{k + 1}", end, end)
        self._tour_ends(PICKUP, k, sets_out, back)
        self._tour_ends(DELIVERY, k, leaves, home)
        unloads, reloads = self._hand_overs(k)
        unloading = self._handling(unloads, model.binary(f"q_{k + 1}"), f"e19_{k + 1}")
        loading = self._handling(reloads, model.binary(f"qr_{k + 1}"), f"e24_{k + 1}")
        model.exactly([*_lead(back, unloading_ends), *unloading], 0, f"e20_{k + 1}")
        model.at_most(_lead(unloading_ends, loading_starts), 0, f"e21_{k + 1}")
        for i, r in reloads.items():
            self._follows(loading_starts, self.unloaded[i], [(r, 0)], f"e22_{i + 1}_{k + 1}")
        for i, u in unloads.items():
            self._follows(self.unloaded[i], unloading_ends, [(u, 0)], f"e23_{i + 1}_{k + 1}")
        model.exactly([*_lead(loading_starts, leaves), *loading], 0, f"e25_{k + 1}")

    def _tour_ends(self, side: int, k: int, leaves: _Time, returns: _Time) -> None:
        """(12) for the first and the last leg."""
        for i in self.stops[side]:
            stop = self.service_start[side, i]
            for origin, target, before, after in (
                (DOCK, i, leaves, stop),
                (i, DOCK, stop, returns),
            ):
                if (x := self.arcs.x.get((side, k, origin, target))) is not None:
                    name = f"e12_{SIDE_LETTERS[side]}_{origin + 1}_{target + 1}_{k + 1}"
                    self._follows(
                        after, before, [(x, self._minutes(side, k, origin, target))], name
                    )

    def _hand_overs(self, k: int) -> tuple[dict[int, Variable], dict[int, Variable]]:
        """(17) and (18): the orders that the truck unloads, and those that it reloads."""
        unloads, reloads = {}, {}
        for i in self.stops[PICKUP]:
            picks, delivers = (self.arcs.leaving[side, k, i] for side in BOTH_SIDES)
            if picks or delivers:
                name = f"{i + 1}_{k + 1}"
                u = unloads[i] = self.model.binary(f"u_{name}")
                r = reloads[i] = self.model.binary(f"r_{name}")
                balance = [(u, 1), (r, -1), *times(-1, picks), *times(1, delivers)]
                self.model.exactly(balance, 0, f"e17_{name}")
                self.model.at_most([(u, 1), (r, 1)], 1, f"e18_{name}")
        return unloads, reloads

    def _handling(self, moved: dict[int, Variable], needed: Variable, name: str) -> Terms:
        """(19) or (24), with a row for each order in place of 1/M. Gives the minutes."""
        for i, variable in moved.items():
            self.model.at_most([(variable, 1), (needed, -1)], 0, f"{name}_{i + 1}")
        self.model.at_most([(needed, 1), *times(-1, moved.values())], 0, name)
        minutes = self.tables.minutes_per_unit * self.tables.quantity
        # Such crumbs of time upset the solver, and leaving them out loses no plan.
        minutes[minutes < _INSTANT] = 0
        return [(needed, self.tables.setup_minutes), *((v, minutes[i]) for i, v in moved.items())]

    def _follows(self, after: _Time, before: _Time, legs: Terms, name: str) -> None:
        """after ≥ before + minutes, for whichever of the (binary, minutes) is 1."""
        big_m = before.high - after.low
        if binding := [(x, big_m + minutes) for x, minutes in legs if big_m + minutes > 0]:
            self.model.at_most([*_lead(before, after), *binding], big_m, name)

    def _minutes(self, side: int, k: int, i: int, j: int) -> float:
        tables = self.tables
        return float(tables.service[side, i] + tables.pace[k] * tables.drive_by_stop[side, i, j])

    def _rank(self, side: int, i: int) -> _Time:
        if (side, i) not in self.rank:
            name = f"rank_{SIDE_LETTERS[side]}_{i + 1}"
            self.rank[side, i] = self._time(name, 1, len(self.stops[side]))
        return self.rank[side, i]

    def _time(self, name: str, low: float, high: float) -> _Time:
        return _Time(self.model.real(name, low, high), float(low), float(high))


def _lead(one: _Time, other: _Time) -> Terms:
    return [(one.variable, 1), (other.variable, -1)]
