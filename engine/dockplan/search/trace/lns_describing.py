"""A move of `lns` in the terms of the paper's methods: its reinsertion stands where repair does."""

from dataclasses import replace

import numpy as np

from dockplan.model.checking.rules import evaluate
from dockplan.model.checking.timing import latest_arrival
from dockplan.model.day.instance import SIDES, Instance, or_infinity
from dockplan.model.plan.routes import Plan
from dockplan.model.wording import count, listing, money, number
from dockplan.search.lns.moves import TIDY, LnsMove
from dockplan.search.paper.strings import strings_of
from dockplan.search.trace.describing import string_pair
from dockplan.search.trace.move import ScoredPlan, StringPair, TracedMove
from dockplan.search.trace.sentences import MOST_REPAIRS_TOLD, profit_change

FIRST_PLAN = "First plan"
_FIRST_LINE, _MOVE_LINE = 0, 3
_STRINGS = "Takes runs of neighbouring {} out, and puts each back where it costs least."
EXPLANATIONS = {
    "Remove pickup strings": _STRINGS.format("pickups"),
    "Remove delivery strings": _STRINGS.format("deliveries"),
    "Remove strings on both sides": _STRINGS.format("pickups and deliveries"),
    "Change the orders": "Drops orders or invites others in, and makes room around them.",
    "Empty a truck": "Takes both tours off one truck, which may save its fixed cost.",
    "Swap tours": "Two trucks trade tours; stops that no longer fit are placed anew.",
    "Swap the ends of two tours": "Cuts two tours near each other and trades what follows.",
    "Change the fleet": "Joins, splits or resizes tours, and gives each the truck that suits it.",
    "Remove strings": _STRINGS.format("stops"),
    "Empty a trip": "Takes out the stops between two calls at the dock, or a truck's whole day.",
    "Move trips": "Moves or trades what a truck does between two calls at the dock, or after one.",
    "Swap ends": "Cuts two tours near each other and trades what follows, or splits one in two.",
    TIDY: "At the end, stops, tours and times move wherever that is easier to work, at no loss.",
}
_ACCEPTANCE = " A loss is accepted by chance, less often as the temperature T falls."
_STOPS = (("pickup", "pickups"), ("delivery", "deliveries"))


def describe_first_plan(instance: Instance, plan: Plan, new_best: bool) -> TracedMove:
    after = _solution(instance, plan)
    served = count(len(_carried(plan)), "order")
    return TracedMove(
        number=0,
        operator=FIRST_PLAN,
        explanation="Puts the orders in one by one, each where it costs least.",
        sentence=f"Built a plan for {served}; {profit_change(None, after)}; it is kept.",
        kept=True,
        new_best=new_best,
        before=None,
        after=after,
        strings=tuple(_pair(instance, plan, side, "Built", set()) for side in (1, 0)),
        repairs=(),
        line=_FIRST_LINE,
        place="Start",
    )


def describe(instance: Instance, move: LnsMove, move_number: int, new_best: bool) -> TracedMove:
    before = _solution(instance, move.before, move.score_before)
    after = _solution(instance, move.after, move.score_after)
    unfinished = f"with stops still out, the plan stands at {money(after.profit)}"
    outcome = profit_change(before, after) if move.complete else unfinished
    temperature = number(move.temperature, 2)
    return TracedMove(
        number=move_number,
        operator=move.operator,
        explanation=EXPLANATIONS[move.operator] + ("" if move.operator == TIDY else _ACCEPTANCE),
        sentence=f"{_what(move)}; {outcome}; {_why(move)}.",
        kept=move.accepted,
        new_best=new_best,
        before=before,
        after=after,
        strings=_strings(instance, move),
        repairs=_reinsertions(move),
        line=_MOVE_LINE,
        place=f"Cycle {move.cycle:,}, iteration {move.iteration:,}, T = {temperature}",
    )


def _solution(instance: Instance, plan: Plan, score: float | None = None) -> ScoredPlan:
    evaluation = evaluate(instance, plan)
    lateness = overload = 0.0
    for day in evaluation.trucks:
        truck = instance.truck_by_id[day.truck]
        for tour in day.tours:
            overload += max(0.0, tour.load - truck.capacity)
            if tour.way_back or tour is day.tours[-1]:
                lateness += max(0.0, tour.back - latest_arrival(instance, truck, tour.destination))
            for visit in tour.visits:
                close = instance.order_by_id[visit.order].stop(tour.side).close
                lateness += max(0.0, visit.start - or_infinity(close))
    overspend = max(0.0, evaluation.purchases - or_infinity(instance.budget))
    fitness = evaluation.profit if score is None else score
    can_run_out = sum(order.purchase for order in instance.orders) > or_infinity(instance.budget)
    spent = evaluation.purchases if can_run_out else None
    excesses = lateness, overload, overspend
    return ScoredPlan(plan, evaluation.feasible, evaluation.profit, fitness, *excesses, spent)


def _carried(plan: Plan) -> dict[str, str]:
    return plan.carriers("delivery") | plan.carriers("pickup")


def _changed(old: Plan, new: Plan, side: int) -> list[str]:
    """The orders whose stop the new plan has on no truck or on another."""
    carriers = new.carriers(SIDES[side])
    before = old.carriers(SIDES[side])
    return [name for name, truck in before.items() if carriers.get(name) != truck]


