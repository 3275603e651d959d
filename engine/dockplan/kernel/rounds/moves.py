# cython: infer_types=True
"""Moves of whole trips and of the ends of trips, which removing a few stops could never make.

They leave locked tours whole, and heed no other rule. The ruin that makes one then takes out the
stops that no longer fit.
"""

import cython

if not cython.compiled:
    from dockplan.kernel.rounds.trips import Trips


def move_trip(
    trips: Trips, trip: cython.int, truck: cython.int, earlier: cython.int
) -> cython.void:
    """Moves a trip within its truck's day or to another's, where it follows the `earlier` one."""
    if trip != earlier:
        trips.detach(trip)
        trips.attach(trip, truck, earlier)


def swap_trips(trips: Trips, first: cython.int, second: cython.int) -> cython.void:
    truck, earlier = trips.truck_of[first], trips.previous_trip[first]
    if earlier == second:
        move_trip(trips, second, truck, first)
    elif first != second:
        move_trip(trips, first, trips.truck_of[second], second)
        move_trip(trips, second, truck, earlier)


def swap_rest_of_days(
    trips: Trips,
    first: cython.int,
    first_kept: cython.int,
    second: cython.int,
    second_kept: cython.int,
) -> cython.void:
    """Lets two trucks swap all the trips that follow those that they keep; with -1, their days."""
    leaving: cython.int = 0
    trip = trips.last_trip[first]
    while trip != first_kept:
        leaving += 1
        trip = trips.previous_trip[trip]
    while trips.last_trip[second] != second_kept:
        move_trip(trips, trips.last_trip[second], first, first_kept)
    for _ in range(leaving):
        move_trip(trips, trips.last_trip[first], second, second_kept)


def swap_tails(
    trips: Trips,
    first: cython.int,
    first_kept: cython.int,
    second: cython.int,
    second_kept: cython.int,
    side: cython.int,
) -> cython.void:
    """Lets two trips swap their stops of one side that follow those that they keep (2-opt*)."""
    if first == second or trips.is_locked[2 * first + side] or trips.is_locked[2 * second + side]:
        return
    first_count = _count_after(trips, first, first_kept, side)
    second_count = _count_after(trips, second, second_kept, side)
    first_tail = trips.first_stop[first] if first_kept < 0 else trips.next_stop[first_kept]
    second_tail = trips.first_stop[second] if second_kept < 0 else trips.next_stop[second_kept]
    _move_stops(trips, first_tail, first_count, second, second_kept)
    _move_stops(trips, second_tail, second_count, first, first_kept)
    trips.close_if_empty(first)
    trips.close_if_empty(second)


def swap_tours(
    trips: Trips, first: cython.int, second: cython.int, side: cython.int
) -> cython.void:
    """Lets two trips swap all their pickups, or all their deliveries."""
    first_kept = -1 if side else trips.last_delivery[first]
    swap_tails(trips, first, first_kept, second, -1 if side else trips.last_delivery[second], side)


def split_trip(trips: Trips, stop: cython.int) -> cython.void:
    """Sends a truck back to the dock after this stop, before it makes the rest of the trip."""
    trip, following = trips.trip_of[stop], trips.next_stop[stop]
    if following >= 0 and not trips.is_locked[2 * trip + (stop & 1)]:
        count = _count_after(trips, trip, stop, -1)
        _move_stops(trips, following, count, trips.open_trip(trips.truck_of[trip], trip), -1)


def _count_after(trips: Trips, trip: cython.int, kept: cython.int, side: cython.int) -> cython.int:
    """Counts the stops of one side that follow a stop; of both sides, where `side` is -1."""
    count: cython.int = 0
    stop = trips.first_stop[trip] if kept < 0 else trips.next_stop[kept]
    while stop >= 0 and side in (-1, stop & 1):
        count += 1
        stop = trips.next_stop[stop]
    return count


def _move_stops(
    trips: Trips, stop: cython.int, count: cython.int, trip: cython.int, previous: cython.int
) -> cython.void:
    for _ in range(count):
        following = trips.next_stop[stop]
        trips.unlink(stop)
        trips.link(stop, trip, previous)
        previous, stop = stop, following
