"""A site is a day with no orders. Each day starts from it, and adds to its address book."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from dockplan.model.day.geometry.straight import km_from
from dockplan.model.day.instance import SIDES, Instance, Place, Stop
from dockplan.model.day.validation import yards_of
from dockplan.model.plan.schedule import Evaluation

# Its pin may be moved to another gate.
_SAME_DOCK_KM = 1.0


def site_of(day: Instance) -> Instance:
    """With a map, each day takes from that just the roads that it needs."""
    places = tuple(place for place in day.places if _can_be_found(day, place))
    roads = None if day.map else day.roads
    return replace(day, name=day.dock.place, date="", orders=(), places=places, roads=roads)


def is_at(day: Instance, site: Instance) -> bool:
    """Whether the day is one of the site's own."""
    one, other = (each.place_by_id.get(each.dock.place) for each in (day, site))
    if one is None or other is None or (one.id, one.lat is None) != (other.id, other.lat is None):
        return False
    if one.position is None or other.position is None:
        return one.position == other.position
    apart = km_from(np.array([one.position]), np.array(other.position), one.lat is not None)
    return bool(apart[0] < _SAME_DOCK_KM)


def dated(day: Instance, when: date) -> Instance:
    return replace(day, name=f"{day.dock.place} {when}", date=str(when))


def named_after_list(day: Instance, list_date: str, list_name: str, had_orders: bool) -> Instance:
    """New orders in place of old ones are not for the old date, unless they say so."""
    if list_date:
        return day if list_date == day.date else dated(day, date.fromisoformat(list_date))
    return replace(day, name=list_name, date="") if had_orders else day


def date_after(last: str, today: date) -> date:
    """The day after the `last` that was planned, unless that is over."""
    try:
        return max(today, date.fromisoformat(last) + timedelta(days=1))
    except (ValueError, OverflowError):
        return today


def left_over(day: Instance, evaluation: Evaluation) -> Instance:
    """The day with just the orders that are still to be bought."""
    done = evaluation.served | {goods.order for goods in evaluation.stranded}
    return replace(day, orders=tuple(o for o in day.orders if o.id not in done and not o.excluded))


def with_carried_over(day: Instance, earlier: Instance) -> Instance:
    """With the earlier day's orders that it does not list itself, and their places."""

    def unpinned(stop: Stop) -> Stop:
        return stop if stop.truck in day.truck_by_id else replace(stop, truck=None)

    orders = [
        replace(order, pickup=unpinned(order.pickup), delivery=unpinned(order.delivery))
        for order in earlier.orders
        if order.id not in day.order_by_id
    ]
    unknown = {order.stop(side).place for order in orders for side in SIDES} - set(day.place_by_id)
    places = (place for place in earlier.places if place.id in unknown)
    return replace(day, orders=(*day.orders, *orders), places=(*day.places, *places))


def with_address_book(
    site: Instance, day: Instance, met: Iterable[Place], forgotten: Collection[str] = ()
) -> Instance:
    """The site with these places of the day, in place of any of the same name."""
    gone = set(forgotten) - yards_of(site)
    places = {place.id: place for place in site.places if place.id not in gone}
    places |= {p.id: p for p in met if p.id != site.dock.place and _can_be_found(day, p)}
    has_more_roads = day.roads and site.roads and set(site.roads.places) < set(day.roads.places)
    roads = day.roads if has_more_roads else site.roads
    known = replace(site, roads=roads)
    return replace(known, places=tuple(p for p in places.values() if _can_be_found(known, p)))


def with_usual_window(stop: Stop, day: Instance, place: Place | None) -> Stop:
    """If the stop has none: its place's hours, or else the day's."""
    if stop.by_others or stop.open or stop.close is not None:
        return stop
    has_own = place is not None and (place.usual_open, place.usual_close) != (None, None)
    usual = place if place and has_own else day
    return replace(stop, open=usual.usual_open or 0.0, close=usual.usual_close)


def usual_minutes(day: Instance, place: Place | None) -> float:
    own = place.usual_minutes if place else None
    return (day.usual_minutes if own is None else own) or 0.0


def _can_be_found(day: Instance, place: Place) -> bool:
    return place.position is not None or (day.roads is not None and place.id in day.roads.row_of)
