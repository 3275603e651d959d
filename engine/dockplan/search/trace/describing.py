"""From what a kernel saw of a move to what is shown of it."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np

from dockplan.kernel.arrays import F1
from dockplan.kernel.paper import codes
from dockplan.kernel.paper.codes import Fate, Operator, Stage, Verdict
from dockplan.model.day.instance import SIDES, Instance
from dockplan.search.paper.strings import Strings
from dockplan.search.trace import sentences
from dockplan.search.trace.loops import Loop
from dockplan.search.trace.move import ScoredPlan, StringPair, TracedMove
from dockplan.search.trace.operators import OPERATORS
from dockplan.search.trace.step import RawMove


def describe(
    instance: Instance, loop: Loop, step: RawMove, number: int, new_best: bool
) -> TracedMove:
    before = None if step.from_nothing else _solution(instance, step.before, step.scores_before)
    after = _solution(instance, step.after, step.scores_after)
    alone = None
    if before and step.stage != Stage.DECIDING:
        alone = _solution(instance, step.unrepaired, step.scores_unrepaired)
    return TracedMove(
        number=number,
        operator=OPERATORS[step.operator].name,
        explanation=OPERATORS[step.operator].explanation,
        sentence=sentences.sentence(instance, step, before, alone, after),
        kept=step.verdict < Verdict.NO_BETTER,
        new_best=new_best,
        before=before,
        after=after,
        strings=_strings(step),
        repairs=tuple(sentences.repairs(instance, step)),
        line=loop.line_of(step.stage),
        place=sentences.place(step, loop.iteration),
        alone=alone,
    )


def string_pair(strings: Strings, side: int, moment: str, marked: Collection[int]) -> StringPair:
    """`marked` holds genes."""
    genes, served = strings.genes[side].tolist(), strings.served.tolist()
    bits = tuple(gene >= len(served) or bool(served[gene]) for gene in genes)
    changed = frozenset(position for position, gene in enumerate(genes) if gene in marked)
    return StringPair(SIDES[side], moment, tuple(genes), bits, changed)


def rerouted(before: Strings, after: Strings, side: int) -> set[int]:
    """The orders that have come, gone, or got another truck or another stop before them."""

    def legs(strings: Strings) -> set[tuple[int, int, int]]:
        tours = enumerate(strings.tours(side))
        return {(truck, *leg) for truck, tour in tours for leg in pairwise([-1, *tour])}

    return {order for _, _, order in legs(before) ^ legs(after)}


def _solution(instance: Instance, strings: Strings, scores: F1) -> ScoredPlan:
    return ScoredPlan(
        strings.plan(instance),
        feasible=bool(scores[codes.FEASIBLE]),
        profit=float(scores[codes.PROFIT]),
        fitness=float(scores[codes.FITNESS]),
        lateness=float(scores[codes.PICKUP_LATENESS] + scores[codes.DELIVERY_LATENESS]),
        overload=float(scores[codes.PICKUP_OVERLOAD] + scores[codes.DELIVERY_OVERLOAD]),
        overspend=float(scores[codes.OVERSPEND]),
    )


def _strings(step: RawMove) -> tuple[StringPair, ...]:
    before, after = step.before, step.after
    if step.from_nothing:
        return string_pair(after, 1, "Built", ()), string_pair(after, 0, "Built", ())
    picked = rerouted(before, after, 0)
    pickups = string_pair(before, 0, "Before", picked), string_pair(after, 0, "After", picked)
    if step.stage == Stage.DECIDING:
        changed = rerouted(before, after, 1)
        pair = string_pair(before, 1, "Before", changed), string_pair(after, 1, "After", changed)
        return *pair, *pickups
    varied = _varied(step)
    mended = (step.fates[1] != Fate.STAYS) | (after.served != step.unrepaired.served)
    return (
        string_pair(before, 1, "Before", varied),
        string_pair(step.unrepaired, 1, "Move alone", varied),
        string_pair(after, 1, "After repair", set(np.flatnonzero(mended).tolist())),
        *pickups,
    )


def _varied(step: RawMove) -> set[int]:
    """The genes that the operator moved or switched, and not those that only closed up."""
    old, new = step.before.genes[1], step.unrepaired.genes[1]
    switched = set(np.flatnonzero(step.before.served != step.unrepaired.served).tolist())
    if step.operator == Operator.INSERTION:
        return switched | {int(old[step.first])}
    if step.operator == Operator.TRADE_TOURS:
        return rerouted(step.before, step.unrepaired, 1)
    return switched | set(old[old != new].tolist())
