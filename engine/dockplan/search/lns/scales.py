"""The temperatures and first penalties of a run, taken from the day so that no unit matters."""

from dataclasses import dataclass

import numpy as np

from dockplan.kernel.lns.base_solution import BaseSolution
from dockplan.kernel.lns.costs import CostEvaluator
from dockplan.kernel.tables import SLACK
from dockplan.search.lns.kernels import Kernel

# The share of the time for which each soft rule should hold.
ON_TIME = 0.5
WITHIN_LOAD = 0.55
FULL_WITHIN_LOAD = 0.3
IN_SYNC = 0.5
WITHIN_BUDGET = 0.5
TIMETABLE_HOLDS = 0.5
# In minutes' worth.
LOWEST_TIME_WARP_PENALTY = 2.0
LOWEST_SYNC_PENALTY = 1.0
LOWEST_TIMETABLE_PENALTY = 1.0
# A search from a given plan is often short, with no time to find its way back to being on time.
STRICT_FACTOR, STRICT_ON_TIME = 15, 0.9
# As a share of what it costs to carry as much.
LOWEST_LOAD_PENALTY = 0.4
# Where orders compete for a place, this share of a margin is a decision of the largest size.
MARGIN_SHARE = 1 / 8
# A margin counts as at most so many times the usual one, lest a mistyped price heat the whole day.
WILD = 100
ONE_SIDED = 1.1
FULL_FLEET = 0.8
# In a tour of more stops than this each costs little, but changing its shape does not.
SHORT_TOUR, MOST_FOR_LENGTH = 5, 3.0
# A high temperature merges very long tours, which then never come apart again.
LONG_TOUR_TEMPERATURE = 0.2
# With rounds, a change of orders, of trucks or of a hand-over takes several steps uphill. So
# the first and the last temperature are so many times higher, but for the last stage of a cycle.
ROUNDS_HOT, ROUNDS_COLD = 3.0, 6.0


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
    is_loose: bool  # nearly every order has one stop of ours, or the day has rounds
    hot_factor: float  # on the first temperature
    cold_factor: float  # on the last
    lacks_room: bool  # the first plan left out a required order

    def soften_rules(self, costs: CostEvaluator, from_a_plan: bool) -> None:
        """Sets the penalties. On a day that is not loose, soft hand-overs give room enough."""
        load = LOWEST_LOAD_PENALTY * self.unit
        if self.is_loose or self.lacks_room:
            costs.load_penalty.allow(5 * load, load, WITHIN_LOAD)
        elif self.room and not from_a_plan:
            costs.load_penalty.allow(5 * load, load, FULL_WITHIN_LOAD)
        warp, sync = LOWEST_TIME_WARP_PENALTY * self.minute, LOWEST_SYNC_PENALTY * self.minute
        is_strict = from_a_plan or not self.is_loose
        warp *= STRICT_FACTOR if is_strict else 1
        costs.time_warp_penalty.allow(warp, warp, STRICT_ON_TIME if is_strict else ON_TIME)
        costs.sync_penalty.allow(sync, sync, IN_SYNC)
        violation = LOWEST_TIMETABLE_PENALTY * self.minute
        costs.timetable_penalty.allow(violation, violation, TIMETABLE_HOLDS)
        if self.money:
            costs.budget_penalty.allow(self.money / 2, self.money / 30, WITHIN_BUDGET)


def scales_of(kernel: Kernel, first_plan: BaseSolution) -> Scales:
    tables, setup = kernel.tables, kernel.setup
    tours, stops, driving, fixed, fullness, has_long_tours = first_plan.summary()
    long_tour = 0.0
    is_one_sided = stops <= ONE_SIDED * first_plan.selection.served
    if stops:
        length = min(max(1.0, stops / tours / SHORT_TOUR) ** 2, MOST_FOR_LENGTH)
        fine = driving / stops * (length if is_one_sided or has_long_tours else 1)
        coarse = fine + fixed / (2 * max(1, first_plan.selection.served))
        if has_long_tours:
            long_tour, coarse = driving / tours, coarse * LONG_TOUR_TEMPERATURE
    else:
        fine = coarse = float(setup.alone_cost[setup.servable].mean()) / 4
    margins = np.abs(tables.margin[setup.servable])
    usual = np.quantile(margins, 0.5, method="lower") or np.inf
    margin = float(np.minimum(margins, WILD * usual).mean())
    if setup.has_choice and first_plan.selection.served < setup.servable.sum():
        coarse = max(coarse, margin * MARGIN_SHARE)
    coarse = coarse or 1.0
    purchase = tables.purchase[setup.servable]
    money = (margin + coarse) / purchase.mean() if purchase.sum() > tables.budget else 0.0
    has_rounds = kernel.instance.has_rounds_or_yards
    is_routing_only = is_one_sided and not (setup.has_choice or fixed)
    is_hot = has_rounds and not is_routing_only
    hot_factor, cold_factor = (ROUNDS_HOT, ROUNDS_COLD) if is_hot else (1.0, 1.0)
    return Scales(
        coarse,
        max(fine, coarse / 100),
        coarse / setup.typical_minutes,
        coarse / float(tables.quantity.mean()),
        float(money),
        0.0 if fullness < FULL_FLEET else _worth_of_room(kernel),
        long_tour,
        is_one_sided or has_rounds,
        hot_factor,
        cold_factor,
        first_plan.selection.missing > 0,
    )


def _worth_of_room(kernel: Kernel) -> float:
    """The gain a unit of the best order that does not fit, if room runs out before money does."""
    tables, setup = kernel.tables, kernel.setup
    room = np.sum(tables.capacity * [truck.max_rounds for truck in kernel.instance.trucks])
    a_unit = setup.gain / np.maximum(tables.quantity, SLACK)
    orders = np.lexsort((-a_unit, -tables.required))
    orders = orders[setup.servable[orders]]
    ours = np.equal(setup.site.by_others, 0)[:, orders]
    loads = np.cumsum(ours * tables.quantity[orders], axis=1).max(axis=0)
    fitting = int(np.searchsorted(loads, room, side="right"))
    if fitting == len(orders) or tables.purchase[orders[:fitting]].sum() > tables.budget:
        return 0.0
    return 0.0 if tables.required[orders[fitting]] else max(0.0, float(a_unit[orders[fitting]]))
