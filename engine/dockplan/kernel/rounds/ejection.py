# cython: infer_types=True
"""Ejection chains among trips. `kernel/lns/recreate/ejection.py` says what they are for."""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.neighbours import Neighbours
    from dockplan.kernel.rounds.insertion import TripInserter
    from dockplan.kernel.rounds.trips import Trips

# Among the stops of both sides, of which only the stop's own can make way.
CANDIDATES = cython.declare(cython.int, 40)
BLINK = cython.declare(cython.double, 0.1)
# A stop far off its trip's path is little easier to place elsewhere, so most of what ejecting it
# saves counts.
SAVING_SHARE = cython.declare(cython.double, 0.7)


def find_victim(
    inserter: TripInserter,
    trips: Trips,
    near: Neighbours,
    spared: cython.int,
    limit: cython.double,
    weight: cython.double,
) -> cython.int:
    """Finds the stop whose place the inserter's last stop takes most cheaply; or -1.

    The inserter then has that place as its best position. The victim's share of cost, at `weight`,
    stands for how hard it will be to place.
    """
    stop = inserter.stop
    here = trips.data.place[stop]
    victim: cython.int = -1
    inserter.cost = limit
    near.find(stop)
    for index in range(1, min(CANDIDATES, near.width)):
        other = near.nearest[stop, index]
        trip = trips.trip_of[other]
        if trip < 0 or (other ^ stop) & 1 or other == spared or trips.data.pinned[other] >= 0:
            continue
        truck = trips.truck_of[trip]
        more = trips.day.quantity[stop >> 1] - trips.day.quantity[other >> 1]
        if (
            trips.quantity[2 * trip + (stop & 1)] + more
            > trips.day.capacity[truck] + trips.day.slack
        ):
            continue
        previous, following = trips.previous_stop[other], trips.next_stop[other]
        origin, target = trips.place_before(other), trips.place_after(other)
        old_km: cython.double = trips.leg[other]
        old_km += trips.leg[previous] if previous >= 0 else inserter.schedule.first_leg[trip]
        km: cython.double = trips.data.km_to[here, origin] + trips.data.km[here, target] - old_km
        unsaved = (1 - SAVING_SHARE) * (old_km - trips.data.km[origin, target])
        cost: cython.double = (km + unsaved) * trips.day.cost_per_km[truck]
        cost += weight * trips.data.cost_share[other]
        if cost < inserter.cost and inserter.rng.uniform() >= BLINK:
            cost += inserter.pricing.of_truck(truck)
            victim = other if inserter.try_position(trip, previous, following, km, cost) else victim
    return victim
