"""A small day whose plan can be worked by hand, for the tests of its views and edits."""

from dataclasses import replace

from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.plan.routes import Plan, Route

# The places are the corners of 30 by 40 km boxes around the dock, so legs are 30, 40 or 50 km.
DESK_DAY = Instance(
    dock=Dock("Dock", 360, 1320, setup_minutes=10, minutes_per_unit=1),
    places=(
        Place("Dock", 0, 0),
        Place("North", 0, 40),
        Place("Northwest", -30, 40),
        Place("West", -30, 0),
        Place("Southwest", -30, -40),
        Place("South", 0, -40),
        Place("Southeast", 30, -40),
        Place("East", 30, 0),
        Place("Northeast", 30, 40),
    ),
    trucks=(Truck("T1", 10), Truck("T2", 10), Truck("T3", 10, fixed_cost=50)),
    orders=(
        Order("A", 4, Stop("North", open=420), Stop("East"), sell_price=100),
        Order("B", 5, Stop("Northwest"), Stop("Southeast", service_minutes=15), sell_price=100),
        Order("C", 3, Stop("West"), Stop("South"), sell_price=100),
        Order("D", 1, Stop("Southwest"), Stop("Northeast"), sell_price=20),
    ),
)

# T1 waits for A until 07:00, is back at 08:20 and unloads B until 08:35. T2 is back at 07:00,
# loads B from 08:35 and leaves at 08:50. They drive 120 + 60 and 60 + 120 km: profit is 840.
DESK_PLAN = Plan((Route("T1", ("A", "B"), ("A",)), Route("T2", ("C",), ("B", "C"))))

# The same plan with every kind of cost, and no two figures alike. T1 is on duty from 06:00 to
# 09:35 and T2 until 11:05. Sales of 1,200, less 120, 180 + 360, 21.50 and 50, leave 468.50.
PRICED_DAY = replace(
    DESK_DAY,
    trucks=(Truck("T1", 10, fixed_cost=50, cost_per_hour=6), Truck("T2", 11, cost_per_km=2)),
    orders=tuple(replace(order, buy_price=10) for order in DESK_DAY.orders),
    budget=480,
)

_STOCK = Stop("Dock", by_others=True)
ROUNDS_DAY = replace(
    DESK_DAY,
    trucks=(
        Truck("T1", 10, start=320, max_rounds=3, start_place="South", end_place="South"),
        Truck("T2", 10, max_rounds=3, ends_at_last_stop=True),
    ),
    orders=(
        Order("A", 4, _STOCK, Stop("East"), sell_price=100),
        Order("B", 5, _STOCK, Stop("Northeast"), sell_price=100),
        Order("C", 3, Stop("North"), Stop("West"), sell_price=100),
        Order("D", 1, _STOCK, Stop("Southwest"), sell_price=200),
        Order("E", 2, Stop("North"), Stop("Southeast"), sell_price=100),
        Order("F", 1, _STOCK, Stop("Northeast"), sell_price=100),
    ),
)

# T1 leaves its yard at 05:20, loads from 06:00, and goes from Northeast (07:30) straight to North.
# It unloads C and E from 08:40, loads E again, and is home at 10:27. T2 is back from Southwest at
# 07:51, loads C from 08:55, and stays at West from 09:38. They drive 260 and 130 km.
ROUNDS_PLAN = Plan(
    (
        Route("T1", (), ("A", "B", "F")),
        Route("T1", ("C", "E")),
        Route("T1", (), ("E",)),
        Route("T2", (), ("D",)),
        Route("T2", (), ("C",)),
    )
)
