"""One day with every rule of a site, and a plan for it whose times were worked out by hand.

Early leaves at 07:30, checks in at the mill from 08:00 to 08:10, loads A until 08:20, is back at
08:50 and unloads until 09:05: a duty of 95 min. Late loads A and the stock B until 09:23, drives
120 min, rests until 11:53 and reaches the shop at 12:23, in its lunch hour. It serves both from
13:00, drives 90 min, rests from 14:30 to 15:00, and is home at 16:00: a duty of 415 min.
"""

from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.plan.routes import Plan, Route

SHOP = Stop("Shop", close=900, needs=("tail lift",), closed=((720, 780),))
SITE_DAY = Instance(
    Dock("Depot", 360, 1320, 10, 1, doors=2),
    (
        Place("Depot", 0, 0),
        Place("Mill", 30, 0, arrival_minutes=10, address="Mill Lane"),
        Place("Shop", -150, 0, phone="+00 123", notes="Side gate"),
        Place("Far away"),
    ),
    (
        Truck(
            "Early",
            10,
            end=600,
            max_weight=3000,
            has=("chilled",),
            cost_per_hour=12,
            driver="Early shift",
        ),
        Truck(
            "Late",
            10,
            start=480,
            max_volume=20,
            has=("chilled", "tail lift"),
            cost_per_hour=24,
            max_duty_minutes=420,
            max_driving_minutes=300,
            break_after_minutes=120,
            break_minutes=30,
        ),
    ),
    (
        Order(
            "A",
            5,
            Stop("Mill", 480, 490, 10),
            SHOP,
            10,
            210,
            weight=3000,
            needs=("chilled",),
            notes="Keep upright",
        ),
        Order("B", 3, Stop("Far away", 420, by_others=True), SHOP, 0, 100, volume=20),
    ),
    name="Every rule",
    date="2027-03-15",
    currency="EUR",
)
SITE_PLAN = Plan(
    (
        Route("Early", ("A",), (), start=450, unload=530),
        Route("Late", (), ("A", "B"), load=545, leave=563, breaks=(683, 870)),
    )
)
SITE_PROFIT = 1300 - 60 - 300 - 95 * 0.2 - 415 * 0.4
