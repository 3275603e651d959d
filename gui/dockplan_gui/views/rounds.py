"""A truck's rounds as its driver reads them, and the words for where its tours begin and end."""

from dataclasses import replace
from itertools import pairwise

from dockplan.facade.day import Instance
from dockplan.facade.plan import Evaluation, Round, Step, Tour, TruckDay


def rounds_as_driven(day: TruckDay) -> list[Round]:
    """Give the rounds, with each empty drive back to the dock joined to the deliveries before it.

    By the rules that drive opens the next round, but to a driver it is the way back.
    """
    rounds: list[Round] = []
    for each in day.rounds:
        way, out = each.pickup, rounds[-1].delivery if rounds else None
        if way and out and not way.visits:
            pauses = steps_before_pickups(each)
            steps = (*out.steps, *pauses, *way.steps)
            out = replace(out, back=way.back, km=out.km + way.km, steps=steps)
            rounds[-1] = replace(rounds[-1], delivery=out)
            rounds.append(replace(each, pickup=None, at_dock=each.at_dock[len(pauses) :]))
        else:
            rounds.append(each)
    return rounds


def steps_before_pickups(each: Round) -> list[Step]:
    """List the waits and breaks before a round sets off, which may be far from the dock."""
    return [step for step in each.at_dock if each.pickup and step.start < each.pickup.departure]


def round_spans(day: TruckDay) -> list[tuple[float, float]]:
    """Say when each round begins and ends, as it is driven."""
    last_steps = ((*r.at_dock, *(t.steps[-1] for t in r.tours)) for r in rounds_as_driven(day))
    return [*pairwise([day.start, *(max(step.end for step in steps) for steps in last_steps)])]


def has_round_to_spare(instance: Instance, day: TruckDay) -> bool:
    return len(day.rounds) < instance.truck_by_id[day.truck].max_rounds


def has_rounds(evaluation: Evaluation) -> bool:
    """Say whether any truck makes more than one round."""
    return any(len(day.rounds) > 1 for day in evaluation.trucks)


def round_text(day: TruckDay, number: int) -> str:
    """Give "round 2"; empty for a truck that makes only one."""
    return f"round {number}" if len(day.rounds) > 1 else ""


def truck_text(day: TruckDay, number: int) -> str:
    """Give "T1 (round 2)", or "T1" for a truck that makes only one."""
    return f"{day.truck} (round {number})" if len(day.rounds) > 1 else day.truck


def place_text(instance: Instance, place: str | None) -> str:
    return "the dock" if place == instance.dock.place else place or "the road"


def begins_in_place(instance: Instance, tour: Tour) -> bool:
    """Say whether a tour's first stop is where the truck stands already, away from the dock."""
    return bool(tour.visits) and tour.visits[0].place == tour.origin != instance.dock.place


def end_text(instance: Instance, day: TruckDay, tour: Tour) -> str:
    """Say how a tour ends; empty if the truck drives on from its last stop, or stays there."""
    if day.ends_on_the_road(tour):
        return "Out of service"
    if not tour.way_back:
        return ""
    if tour.destination != instance.dock.place:
        return "At the yard"
    is_first = (tour.round, tour.side) == (1, "pickup") and tour.origin != instance.dock.place
    return "At the dock" if is_first else "Back at the dock"
