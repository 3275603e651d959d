"""Tiny days with a site's rules, and their best profit by trying every plan and every time.

Every time and duration is a whole number of ticks, so the best times are too. Nothing here is
shared with the engine.
"""

import math
import random
from functools import cache
from itertools import pairwise, permutations, product

from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck

TICK = 30
OPENS, CLOSES = 12, 32


def random_site_day(seed, orders=3, trucks=2, share=0.55):
    """On a straight road, with each rule on in that share of the seeds."""
    rng = random.Random(seed)
    on = {rule: rng.random() < share for rule in range(11, 20)}

    def maybe(rule, chance, value, otherwise=None):
        return value if on.get(rule, True) and rng.random() < chance else otherwise

    def ticks(*choices):
        return float(TICK * rng.choice(choices))

    places = [Place("Dock", 0, 0, arrival_minutes=maybe(15, 0.3, TICK, 0))] + [
        Place(
            f"P{n}",
            TICK * rng.choice([-2, -1, 1, 1, 2, 3]),
            0,
            arrival_minutes=maybe(15, 0.4, TICK, 0),
        )
        for n in range(orders + 1)
    ]

    def stop(earliest, latest, by_others):
        opens, shuts = (
            maybe(0, 0.6, rng.randint(earliest, latest), 0),
            rng.randint(earliest, latest),
        )
        return Stop(
            maybe(0, 0.05, "Dock", rng.choice(places[1:]).id),
            TICK * opens,
            maybe(0, 0.6, TICK * max(opens, earliest + 2) + ticks(0, 1, 3, 6)),
            ticks(0, 0, 1),
            maybe(0, 0.05, f"T{rng.randint(1, trucks)}"),
            maybe(13, 0.25, ("lift",), ()),
            maybe(14, 0.5, ((TICK * shuts, TICK * shuts + ticks(2, 3)),), ()),
            by_others,
        )

    def order(name):
        theirs = maybe(16, 0.55, rng.choice(["pickup", "pickup", "delivery"]))
        return Order(
            name,
            rng.choice([1, 1, 2]),
            stop(OPENS, 18, theirs == "pickup"),
            stop(17, 26, theirs == "delivery"),
            buy_price=rng.randint(10, 60),
            sell_price=rng.randint(200, 500),
            required=rng.random() < 0.1,
            weight=rng.choice([0, 400, 700, 1100]),
            volume=rng.choice([0, 3, 6]),
            needs=maybe(13, 0.25, ("cold",), ()),
        )

    def truck(name):
        return Truck(
            name,
            rng.choice([2, 3, 4]),
            cost_per_km=rng.choice([0, 0.3, 0.5, 1]),
            fixed_cost=rng.choice([0, 0, 40]),
            start=maybe(0, 0.2, ticks(14, 17)),
            end=maybe(0, 0.2, ticks(22, 27)),
            max_weight=maybe(12, 0.8, rng.choice([1100, 1500])),
            max_volume=maybe(12, 0.5, rng.choice([6, 9])),
            has=tuple(word for word in ("cold", "lift") if rng.random() < 0.7),
            cost_per_hour=maybe(17, 0.85, rng.choice([10, 20, 45]), 0),
            max_duty_minutes=maybe(19, 0.7, ticks(8, 11, 14)),
            max_driving_minutes=maybe(19, 0.4, ticks(6, 8, 10)),
            break_after_minutes=maybe(18, 0.9, ticks(2, 3, 5)),
            break_minutes=ticks(1, 1, 2),
        )

    doors = rng.choice(
        [{"doors": 1}] * 3 + [{"inbound_doors": 1, "outbound_doors": 1}, {"outbound_doors": 1}]
    )
    return Instance(
        Dock(
            "Dock",
            TICK * OPENS,
            TICK * CLOSES,
            ticks(0, 1, 1, 2),
            ticks(0, 0, 1),
            **(doors if on[11] else {}),
        ),
        tuple(places),
        tuple(truck(f"T{k + 1}") for k in range(trucks)),
        tuple(order(f"O{i + 1}") for i in range(orders)),
        budget=maybe(0, 0.3, 45 * orders),
    )