def _what(move: LnsMove) -> str:
    if move.operator == TIDY:
        old, new = move.before.routes_by_truck, move.after.routes_by_truck
        changed = [truck for truck, routes in new.items() if routes != old.get(truck)]
        return f"Tidied the tours of {listing(changed)}" if changed else "Found better times"
    done = [*_trades(move), *_removals(move), *_choices(move)]
    if not done and move.operator in ("Move trips", "Swap ends") and move.ruined != move.before:
        done = ["rearranged the rounds of one truck"]
    text = ", ".join(done) or "found nothing that it could change"
    return text[0].upper() + text[1:]


def _trades(move: LnsMove) -> list[str]:
    sides, trucks = [], set[str]()
    for side, name in enumerate(SIDES):
        old, new = move.before.carriers(name), move.ruined.carriers(name)
        if moved := [order for order in _changed(move.before, move.ruined, side) if order in new]:
            sides.append(name)
            trucks |= {carriers[order] for order in moved for carriers in (old, new)}
    if not sides:
        return []
    if move.operator in ("Change the fleet", "Move trips", "Swap ends"):
        return [f"moved {listing(sides)} stops between {listing(sorted(trucks))}"]
    part = "" if move.operator == "Swap tours" else "ends of the "
    return [f"swapped the {part}{listing(sides)} tours of {listing(sorted(trucks))}"]


def _removals(move: LnsMove) -> list[str]:
    taken = []
    for side, nouns in enumerate(_STOPS):
        left = move.ruined.carriers(SIDES[side])
        if names := [name for name in move.before.carriers(SIDES[side]) if name not in left]:
            taken.append(f"the {nouns[len(names) > 1]} of {listing(names, 3)}")
    return [f"took out {' and '.join(taken)}"] if taken else []


def _choices(move: LnsMove) -> list[str]:
    """What became of the stops that were out, and of the orders that were not served."""
    if not move.complete:
        return []
    old, new = _carried(move.before), _carried(move.after)
    changes = {
        "left out": [order for order in old if order not in new],
        "added": [order for order in new if order not in old],
    }
    told = [f"{verb} {listing(orders, 3)}" for verb, orders in changes.items() if orders]
    if not _removals(move):
        return told
    if told:
        return [f"then {' and '.join(told)}"]
    return ["then put all back as it was" if move.after == move.before else "then reinserted"]


def _why(move: LnsMove) -> str:
    if not move.complete:
        return "it is rejected half-way, as it could no longer be accepted"
    bar = f"{money(move.threshold)}, the bar drawn at this temperature"
    if not move.accepted:
        return f"it is rejected because its fitness cannot beat {bar}"
    if move.score_after >= move.score_before - 0.005:
        return "it is kept because it is at least as fit"
    return f"it is less fit, but kept because its fitness beats {bar}"


def _reinsertions(move: LnsMove) -> tuple[str, ...]:
    told, verb = [], "Moved" if move.operator == "Change the fleet" else "Ejected"
    for side, name in enumerate(SIDES):
        old, left, new = (plan.carriers(name) for plan in (move.before, move.ruined, move.after))
        for order in _changed(move.after, move.ruined, side):
            stop = f"the {name} of {order}"
            if order in left:
                told.append(f"{verb} {stop} from {left[order]} to {new[order]}.")
            elif old.get(order) == new[order]:
                told.append(f"Put {stop} back into {new[order]}.")
            else:
                origin = f"from {old[order]}" if order in old else "a new order"
                told.append(f"Put {stop} into {new[order]} ({origin}).")
        if not move.complete and (missing := [order for order in old if order not in new]):
            stops = _STOPS[side][len(missing) > 1]
            told.insert(0, f"Gave up without the {stops} of {listing(missing)}.")
    hidden = len(told) - MOST_REPAIRS_TOLD
    return (*told[:MOST_REPAIRS_TOLD], *([f"And {hidden:,} more."] if hidden > 0 else []))


def _strings(instance: Instance, move: LnsMove) -> tuple[StringPair, ...]:
    """The side that lost more stops is also shown between removal and reinsertion."""
    taken = [set(_changed(move.before, move.ruined, side)) for side in (0, 1)]
    main = int(len(taken[1]) >= len(taken[0]))
    pairs = []
    for side in (main, 1 - main):
        placed = set(_changed(move.after, move.ruined, side))
        gone = set(_changed(move.before, move.after, side))
        pairs.append(_pair(instance, move.before, side, "Before", taken[side] | gone))
        if side == main:
            pairs.append(_pair(instance, move.ruined, side, "After removal", taken[side]))
        pairs.append(_pair(instance, move.after, side, "After", placed | gone))
    return tuple(pairs)


def _pair(instance: Instance, plan: Plan, side: int, moment: str, marked: set[str]) -> StringPair:
    """Between removal and reinsertion the two sides need not serve the same orders."""
    carried = plan.carriers(SIDES[side])
    served = np.array([order.id in carried for order in instance.orders], np.int32)
    genes = {gene for gene, order in enumerate(instance.orders) if order.id in marked}
    return string_pair(replace(strings_of(instance, plan), served=served), side, moment, genes)
