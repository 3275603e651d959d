"""Days for tests: random tiny ones with every feature, and short ways to write one by hand."""

import os
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.day.roads import Roads

FIXTURES = Path(__file__).parents[1] / "fixtures"
SHARED = Path(os.environ.get("DOCKPLAN_SHARED", Path(__file__).parents[3] / "shared"))
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the benchmark days are not here")


def line_day(orders, trucks=None, dock=None, **fields):
    """A day on a straight road. Each place is named by its km from the dock: "30", "-20"."""
    names = {"0"} | {stop.place for order in orders for stop in (order.pickup, order.delivery)}
    return Instance(
        dock=dock or Dock("0", 360, 1320, setup_minutes=10, minutes_per_unit=1),
        places=tuple(Place(name, float(name), 0.0) for name in sorted(names)),
        trucks=tuple(trucks if trucks is not None else [Truck("T1", 33)]),
        orders=tuple(orders),
        **fields,
    )


def stock(name, place):
    """A full load from stock, which sells for 200."""
    return Order(name, 10, Stop("0", by_others=True), Stop(place), sell_price=20)


def rounds_day(orders, dock=None, **truck):
    """A `line_day` with one truck, which holds 10 and may make two rounds unless told otherwise."""
    truck = Truck("T1", **{"capacity": 10, "max_rounds": 2, **truck})
    day = line_day(orders, [truck], dock)
    yards = {truck.start_place, truck.end_place} - {None, *day.place_by_id}
    return replace(day, places=(*day.places, *(Place(n, float(n), 0.0) for n in sorted(yards))))


def random_tiny_day(seed, orders=4, trucks=None):
    """Each feature is on in a fair share of the seeds, and some days have no plan at all."""
    rng = random.Random(seed)

    def maybe(share, value, otherwise=None):
        return value if rng.random() < share else otherwise

    names = ["Dock", *(f"P{i}" for i in range(rng.randint(orders, 2 * orders)))]
    if rng.random() < 0.25:
        places = [Place(n, lat=55 + rng.uniform(0, 0.6), lon=11 + rng.uniform(0, 1)) for n in names]
    else:
        places = [Place(n, rng.randint(-35, 35), rng.randint(-35, 35)) for n in names]
    fleet = [
        Truck(
            f"T{k + 1}",
            capacity=rng.choice([8, 10, 12.5, 20]),
            speed=rng.choice([45, 60, 60, 80]),
            cost_per_km=rng.choice([0, 0.5, 1, 1, 1, 2]),
            fixed_cost=rng.choice([0, 0, 25, 120]),
            start=maybe(0.25, rng.randint(380, 600)),
            end=maybe(0.25, rng.randint(620, 1000)),
            time_factor=rng.choice([1, 1, 0.8, 1.3]),
        )
        for k in range(trucks or rng.randint(1, 3))
    ]

    def stop(earliest, latest):
        opens = maybe(0.7, rng.randint(earliest, latest), 0)
        return Stop(
            maybe(0.05, "Dock", rng.choice(names[1:])),
            opens,
            maybe(0.7, max(opens, earliest + 40) + rng.choice([0, 30, 90, 180])),
            rng.choice([0, 0, 5, 20]),
            maybe(0.08, rng.choice(fleet).id),
        )

    def order(name):
        required = rng.random() < 0.15
        return Order(
            name,
            rng.choice([1, 2.5, 3, 4, 5, 7, 9]),
            stop(360, 500),
            stop(560, 760),
            buy_price=rng.randint(10, 45),
            sell_price=rng.randint(35, 120),
            required=required,
            excluded=not required and rng.random() < 0.05,
        )

    def table():
        return np.array(
            [[maybe(0.12, np.inf, rng.randint(3, 80)) for _ in names] for _ in names], float
        )

    return Instance(
        name=f"tiny-{seed}",
        dock=Dock(
            "Dock",
            360,
            maybe(0.7, rng.choice([900, 1320])),
            rng.choice([0, 10, 25]),
            rng.choice([0, 1, 4]),
        ),
        places=tuple(places),
        trucks=tuple(fleet),
        orders=tuple(order(f"O{i + 1}") for i in range(orders)),
        budget=maybe(0.5, rng.randint(40, 130) * orders),
        detour=rng.choice([1, 1, 1.3]),
        roads=maybe(0.35, Roads(tuple(names), table(), maybe(0.5, table()))),
    )


