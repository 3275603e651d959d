"""A move of the paper's methods in words."""

import math

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.paper.codes import PICKUP_COST, Fate, Operator, Stage, Verdict
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.wording import count, listing, money, number
from dockplan.search.paper.strings import Strings
from dockplan.search.trace.move import ScoredPlan
from dockplan.search.trace.step import RawMove

MOST_REPAIRS_TOLD = 30
_DELIVERY = 1
_MOVED_BECAUSE = {
    Fate.MOVED_FOR_TIME: "was not on time with",
    Fate.MOVED_FOR_LOAD: "overloaded",
    Fate.MOVED_FOR_PIN: "is pinned, but stood with",
}


def profit_change(before: ScoredPlan | None, after: ScoredPlan) -> str:
    if before is None:
        return f"it earns {money(after.profit)}"
    change = round(after.profit - before.profit, 2)
    if not change:
        return f"profit stays at {money(after.profit)}"
    verb = "rises" if change > 0 else "falls"
    return f"profit {verb} by {money(abs(change))} to {money(after.profit)}"


def sentence(
    instance: Instance,
    step: RawMove,
    before: ScoredPlan | None,
    alone: ScoredPlan | None,
    after: ScoredPlan,
) -> str:
    what, change = _what(instance, step), profit_change(before, after)
    if step.switched >= 0 and step.operator not in (Operator.SWITCH, Operator.EXCHANGE):
        what += f", and switched {_switch(instance, step)}"
    if not after.feasible:
        change += f", with penalties of {money(after.penalties)}"
    elif before and not before.feasible:
        change += ", and the penalties are gone"
    if before and alone and alone.plan != after.plan:
        repaired = step.unrepaired.tours(_DELIVERY) != step.after.tours(_DELIVERY)
        helped_by = "repair and the new pickups" if repaired else "the new pickups"
        what += f". By itself that {_effect(before, alone)}"
        return f"{what}. With {helped_by}, {change}; {_why(step)}."
    return f"{what}; {change}; {_why(step)}."


def _effect(before: ScoredPlan, alone: ScoredPlan) -> str:
    if alone.plan == before.plan:
        return "changes no tour"
    if not alone.feasible:
        return "breaks a rule"
    change = round(alone.profit - before.profit, 2)
    verb = "gains" if change > 0 else "loses"
    return f"{verb} {money(abs(change))}" if change else "earns the same"


def _odds(chance: float) -> str:
    """Rounding must not make a chance sound certain."""
    if not 0.01 <= chance <= 0.99:
        return "under 1%" if chance < 0.5 else "over 99%"
    return f"{chance:.0%}"


def _what(instance: Instance, step: RawMove) -> str:
    def gene(position: int) -> str:
        return _gene_at(instance, step.before, position)

    def run(start: int, length: int) -> str:
        ends = f"from {gene(start)} to {gene(start + length - 1)}"
        return f"the {length:,} genes {ends}" if length > 1 else gene(start)

    first, second, shake = step.first, step.second, step.neighbourhood + 1
    match step.operator:
        case Operator.INITIAL_PLAN:
            served = count(int(step.after.served.sum()), "order")
            return f"Built a plan for {served}, with {count(step.span, 'truck')} on offer"
        case Operator.GIVEN_PLAN:
            return "Took the plan that was given"
        case Operator.CROSSOVER:
            head = f"the first {count(first, 'gene')} of member {step.member + 1}"
            return f"Joined {head} to the rest of member {step.partner + 1}"
        case Operator.SWITCH:
            return f"Switched {_switch(instance, step)}"
        case Operator.EXCHANGE:
            return f"Served {instance.orders[step.switched].id} in place of {gene(first)}"
        case Operator.TRADE_TOURS if first != second:
            trucks = instance.trucks[first].id, instance.trucks[second].id
            return f"Traded the delivery tours of {trucks[0]} and {trucks[1]}"
        case Operator.REVERSION if first != second:
            return f"Reversed {run(min(first, second), abs(first - second) + 1)}"
        case Operator.INSERTION if first != second:
            where = "after" if second > first else "before"
            return f"Moved {gene(first)} to just {where} {gene(second)}"
        case Operator.SWAP | Operator.MUTATION if first != second:
            return f"Swapped {gene(first)} with {gene(second)}"
        case Operator.BLOCK_SWAP if step.span:
            return f"Swapped {run(first, step.span)} with {run(second, step.span)}"
        case Operator.MOVE_OR_NOT:
            return f"Compared the outcome of shake {shake} with the current solution"
        case Operator.EMPLOYED_BEE | Operator.ONLOOKER_BEE:
            key = f"key {first + 1} of source {step.member + 1} from {step.threshold:.3f}"
            return f"Changed {key} to {step.draw:.3f}, going by source {step.partner + 1}"
        case Operator.SCOUT_BEE:
            return f"Drew source {step.member + 1} afresh, with random keys and bits"
    return "Found nothing to move in the sequence"