def ticks_of(minutes):
    return math.inf if minutes is None else round(minutes / TICK)


def limit(value):
    return math.inf if value is None else value


class TruckTimes:
    """Every way for one truck to go through its day. A state is (now, driven since a break)."""

    def __init__(self, day, truck):
        self.day, self.truck = day, truck
        self.first = max(OPENS, ticks_of(truck.start or 0))
        self.last = min(CLOSES, ticks_of(truck.end))
        self.tour, self.options = cache(self._tour), cache(self._options)

    def rested(self, states):
        """Also with a break taken now."""
        if self.truck.break_after_minutes is None:
            return states
        return states | {(now + ticks_of(self.truck.break_minutes), 0) for now, _ in states}

    def legs(self, side, orders):
        names = ["Dock", *(getattr(order, side).place for order in orders), "Dock"]
        places = [self.day.place_by_id[name] for name in names]
        return [(a, b, ticks_of(abs(a.x - b.x))) for a, b in pairwise(places)]

    def _tour(self, side, orders, state):
        states, longest = {state}, ticks_of(self.truck.break_after_minutes)
        for order, (here, there, way) in zip([*orders, None], self.legs(side, orders), strict=True):
            for _ in range(way):
                states = {(now + 1, s + 1) for now, s in self.rested(states) if s + 1 <= longest}
            if order is None:
                return {(now, stint) for now, stint in states if now <= self.last}
            stop, check_in = (
                getattr(order, side),
                ticks_of(there.arrival_minutes) * (here is not there),
            )
            ready, states = self.rested(states), set()
            for now, stint in ready:
                begin = max(now + check_in, ticks_of(stop.open))
                while any(shuts < begin * TICK < reopens for shuts, reopens in stop.closed):
                    begin += 1
                if begin <= ticks_of(stop.close):
                    states.add((begin + ticks_of(stop.service_minutes), stint))

    def _options(self, pickups, deliveries, unloading, loading):
        """(wages, unloading's span, loading's span), the cheapest first. A span may be None."""
        duties = {}
        for start in range(self.first, self.last + 1):
            for back in self.tour("pickup", pickups, (start, 0)) if pickups else [(start, 0)]:
                for unload, unloaded in self._at_door(back, unloading):
                    for load, loaded in self._at_door(unloaded, loading):
                        ends = self.tour("delivery", deliveries, loaded) if deliveries else [loaded]
                        if ends:
                            duty = min(now for now, _ in ends) - start
                            duties[unload, load] = min(duty, duties.get((unload, load), duty))
        most, pay = ticks_of(self.truck.max_duty_minutes), self.truck.cost_per_hour * TICK / 60
        return sorted(
            ((d * pay, *spans) for spans, d in duties.items() if d <= most), key=lambda o: o[0]
        )

    def _at_door(self, state, length):
        if length is None:
            return [(None, state)]
        now, stint = state
        has_breaks = self.truck.break_after_minutes is not None
        rested = now + ticks_of(self.truck.break_minutes) if has_breaks else math.inf
        return [
            ((begin, begin + length), (begin + length, 0 if begin >= rested else stint))
            for begin in range(now, CLOSES + 12)
        ]

    def cost(self, pickups, deliveries):
        """Of the km and the truck; None if it may not drive these tours."""
        truck, driving = self.truck, 0
        for side, orders in (("pickup", pickups), ("delivery", deliveries)):
            stops = [getattr(order, side) for order in orders]
            if (
                sum(order.quantity for order in orders) > truck.capacity
                or sum(order.weight for order in orders) > limit(truck.max_weight)
                or sum(order.volume for order in orders) > limit(truck.max_volume)
                or any(word not in truck.has for thing in (*orders, *stops) for word in thing.needs)
                or any(stop.truck not in (None, truck.id) for stop in stops)
            ):
                return None
            driving += TICK * sum(way for *_, way in self.legs(side, orders))
        too_long = driving > limit(truck.max_driving_minutes)
        return None if too_long else driving * truck.cost_per_km + truck.fixed_cost


