"""The best plan of a tiny day with rounds and yards, by trying everything.

It knows every rule but doors, breaks, wages and the limit on duty, so being early never hurts.
It shares no rule code with the engine. Three orders take it a moment, and four some seconds.
"""

import math
from collections import defaultdict
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

from dockplan.model.day.travel import leg_between
from dockplan.model.plan.routes import Plan, Route
from support.days import tiny_rounds_day

ALLOWED = 1e-6


def over(value, *limits):
    return math.isinf(value) or any(most is not None and value > most + ALLOWED for most in limits)


class State(NamedTuple):
    here: str
    now: float
    km: float = 0.0
    driven: float = 0.0


class TruckWays:
    """Every day that one truck could drive. A move gives the next state, or None if it fails."""

    def __init__(self, day, truck):
        self.day, self.dock, self.truck = day, day.dock, truck
        self.leg = cache(lambda here, there: leg_between(day, here, there, truck))
        here = truck.start_place or day.dock.place
        self.first = State(here, max(truck.start or 0, day.dock.open * (here == day.dock.place)))

    def drive(self, state, there):
        km, minutes = self.leg(state.here, there)
        state = State(there, state.now + minutes, state.km + km, state.driven + minutes)
        too_far = over(state.km) or over(state.driven, self.truck.max_driving_minutes)
        return None if too_far else state

    def arrive(self, state, there):
        state = state and self.drive(state, there)
        closes = self.dock.close if there == self.dock.place else None
        return None if not state or over(state.now, self.truck.end, closes) else state

    def serve(self, state, side, names):
        for stop in (getattr(self.day.order_by_id[name], side) for name in names):
            check_in = self.day.place_by_id[stop.place].arrival_minutes * (state.here != stop.place)
            if not (state := self.drive(state, stop.place)):
                return None
            now = max(state.now + check_in, stop.open)
            while shut := [end for begin, end in stop.closed if begin + ALLOWED < now < end]:
                now = shut[0]
            if over(now, stop.close):
                return None
            state = state._replace(now=now + stop.service_minutes)
        return state

    def handle(self, state, names, ready=0):
        quantity = sum(self.day.order_by_id[name].quantity for name in names)
        minutes = self.dock.setup_minutes + self.dock.minutes_per_unit * quantity
        return state._replace(now=max(state.now, self.dock.open, ready) + minutes * bool(names))

    def fetch(self, state, pickups):
        if not pickups and state.here == self.dock.place:
            return state
        return self.arrive(self.serve(state, "pickup", pickups), self.dock.place)

    def unload(self, state, pickups, deliveries):
        given = [name for name in pickups if name not in deliveries]
        state = self.handle(state, given)
        stops = (self.day.order_by_id[name].delivery for name in given)
        return None if any(s.by_others and over(state.now, s.close) for s in stops) else state

    def deliver(self, state, pickups, deliveries, on_dock):
        taken = [name for name in deliveries if name not in pickups]
        state = self.handle(state, taken, max((on_dock.get(name, 0) for name in taken), default=0))
        return self.serve(state, "delivery", deliveries)

    def finish(self, state, deliveries):
        truck = self.truck
        home = state.here if truck.ends_at_last_stop else truck.end_place or self.dock.place
        return self.arrive(state, home) if deliveries or home != state.here else state

    def tours(self, side):
        truck = self.truck
        allowed = [
            order
            for order in self.day.orders
            if not (order.excluded or (stop := getattr(order, side)).by_others)
            and stop.truck in (None, truck.id)
            and {*order.needs, *stop.needs} <= {*truck.has}
        ]
        limits = {
            "quantity": truck.capacity,
            "weight": truck.max_weight,
            "volume": truck.max_volume,
        }
        return [
            tuple(order.id for order in tour)
            for size in range(len(allowed) + 1)
            for tour in permutations(allowed, size)
            if not any(over(sum(getattr(o, m) for o in tour), most) for m, most in limits.items())
        ]

    def days(self):
        """By the orders picked up and delivered: (cost, rounds), if no giver is waited for."""
        inbound, outbound, found = self.tours("pickup"), self.tours("delivery"), defaultdict(list)
        found[frozenset(), frozenset()].append((0.0, ()))

        def extend(state, rounds, picked, delivered):
            for pickups in filter((picked | delivered).isdisjoint, inbound):
                back = self.fetch(state, pickups)
                for deliveries in filter(delivered.isdisjoint, outbound if back else ()):
                    after = (pickups or deliveries) and self.unload(back, pickups, deliveries)
                    if not (after := after and self.deliver(after, pickups, deliveries, {})):
                        continue
                    more = (*rounds, (pickups, deliveries))
                    done = picked.union(pickups), delivered.union(deliveries)
                    if end := self.finish(after, deliveries):
                        cost = end.km * self.truck.cost_per_km + self.truck.fixed_cost
                        found[done].append((cost, more))
                    if len(more) < self.truck.max_rounds:
                        extend(after, more, *done)

        extend(self.first, (), frozenset(), frozenset())
        return {done: sorted(days) for done, days in found.items()}

    def gets_through(self, rounds, on_dock):
        """Notes in `on_dock` what it unloads before it fails, or misses goods that it must load."""
        state = self.first
        for pickups, deliveries in rounds:
            state = self.fetch(state, pickups)
            if not (state := state and self.unload(state, pickups, deliveries)):
                return False
            on_dock.update((name, state.now) for name in pickups if name not in deliveries)
            if not set(deliveries) <= {*pickups, *on_dock}:
                return False
            if not (state := self.deliver(state, pickups, deliveries, on_dock)):
                return False
        return not rounds or bool(self.finish(state, deliveries))


