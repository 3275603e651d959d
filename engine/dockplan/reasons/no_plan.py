"""Saying which required orders stand in the way of a plan, and why."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from dockplan.model.checking.obstacles import Obstacles
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance, or_infinity
from dockplan.model.errors import NoPlanError
from dockplan.model.plan.schedule import Violation
from dockplan.model.under_way.commitments import Commitments
from dockplan.model.wording import count, listing, money, number
from dockplan.reasons.unserved import explain_unserved
from dockplan.search.job import Outcome
from dockplan.search.lns.feasible_part import feasible_part, routes_of
from dockplan.search.timetable import Timekeeper

# A locked tour breaks these whichever round it becomes, and whatever the truck does in between.
_IN_ANY_ROUND = ("capacity", "weight", "volume", "equipment", "pin", "budget", "rounds")


def refuse_hopeless_day(instance: Instance, stop: Callable[[], bool]) -> None:
    """Raise at once where it takes no search to see that the required orders cannot be served."""
    required = [order for order in instance.orders if order.required]
    obstacles = Obstacles(instance)
    if blocked := [found for order in required if not stop() and (found := obstacles.of(order))]:
        orders = count(len(blocked), "required order")
        raise NoPlanError(f"There is no plan: {orders} cannot be served.", blocked)
    names = listing([order.id for order in required])
    cost, budget = math.fsum(order.purchase for order in required), or_infinity(instance.budget)
    if cost > budget + TOLERANCE:
        raise NoPlanError(
            f"There is no plan: the required orders ({names}) cost {money(cost)} to buy, "
            f"and the budget is {money(budget)}."
        )
    sides = ([order for order in required if side in order.own_sides] for side in SIDES)
    required = max(sides, key=lambda orders: math.fsum(order.quantity for order in orders))
    quantity = math.fsum(order.quantity for order in required)
    names = listing([order.id for order in required])
    tours = [truck.capacity for truck in instance.trucks for _ in range(truck.max_rounds)]
    if quantity > (room := math.fsum(tours)) + TOLERANCE * len(tours):
        in_rounds = " in all their rounds" * (len(tours) > len(instance.trucks))
        raise NoPlanError(
            f"There is no plan: the required orders ({names}) come to {number(quantity)} units, "
            f"and all the trucks together hold {number(room)}{in_rounds}."
        )


def lock_faults(instance: Instance, kept: Commitments) -> list[Violation]:
    """List the rules that the locked tours break when they are driven by themselves."""
    if not kept:
        return []
    alone = evaluate(instance, Timekeeper(instance, kept).timed(kept.skeleton()))
    # Which round a tour is may differ from the plan that it was locked in.
    faults = (
        replace(v, message=v.message.removeprefix(f"Round {v.round}: ")) for v in alone.violations
    )
    return [fault for fault in faults if fault.rule not in ("required", "one-sided")]


def refuse_broken_locks(instance: Instance, kept: Commitments) -> None:
    """Raise where the locked tours break a rule in any plan."""
    faults = lock_faults(instance, kept)
    if certain := [v for v in faults if not kept.locked_rounds or v.rule in _IN_ANY_ROUND]:
        raise _locks_error("There is no plan", certain)


def _locks_error(verdict: str, faults: Sequence[Violation]) -> NoPlanError:
    headline = f"{verdict} with the tours that are locked. Unlock them, or mend this:"
    return NoPlanError("\n  ".join([headline, *(fault.message for fault in faults)]))


def no_plan_error(
    instance: Instance, outcome: Outcome, interrupted: bool, of_locks: Sequence[Violation] = ()
) -> NoPlanError:
    """The error for a run that ended without serving every required order."""
    if interrupted:
        return NoPlanError("Stopped before a plan that serves every required order was found.")
    if of_locks:
        return _locks_error("No plan was found", of_locks)
    required = [order.id for order in instance.orders if order.required]
    if outcome.bound == -math.inf:
        headline = "There is no plan: the required orders cannot all be served together."
        advice = "Require fewer orders, or ease what stands in their way."
    else:
        headline = "No plan was found that serves every required order, though one may exist."
        advice = "Search for longer, or require fewer orders."
    if outcome.plan is None:
        return NoPlanError(f"{headline} They are {listing(required)}. {advice}")
    # Beside optional orders, a lack of room or money would prove nothing.
    attempt = evaluate(instance, outcome.plan)
    day = replace(instance, orders=tuple(instance.order_by_id[name] for name in required))
    core = feasible_part(day, routes_of(attempt, attempt.served & set(required)))
    missing = explain_unserved(day, Timekeeper(day).timed(core))
    return NoPlanError(
        f"{headline} The best attempt leaves out {count(len(missing), 'required order')}. {advice}",
        missing,
    )
