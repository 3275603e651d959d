"""Doubts about a day's times, loads and money."""

from collections.abc import Iterator
from statistics import median_low

from dockplan.model.day.doubts.doubt import Doubt, about_orders
from dockplan.model.day.instance import LOADS, SIDES, TOLERANCE, Instance, Order, or_infinity
from dockplan.model.day.travel import km_between
from dockplan.model.errors import Problem
from dockplan.model.wording import MINUTES_A_DAY, clock, duration, money, number

_LATEST_START = 14 * MINUTES_A_DAY
_LONGEST_SERVICE = 6 * 60
_WILD_MARGIN = 200
_WILD_MARKUP = 50
_ORDERS_SAMPLED = 50


def _wanted(day: Instance) -> list[tuple[int, Order]]:
    return [(index, order) for index, order in enumerate(day.orders) if not order.excluded]


def about_times(day: Instance) -> Iterator[Doubt]:
    dock, orders = day.dock, _wanted(day)
    if dock.open > _LATEST_START:
        odd = f"The dock opens at minute {dock.open:,.0f}, which looks like seconds or a timestamp."
        mend = "Give all times in minutes after midnight: 480 is 08:00."
        yield Doubt("times", Problem(odd, "dock", "open", "dock"), mend)
        return
    hours = f"{clock(dock.open)}–{clock(dock.close)}" if dock.close else f"from {clock(dock.open)}"
    # From a yard a truck can collect before the dock opens, and it can deliver after it closes.
    from_yards = any(day.start_of(truck) != dock.place for truck in day.trucks)
    to_yards = any(day.end_of(truck) != dock.place for truck in day.trucks)
    for side in SIDES:
        first = 0 if from_yards and side == "pickup" else dock.open
        last = None if to_yards and side == "delivery" else dock.close
        stops = [(i, stop) for i, order in orders if not (stop := order.stop(side)).by_others]
        if early := [(i, s) for i, s in stops if or_infinity(s.close) < first]:
            closes = clock(early[0][1].close or 0)
            odd = f"has a {side} that closes at {closes}, before the dock's hours ({hours})"
            mend = "It may be meant for the afternoon or the next day: write 15:00 or 03:00 (+1)."
            yield about_orders(day, "times", [i for i, _ in early], f"{side}.close", odd, mend)
        if late := [(i, s) for i, s in stops if s.open > min(or_infinity(last), _LATEST_START)]:
            odd = f"has a {side} that opens at {clock(late[0][1].open)}, far outside the day"
            if last:
                odd = odd.replace("far outside the day", f"after the dock's hours ({hours})")
            mend = "Check its date and unit, or keep the dock open for longer."
            yield about_orders(day, "times", [i for i, _ in late], f"{side}.open", odd, mend)
        if slow := [(i, s) for i, s in stops if s.service_minutes >= _LONGEST_SERVICE]:
            odd = f"spends {duration(slow[0][1].service_minutes)} at its {side}"
            mend = "The figure may be in seconds, or a service level and not a time at the stop."
            field = f"{side}.service_minutes"
            yield about_orders(day, "service", [i for i, _ in slow], field, odd, mend)
    # A day on a plane is an exercise, which may well leave this out.
    takes_time = any(o.pickup.service_minutes or o.delivery.service_minutes for _, o in orders)
    takes_time = takes_time or any(place.arrival_minutes for place in day.places)
    if orders and day.in_degrees and not takes_time:
        odd = "No stop takes any time, so the plan's times will be too early."
        at = Problem(odd, "orders", "delivery.service_minutes", "orders", orders[0][0])
        yield Doubt("service", at, "Give the pickups and deliveries their minutes, such as 15.")


