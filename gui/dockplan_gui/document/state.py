"""What undo steps through, and what the views point at."""

from dataclasses import dataclass, replace
from functools import cached_property

from dockplan.facade.day import SIDES, Dock, Instance, Place, Side, Truck, validate, yards_of
from dockplan.facade.plan import Evaluation, Plan, commitments_of, evaluate
from dockplan.facade.solving import Timekeeper, is_timed
from dockplan.facade.wording import Problem


@dataclass(frozen=True, eq=False)
class State:
    """A day and its plan, checked."""

    instance: Instance
    plan: Plan | None
    problems: tuple[Problem, ...]

    @cached_property
    def evaluation(self) -> Evaluation | None:
        if self.plan is None or self.problems:
            return None
        return evaluate(self.instance, self.plan)

    def keep_evaluation(self, evaluation: Evaluation | None) -> None:
        """None drops it, to be worked out again when it is next needed."""
        vars(self).pop("evaluation", None)
        if evaluation is not None:
            vars(self)["evaluation"] = evaluation


def checked(instance: Instance, plan: Plan | None) -> State:
    """The state of a day. A worker may call this, to spare the window the wait."""
    state = State(instance, plan, tuple(validate(instance)))
    _ = state.evaluation
    return state


def after_edit(before: State, instance: Instance, plan: Plan | None) -> State:
    """The state of an edited day. Its plan is timed afresh, unless the edit leaves it untouched."""
    problems = () if _is_still_valid(before, instance) else tuple(validate(instance))
    if problems or plan is None:
        return State(instance, plan, problems)
    plan, evaluation = _timed(before, instance, plan)
    state = State(instance, plan, ())
    state.keep_evaluation(evaluation)
    return state


def _timed(before: State, instance: Instance, plan: Plan) -> tuple[Plan, Evaluation]:
    """The drivers may have their sheets already, so times change only for a reason."""
    own = evaluate(instance, plan)
    old = before.evaluation if plan == before.plan else own
    is_untouched = old is not None and old.trucks == own.trucks and all(map(is_timed, plan.routes))
    if is_untouched and all(fault.rule in ("required", "excluded") for fault in own.violations):
        return plan, own
    fresh = Timekeeper(instance, commitments_of(instance, plan)).best_timed(plan)
    return (
        (plan, own) if is_untouched and len(own.violations) <= len(fresh[1].violations) else fresh
    )


def _is_still_valid(before: State, instance: Instance) -> bool:
    """A quick yes for the commonest edit: a few orders of a valid day."""
    old = before.instance
    same_ids = [order.id for order in old.orders] == [order.id for order in instance.orders]
    if before.problems or not same_ids or replace(instance, orders=old.orders) != old:
        return False
    changes = [(a, b) for a, b in zip(old.orders, instance.orders, strict=True) if a is not b]
    if any(len(was.own_sides) < 2 for was, _ in changes):
        # A place may have done without a position only because others went there.
        return False
    edited = tuple(order for _, order in changes)
    named = {old.dock.place, *(order.stop(side).place for order in edited for side in SIDES)}
    named |= yards_of(old)
    places = tuple(place for place in old.places if place.id in named)
    return not validate(replace(instance, orders=edited, places=places))


@dataclass(frozen=True)
class Selected:
    """The one thing that every view marks, by id.

    `side` narrows an order or a truck to one half, and `round` a truck to one of its rounds.
    """

    order: str | None = None
    truck: str | None = None
    place: str | None = None
    side: Side | None = None
    round: int | None = None


def blank_day() -> Instance:
    """The least that makes a valid day: a dock and one truck."""
    return Instance(Dock("Dock"), (Place("Dock", x=0.0, y=0.0),), (Truck("T1", capacity=33.0),))