def least_wages(day, fleet, routes, to_beat):
    """`routes` has (pickups, deliveries) by the truck's number."""

    def handling(orders):
        minutes = day.dock.handling_minutes(sum(order.quantity for order in orders))
        return ticks_of(minutes) if orders else None

    choices, links = [], []
    giver = {order: n for n, (pickups, _) in enumerate(routes.values()) for order in pickups}
    for n, (k, (pickups, deliveries)) in enumerate(routes.items()):
        given, taken = set(pickups) - set(deliveries), set(deliveries) - set(pickups)
        due = min(
            (ticks_of(o.delivery.close) for o in given if o.delivery.by_others), default=math.inf
        )
        there = max((ticks_of(o.pickup.open) for o in taken if o.pickup.by_others), default=0)
        options = fleet[k].options(pickups, deliveries, handling(given), handling(taken))
        choices.append(
            [
                o
                for o in options
                if (not given or o[1][1] <= due) and (not taken or o[2][0] >= there)
            ]
        )
        links += [(giver[order], n) for order in taken if order in giver]

    def fits(chosen):
        if any(chosen[g][1][1] > chosen[t][2][0] for g, t in links if max(g, t) < len(chosen)):
            return False
        dock = day.dock
        for doors, steps in (
            (dock.doors, (1, 2)),
            (dock.inbound_doors, (1,)),
            (dock.outbound_doors, (2,)),
        ):
            busy = [tick for o in chosen for step in steps if o[step] for tick in range(*o[step])]
            if doors is not None and any(busy.count(tick) > doors for tick in busy):
                return False
        return True

    def search(chosen, wages, best):
        if len(chosen) == len(choices):
            return wages
        for option in choices[len(chosen)]:
            if wages + option[0] >= best:
                break
            if fits([*chosen, option]):
                best = search([*chosen, option], wages + option[0], best)
        return best

    return search([], 0.0, to_beat) if all(choices) else to_beat


def best_site_profit(day):
    """None where no plan keeps the rules. Quick up to 3 orders and 2 trucks."""
    fleet, numbers = [TruckTimes(day, truck) for truck in day.trucks], range(len(day.trucks))
    plans = []
    ways = [
        [*product(*([-1] if stop.by_others else numbers for stop in (o.pickup, o.delivery)))]
        + [None] * (not o.required)
        for o in day.orders
    ]
    for carriers in product(*ways):
        served = {order: way for order, way in zip(day.orders, carriers, strict=True) if way}
        if sum(order.quantity * order.buy_price for order in served) > limit(day.budget):
            continue
        margin = sum(o.quantity * (o.sell_price - o.buy_price) for o in served)
        used = [k for k in numbers if any(k in way for way in served.values())]
        tours = [
            product(*(permutations(o for o in served if served[o][side] == k) for side in (0, 1)))
            for k in used
        ]
        for sequences in product(*tours):
            costs = [fleet[k].cost(*route) for k, route in zip(used, sequences, strict=True)]
            if None not in costs:
                plans.append((margin - sum(costs), dict(zip(used, sequences, strict=True))))
    best = -math.inf
    for earned, routes in sorted(plans, key=lambda plan: -plan[0]):
        if earned > best:
            best = max(best, earned - least_wages(day, fleet, routes, earned - best))
    return best if math.isfinite(best) else None


@cache
def solved_site_day(seed):
    """Every other one has every rule on."""
    day = random_site_day(seed, trucks=2 + (seed % 5 == 0), share=0.55 if seed % 2 else 1)
    return day, best_site_profit(day)
