"""The best profit of a tiny day, by trying everything. It shares no rule code with the engine."""

import math
from functools import cache
from itertools import combinations, permutations, product

from dockplan.model.day.travel import km_between, minutes_between

ALLOWED = 1e-6


def best_profit(day):
    """None where no plan keeps the rules. Quick up to 5 orders and 3 trucks."""
    dock, trucks, orders = day.dock, day.trucks, day.orders

    def limit(value):
        return math.inf if value is None else value

    def handling(chosen):
        quantity = sum(orders[i].quantity for i in chosen)
        return dock.setup_minutes + dock.minutes_per_unit * quantity if chosen else 0

    @cache
    def tours(k, side, chosen, leaves):
        """(km, back) of every ordering that works and that no other beats on both."""
        truck, found = trucks[k], []
        if not chosen:
            return [(0.0, leaves)]
        for ordering in permutations(getattr(orders[i], side) for i in chosen):
            here, now, km = dock.place, leaves, 0.0
            for stop in ordering:
                now = max(now + minutes_between(day, here, stop.place, truck), stop.open)
                km += km_between(day, here, stop.place)
                if now > limit(stop.close) + ALLOWED:
                    break
                here, now = stop.place, now + stop.service_minutes
            else:
                now += minutes_between(day, here, dock.place, truck)
                km += km_between(day, here, dock.place)
                end = min(limit(dock.close), limit(truck.end))
                if math.isfinite(km + now) and now <= end + ALLOWED:
                    found.append((km, now))
        found.sort()
        return [a for n, a in enumerate(found) if all(b[1] > a[1] for b in found[:n])]

    def starts(k):
        return max(dock.open, trucks[k].start or 0)

    def splits(served, side):
        for carriers in product(range(len(trucks)), repeat=len(served)):
            carrier = dict(zip(served, carriers, strict=True))
            loads = [tuple(i for i in served if carrier[i] == k) for k in range(len(trucks))]
            if all(
                sum(orders[i].quantity for i in load) <= trucks[k].capacity + ALLOWED
                and all(getattr(orders[i], side).truck in (None, trucks[k].id) for i in load)
                and tours(k, side, load, starts(k))
                for k, load in enumerate(loads)
            ):
                cheapest = sum(
                    tours(k, side, load, starts(k))[0][0] * trucks[k].cost_per_km
                    for k, load in enumerate(loads)
                )
                yield carrier, loads, cheapest

    def least_cost(picker, pickups, deliverer, deliveries):
        fleet = range(len(trucks))
        unloading = [handling([i for i in pickups[k] if deliverer[i] != k]) for k in fleet]
        least = math.inf
        for inbound in product(*(tours(k, "pickup", pickups[k], starts(k)) for k in fleet)):
            unloaded = [inbound[k][1] + unloading[k] for k in fleet]
            cost = 0.0
            for k in fleet:
                taken = [i for i in deliveries[k] if picker[i] != k]
                ready = max([unloaded[k], *(unloaded[picker[i]] for i in taken)])
                outbound = tours(k, "delivery", deliveries[k], ready + handling(taken))
                if not outbound:
                    break
                cost += (inbound[k][0] + outbound[0][0]) * trucks[k].cost_per_km
                cost += trucks[k].fixed_cost if pickups[k] or deliveries[k] else 0
            else:
                least = min(least, cost)
        return least

    best = -math.inf
    required = {i for i, order in enumerate(orders) if order.required}
    allowed = [i for i, order in enumerate(orders) if not order.excluded]
    for size in range(len(allowed) + 1):
        for served in combinations(allowed, size):
            spent = sum(orders[i].quantity * orders[i].buy_price for i in served)
            if not required <= set(served) or spent > limit(day.budget) + ALLOWED:
                continue
            margin = sum(orders[i].quantity * orders[i].sell_price for i in served) - spent
            outbound = list(splits(served, "delivery"))
            for picker, pickups, in_cost in splits(served, "pickup"):
                for deliverer, deliveries, out_cost in outbound:
                    if margin - in_cost - out_cost > best:
                        best = max(
                            best, margin - least_cost(picker, pickups, deliverer, deliveries)
                        )
    return best if math.isfinite(best) else None