def rough_site_day(seed, orders, trucks=4):
    """A random tiny day, roads and all, with every rule of a site at figures off any grid."""
    day, rng = random_tiny_day(seed, orders, trucks), random.Random(seed)

    def words(*known):
        return tuple(word for word in known if rng.random() < 0.2)

    def stop(plain, by_others):
        shuts = rng.uniform(400, 800)
        closed = ((shuts, shuts + 40), (shuts + 30, shuts + 70))[: rng.choice([0, 0, 1, 2])]
        return replace(plain, needs=words("lift"), closed=closed, by_others=by_others)

    def order(plain):
        theirs = rng.randint(0, 7)
        stops = {
            "pickup": stop(plain.pickup, theirs < 2),
            "delivery": stop(plain.delivery, theirs == 2),
        }
        return replace(
            plain,
            **stops,
            weight=rng.uniform(0, 900),
            volume=rng.uniform(0, 5),
            needs=words("cold"),
        )

    def truck(plain):
        return replace(
            plain,
            max_weight=rng.uniform(900, 2500),
            max_volume=rng.uniform(5, 15),
            has=("cold", "lift")[rng.choice([0, 0, 1]) :],
            cost_per_hour=rng.choice([0, 7, 19]),
            max_duty_minutes=rng.uniform(250, 700),
            max_driving_minutes=rng.uniform(150, 500),
            break_after_minutes=rng.uniform(40, 150),
            break_minutes=rng.choice([0, 15, 33]),
        )

    doors = rng.choice([{"doors": 1}, {"doors": 2}, {"inbound_doors": 1, "outbound_doors": 1}])
    return replace(
        day,
        dock=replace(day.dock, **doors),
        places=tuple(replace(place, arrival_minutes=rng.choice([0, 7.5])) for place in day.places),
        trucks=tuple(map(truck, day.trucks)),
        orders=tuple(map(order, day.orders)),
    )


def with_rounds_and_yards(day, seed):
    """The day with small trucks that may reload, some of which start or end away from the dock."""
    rng = random.Random(f"rounds {seed}")
    names = [place.id for place in day.places]

    def truck(plain):
        ending = rng.choice(["dock", "dock", "yard", "last stop"])
        return replace(
            plain,
            capacity=rng.choice([plain.capacity, 7, 9]),
            max_rounds=rng.choice([1, 2, 2, 3]),
            start_place=rng.choice([None, rng.choice(names)]),
            end_place=rng.choice(names) if ending == "yard" else None,
            ends_at_last_stop=ending == "last stop",
        )

    def order(plain):
        """Some stops are early, before the dock opens, and some late, for a later round."""
        shift = rng.choice([0, 0, 0, -120, 150])

        def moved(stop):
            close = stop.close and stop.close + shift
            return replace(stop, open=stop.open and stop.open + shift, close=close)

        return replace(plain, pickup=moved(plain.pickup), delivery=moved(plain.delivery))

    trucks = [truck(plain) for plain in day.trucks]
    if not replace(day, trucks=tuple(trucks)).has_rounds_or_yards:
        trucks[0] = replace(trucks[0], max_rounds=2)
    return replace(day, trucks=tuple(trucks), orders=tuple(map(order, day.orders)))


def tiny_rounds_day(seed, orders=3, trucks=2):
    """Has rounds, yards and the site's rules that `best_rounds_profit` knows."""
    day = (rough_site_day if seed % 2 else random_tiny_day)(seed, orders, trucks)
    untimed = {"cost_per_hour": 0, "max_duty_minutes": None, "break_after_minutes": None}
    return replace(
        with_rounds_and_yards(
            replace(day, trucks=tuple(replace(t, **untimed) for t in day.trucks)), seed
        ),
        dock=replace(day.dock, doors=None, inbound_doors=None, outbound_doors=None),
    )


def rough_rounds_day(seed, orders, trucks=3):
    """A random small day with rounds, yards and every rule of a site."""
    return with_rounds_and_yards(rough_site_day(seed, orders, trucks), seed)