def _why(step: RawMove) -> str:
    if step.verdict == Verdict.UNCONDITIONAL:
        if step.stage == Stage.SHAKING:
            return "it is kept for now, as the local search starts from every shake"
        if step.stage == Stage.SCOUTING:
            return "it is kept because the old source had gone too many iterations without a gain"
        return "it is kept, as every first solution is"
    if step.verdict == Verdict.KEPT_BY_CHANCE and step.gain > -0.005:
        return "it is kept because it is just as fit"
    if step.verdict in (Verdict.KEPT_BY_CHANCE, Verdict.REJECTED_BY_CHANCE):
        chance = math.exp(min(0.0, step.gain) / step.threshold)
        odds = f"at temperature {number(step.threshold, 1)} its chance was {_odds(chance)}"
        lucky = step.verdict == Verdict.KEPT_BY_CHANCE
        return f"{odds}, and it is {'kept by luck' if lucky else 'rejected'}"
    worst = f"the worst member ({money(step.threshold)})"
    better = "it is kept because it is fitter"
    if step.stage == Stage.DECIDING:
        better += ", so the shakes start again from 1"
    return {
        Verdict.BETTER: better,
        Verdict.NO_BETTER: "it is rejected because it is no fitter",
        Verdict.BEATS_WORST: f"it is kept because it is fitter than {worst}, which leaves",
        Verdict.BELOW_WORST: f"it is rejected because it is less fit than {worst}",
        Verdict.DUPLICATE: "it is rejected because the population already has one just as fit",
    }[step.verdict]


def place(step: RawMove, iteration_name: str) -> str:
    """The loop's counters."""
    turn, shake = step.turn + 1, step.neighbourhood + 1
    if step.stage == Stage.STARTING:
        return f"Start, solution {turn}"
    hybrid = iteration_name == "Generation"
    detail = {
        Stage.CROSSING: f"child {turn}",
        Stage.MUTATING: f"mutant {turn} (of member {step.member + 1})",
        Stage.SHAKING: f"pass {turn}, shake {shake}" if hybrid else f"shake {shake}",
        Stage.DESCENDING: f"swap {turn}" if hybrid else f"shake {shake}, swap {turn}",
        Stage.DECIDING: f"after shake {shake}",
        Stage.ANNEALING: f"member {step.member + 1}, T = {number(step.threshold, 1)}",
        Stage.EMPLOYING: f"employed bee {turn}",
        Stage.ONLOOKING: f"onlooker {turn}",
        Stage.SCOUTING: f"source {turn}",
    }[step.stage]
    return f"{iteration_name} {step.iteration + 1:,}, {detail}"


def repairs(instance: Instance, step: RawMove) -> list[str]:
    """What repair changed, the delivery part first."""
    if step.operator == Operator.MOVE_OR_NOT:
        return []
    told = []
    if step.duplicates:
        told.append(f"Put lost genes in place of {count(step.duplicates, 'gene')} that came twice.")
    if names := _names_with(instance, step.fates[_DELIVERY] == Fate.OFF_FOR_BUDGET):
        told.append(f"Switched {listing(names)} off, to meet the budget.")
    for side in (_DELIVERY, 0):
        told += _moved_stops(instance, step, side)
        if names := _names_with(instance, step.fates[side] == Fate.OFF_FOR_ROOM):
            reason = f"no {SIDES[side]} tour had the room or the time"
            told.append(f"Switched {listing(names)} off, as {reason}.")
        if names := _names_with(instance, step.fates[side] == Fate.FORCED):
            stops = f"the {SIDES[side]} of {listing(names)}"
            told.append(f"No place fits {stops}: left to the penalties.")
    if built := int(((step.fates[0] == Fate.BUILT) & (step.after.served > 0)).sum()):
        cost = f"cost {money(step.scores_after[PICKUP_COST])}"
        if not step.from_nothing:
            cost += f", against {money(step.scores_before[PICKUP_COST])} before"
        told.append(
            f"Placed {count(built, 'pickup')} afresh, taking them in random order and seeking the "
            f"cheapest place for each. The pickup tours {cost}."
        )
    return told


def _moved_stops(instance: Instance, step: RawMove, side: int) -> list[str]:
    is_moved = np.isin(step.fates[side], list(_MOVED_BECAUSE))
    moved = np.flatnonzero(is_moved & (step.after.served > 0))
    told = []
    for order in moved[:MOST_REPAIRS_TOLD].tolist():
        old, new = (
            instance.trucks[strings.truck_at(side, strings.position_of(side, order))].id
            for strings in (step.unrepaired, step.after)
        )
        because = _MOVED_BECAUSE[Fate(int(step.fates[side, order]))]
        where = "within that tour" if old == new else f"to {new}"
        name = instance.orders[order].id
        told.append(f"The {SIDES[side]} of {name} {because} {old}: moved {where}.")
    if len(moved) > len(told):
        told.append(f"Moved {count(len(moved) - len(told), 'more stop')}.")
    return told


def _names_with(instance: Instance, chosen: NDArray[np.bool_]) -> list[str]:
    return [instance.orders[order].id for order in np.flatnonzero(chosen)]


def _gene_at(instance: Instance, strings: Strings, position: int) -> str:
    gene = int(strings.genes[_DELIVERY, position])
    truck_number = strings.truck_at(_DELIVERY, position)
    truck = instance.trucks[truck_number].id
    if gene >= len(instance.orders):
        return f"the bar before {instance.trucks[truck_number + 1].id}"
    return f"{instance.orders[gene].id} ({truck if strings.served[gene] else 'off'})"


def _switch(instance: Instance, step: RawMove) -> str:
    name = instance.orders[step.switched].id
    return f"{name} {'on' if step.unrepaired.served[step.switched] else 'off'}"