def about_loads(day: Instance) -> Iterator[Doubt]:
    orders = _wanted(day)
    if not (orders and day.trucks):
        return
    for measure, limit, unit in LOADS:
        most = max(or_infinity(getattr(truck, limit)) for truck in day.trucks)
        if large := [i for i, order in orders if getattr(order, measure) > most + TOLERANCE]:
            size = number(getattr(day.orders[large[0]], measure))
            odd = (
                f"has a {measure} of {size}{unit}, and the largest truck takes {number(most)}{unit}"
            )
            mend = "Check that orders and trucks count in one unit, or split it into truckloads."
            yield about_orders(day, "loads", large, measure, odd, mend)
    smallest = min(range(len(day.trucks)), key=lambda index: day.trucks[index].capacity)
    truck, largest = day.trucks[smallest], max(order.quantity for _, order in orders)
    if truck.capacity >= max(1000, 300 * largest) and truck.capacity > 10 * len(orders) * largest:
        odd = (
            f"The smallest truck holds {number(truck.capacity)}, and the largest order is "
            f"{number(largest)}."
        )
        at = Problem(odd, f"truck {truck.id}", "capacity", "trucks", smallest)
        yield Doubt("loads", at, "The capacity may be in kg where the orders are in pallets.")


def about_money(day: Instance) -> Iterator[Doubt]:
    priced = [(i, order) for i, order in _wanted(day) if order.sell_price]
    if not priced:
        return
    usual = median_low(abs(order.margin) / order.quantity for _, order in priced)
    if usual and (
        wild := [i for i, o in priced if abs(o.margin) > _WILD_MARGIN * usual * o.quantity]
    ):
        order = day.orders[wild[0]]
        own = money(order.margin / order.quantity)
        odd = f"has a margin of {own} a unit, where {money(usual)} is usual"
        field = "sell_price" if order.margin > 0 else "buy_price"
        yield about_orders(day, "prices", wild, field, odd, "Check its prices for a slip.")
        return
    bought = [(i, order) for i, order in priced if order.buy_price]
    markups = [order.sell_price / order.buy_price for _, order in bought]
    if markups and not 1 / 2 < median_low(markups) < _WILD_MARKUP:
        found = [
            i for (i, _), up in zip(bought, markups, strict=True) if not 1 / 2 < up < _WILD_MARKUP
        ]
        order = day.orders[found[0]]
        odd = f"is bought at {money(order.buy_price)} a unit and sold at {money(order.sell_price)}"
        mend = (
            "The prices may be swapped, or one may be for the whole order or in another currency."
        )
        yield about_orders(day, "prices", found, "sell_price", odd, mend)
    elif _is_lump_sum([order for _, order in priced]):
        order = max((order for _, order in priced), key=lambda order: order.quantity)
        odd = (
            f"sells {number(order.quantity)} units for {money(order.revenue)}, and the larger an "
            "order is, the dearer is each unit"
        )
        mend = "The prices look like those of whole orders: divide each by its quantity."
        yield about_orders(day, "prices", [day.orders.index(order)], "sell_price", odd, mend)
    elif (trip := _usual_trip(day)) and usual and _is_out_of_scale(priced, trip):
        index, order = priced[0]
        odd = f"has a margin of {money(order.margin)}, and a usual trip costs {money(trip)}"
        mend = "Check the prices' unit and currency, the cost a km and the distances."
        yield about_orders(day, "prices", [index], "sell_price", odd, mend)


def _is_lump_sum(orders: list[Order]) -> bool:
    """Unit prices fall with the size of an order, if anything. These grow in step with it."""
    by_size = sorted(orders, key=lambda order: order.quantity)
    third = len(by_size) // 3
    if third < 2:
        return False
    small, large = by_size[:third], by_size[-third:]
    sizes = median_low(o.quantity for o in large) / median_low(o.quantity for o in small)
    dearer = min(o.sell_price for o in large) / max(o.sell_price for o in small)
    prices = median_low(o.sell_price for o in large) / median_low(o.sell_price for o in small)
    return sizes >= 2 and dearer > 1 and prices >= max(2, 0.6 * sizes)


def _usual_trip(day: Instance) -> float:
    orders = day.orders[:: 1 + len(day.orders) // _ORDERS_SAMPLED]
    kms = [km_between(day, day.dock.place, o.stop(o.own_sides[0]).place) for o in orders]
    rate = median_low([truck.cost_per_km for truck in day.trucks] or [0.0])
    return 2 * rate * median_low([km for km in kms if km < float("inf")] or [0.0])


def _is_out_of_scale(priced: list[tuple[int, Order]], trip: float) -> bool:
    margin = median_low(abs(order.margin) for _, order in priced)
    return margin > 5000 * trip or 20 * margin * len(priced) < trip