def works(day, fleet, days):
    on_dock, known = {o.id: o.pickup.open for o in day.orders if o.pickup.by_others}, -1
    while len(on_dock) > known:
        known, pairs = len(on_dock), zip(fleet, days, strict=True)
        if sum(truck.gets_through(rounds, on_dock) for truck, rounds in pairs) == len(fleet):
            return True
    return False


def margin_of(day, shares):
    """Of the orders that these trucks' shares of the stops serve; None if that is no plan."""
    picked, delivered = ([name for share in shares for name in share[side]] for side in (0, 1))
    served = [order for order in day.orders if order.required or order.id in picked + delivered]
    for order in served:
        made = picked.count(order.id), delivered.count(order.id)
        if made != (not order.pickup.by_others, not order.delivery.by_others):
            return None
    spent = sum(order.quantity * order.buy_price for order in served)
    earned = sum(order.quantity * order.sell_price for order in served)
    return None if over(spent, day.budget) else earned - spent


def best_rounds_plan(day):
    """The best profit and a plan that makes it; both None where no plan keeps the rules."""
    fleet = [TruckWays(day, truck) for truck in day.trucks]
    ways, best, plan = [truck.days() for truck in fleet], -math.inf, None

    def search(options, chosen, profit):
        nonlocal best, plan
        if options:
            for cost, rounds in options[0]:
                if profit - cost - sum(later[0][0] for later in options[1:]) <= best:
                    break
                search(options[1:], [*chosen, rounds], profit - cost)
        elif works(day, fleet, chosen):
            pairs = zip(day.trucks, chosen, strict=True)
            routes = (Route(truck.id, *tours) for truck, rounds in pairs for tours in rounds)
            best, plan = profit, Plan(tuple(routes))

    for shares in product(*ways):
        if (margin := margin_of(day, shares)) is not None:
            search([own[share] for own, share in zip(ways, shares, strict=True)], [], margin)
    return (None, None) if plan is None else (best, plan)


def best_rounds_profit(day):
    return best_rounds_plan(day)[0]


@cache
def solved_rounds_day(seed):
    """A random day of three orders and two trucks, its best profit, and a plan that makes it."""
    day = tiny_rounds_day(seed)
    return day, *best_rounds_plan(day)
