"""The temperatures and first prices of a run, taken from the day so that units never matter."""

from dataclasses import dataclass

import numpy as np

from dockplan.kernel.lns.state.draft import Draft
from dockplan.kernel.lns.state.setup import Setup
from dockplan.kernel.tables import SLACK, Tables

# The share of the time for which each priced rule should hold.
DELAYS_KEPT = 0.5
LOADS_KEPT = 0.55
FULL_LOADS_KEPT = 0.3
CLASHES_KEPT = 0.5
BUDGET_KEPT = 0.5
OVERRUNS_KEPT = 0.5
# In minutes' worth.
LOWEST_DELAY_PRICE = 2.0
LOWEST_CLASH_PRICE = 1.0
LOWEST_OVERRUN_PRICE = 1.0
# A search from a given plan is often short, with no time to find its way back to being on time.
STRICT_DELAY_FACTOR, STRICT_DELAYS_KEPT = 15, 0.9
# As a share of what it costs to carry as much.
LOWEST_OVERLOAD_PRICE = 0.4
# Where orders compete for a place, this share of a margin is a decision of the largest size.
MARGIN_SHARE = 1 / 8
# A margin counts as at most so many times the usual one, lest a mistyped price heat the whole day.
WILD = 100
ONE_SIDED = 1.1
FULL_FLEET = 0.8
# In a tour of more stops than this each costs little, but changing its shape does not.
SHORT_TOUR, MOST_FOR_LENGTH = 5, 3.0
# Heat merges very long tours, which then never come apart again.
LONG_TOUR_HEAT = 0.2


@dataclass(frozen=True)
class Scales:
    """The size of the largest decisions, and of the smallest that still matter, in money."""

    coarse: float
    fine: float
    minute: float  # what a minute is worth
    unit: float  # what it costs to carry a unit of quantity
    money: float  # what one more unit of budget earns; 0 where the budget cannot run out
    room: float  # what room for one more unit of quantity earns; 0 unless the fleet is full
    long_tour: float  # what a tour costs to drive; 0 unless tours are long
    is_one_sided: bool  # nearly every order has one stop of ours
    lacks_room: bool  # the first plan left out a required order

    def allow_faults(self, draft: Draft, from_a_plan: bool) -> None:
        """Where goods cross the dock, cheap clashes already give the search room to move."""
        overload = LOWEST_OVERLOAD_PRICE * self.unit
        if self.is_one_sided or self.lacks_room:
            draft.overload_price.allow(5 * overload, overload, LOADS_KEPT)
        elif self.room and not from_a_plan:
            draft.overload_price.allow(5 * overload, overload, FULL_LOADS_KEPT)
        delay, clash = LOWEST_DELAY_PRICE * self.minute, LOWEST_CLASH_PRICE * self.minute
        is_strict = from_a_plan or not self.is_one_sided
        delay *= STRICT_DELAY_FACTOR if is_strict else 1
        draft.delay_price.allow(delay, delay, STRICT_DELAYS_KEPT if is_strict else DELAYS_KEPT)
        draft.clash_price.allow(clash, clash, CLASHES_KEPT)
        overrun = LOWEST_OVERRUN_PRICE * self.minute
        draft.overrun_price.allow(overrun, overrun, OVERRUNS_KEPT)
        if self.money:
            draft.overspend_price.allow(self.money / 2, self.money / 30, BUDGET_KEPT)


def scales_of(tables: Tables, setup: Setup, first_plan: Draft) -> Scales:
    stops, long_tour = first_plan.stops(), 0.0
    is_one_sided = stops <= ONE_SIDED * first_plan.served
    if stops:
        driving, fixed = first_plan.costs()
        tours = first_plan.tours()
        length = min(max(1.0, stops / tours / SHORT_TOUR) ** 2, MOST_FOR_LENGTH)
        fine = driving / stops * (length if is_one_sided or first_plan.has_long_tours() else 1)
        coarse = fine + fixed / (2 * first_plan.served)
        if first_plan.has_long_tours():
            long_tour, coarse = driving / tours, coarse * LONG_TOUR_HEAT
    else:
        fine = coarse = float(setup.alone_cost[setup.servable].mean()) / 4
    margins = np.abs(tables.margin[setup.servable])
    usual = np.quantile(margins, 0.5, method="lower") or np.inf
    margin = float(np.minimum(margins, WILD * usual).mean())
    if setup.has_choice and first_plan.served < setup.servable.sum():
        coarse = max(coarse, margin * MARGIN_SHARE)
    coarse = coarse or 1.0
    purchase = tables.purchase[setup.servable]
    money = (margin + coarse) / purchase.mean() if purchase.sum() > tables.budget else 0.0
    return Scales(
        coarse,
        max(fine, coarse / 100),
        coarse / setup.typical_minutes,
        coarse / float(tables.quantity.mean()),
        float(money),
        _worth_of_room(tables, setup, first_plan),
        long_tour,
        is_one_sided,
        first_plan.missing > 0,
    )


def _worth_of_room(tables: Tables, setup: Setup, first_plan: Draft) -> float:
    """The gain a unit of the best order that does not fit, if room runs out before money does."""
    if first_plan.fullness() < FULL_FLEET:
        return 0.0
    a_unit = setup.gain / np.maximum(tables.quantity, SLACK)
    orders = np.lexsort((-a_unit, -tables.required))
    orders = orders[setup.servable[orders]]
    ours = np.equal(setup.site.by_others, 0)[:, orders]
    loads = np.cumsum(ours * tables.quantity[orders], axis=1).max(axis=0)
    fitting = int(np.searchsorted(loads, tables.capacity.sum(), side="right"))
    if fitting == len(orders) or tables.purchase[orders[:fitting]].sum() > tables.budget:
        return 0.0
    return 0.0 if tables.required[orders[fitting]] else max(0.0, float(a_unit[orders[fitting]]))
