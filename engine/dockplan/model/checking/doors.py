"""Which door each unloading and loading gets, and when there are too few."""

import heapq
from collections.abc import Iterator, Sequence

from dockplan.model.day.instance import SIDES, TOLERANCE, Dock, Side
from dockplan.model.plan.schedule import TruckDay, Violation
from dockplan.model.plan.steps import Step
from dockplan.model.wording import clock, count, listing


def door_groups(dock: Dock) -> dict[str, tuple[Side, ...]]:
    """Give the sides that each limited group of doors serves, by the name of such a door."""
    if dock.doors is not None:
        return {"door": SIDES}
    names = zip(("inbound door", "outbound door"), SIDES, strict=True)
    return {name: (side,) for name, side in names if dock.doors_for(side) is not None}


def at_door(dock: Dock, handling: Step) -> str:
    """Name a step's door, as " at door 2" or " at inbound door 1"; empty if it has none."""
    names = (name for name, sides in door_groups(dock).items() if handling.side in sides)
    return "" if handling.door is None else f" at {next(names)} {handling.door}"


def handlings_of(days: Sequence[TruckDay], sides: Sequence[Side] = SIDES) -> list[Step]:
    """List the trucks' unloadings and loadings in order of time."""
    steps = (step for day in days for step in day.handlings if step.side in sides)
    return sorted(steps, key=lambda step: step.start)


def handlings_by_door(dock: Dock, days: Sequence[TruckDay]) -> dict[str, list[Step]]:
    """List what happens at each door that the trucks could use, by the door's name."""
    doors: dict[str, list[Step]] = {}
    for name, sides in door_groups(dock).items():
        steps = handlings_of(days, sides)
        most = min(dock.doors_for(sides[0]) or 0, len(days))
        for door in range(1, max([most, *(step.door or 0 for step in steps)]) + 1):
            doors[f"{name} {door}".capitalize()] = [step for step in steps if step.door == door]
    return doors


def number_doors(dock: Dock, days: Sequence[list[Step]]) -> None:
    """Write a door into each unloading and loading of these lists of steps."""
    for sides in door_groups(dock).values():
        found = [
            (step, steps, index)
            for steps in days
            for index, step in enumerate(steps)
            if not step.on_tour and step.side in sides and _holds_door(step)
        ]
        found.sort(key=lambda each: each[0].start)
        limit = min(len(found), dock.doors_for(sides[0]) or 0)
        doors = _doors_for([step for step, _, _ in found], limit)
        for (step, steps, index), door in zip(found, doors, strict=True):
            steps[index] = step._replace(door=door)


def _doors_for(handlings: Sequence[Step], doors: int) -> Iterator[int]:
    """Give each the door that has been free longest, so that a small delay holds nobody up.

    A truck loads where it unloaded, unless another has been there since. Where all doors are
    taken, the numbers go on past the last.
    """
    free_at = dict.fromkeys(range(1, doors + 1), -1.0)
    queue = [(time, door) for door, time in free_at.items()]
    left: dict[str, tuple[float, int]] = {}
    for handling in handlings:
        truck = handling.truck
        while queue and queue[0][0] != free_at[queue[0][1]]:
            heapq.heappop(queue)
        if truck in left and left[truck][0] == free_at[left[truck][1]]:
            door = left[truck][1]
        elif queue and queue[0][0] - TOLERANCE <= handling.start:
            door = queue[0][1]
        else:
            door = len(free_at) + 1
        free_at[door], left[truck] = handling.end, (handling.end, door)
        heapq.heappush(queue, left[truck])
        yield door


def door_violations(dock: Dock, days: Sequence[TruckDay]) -> Iterator[Violation]:
    """Name the most crowded moment of each group of doors that has too few."""
    several = {day.truck for day in days if len(day.rounds) > 1}
    for name, sides in door_groups(dock).items():
        present: list[Step] = []
        most: list[Step] = []
        for step in filter(_holds_door, handlings_of(days, sides)):
            present = [other for other in present if other.end - TOLERANCE > step.start]
            present.append(step)
            most = max(most, present, key=len)
        if len(most) > (doors := dock.doors_for(sides[0]) or 0):
            trucks = [
                f"{step.truck} in round {step.round}" if step.truck in several else step.truck
                for step in most
            ]
            message = (
                f"At {clock(most[-1].start)} the dock's {count(doors, name)} would have "
                f"to take {count(len(most), 'truck')}: {listing(trucks)}."
            )
            number = most[-1].round if most[-1].truck in several else None
            yield Violation("doors", message, most[-1].truck, None, number)


def _holds_door(step: Step) -> bool:
    return step.is_handling and step.end - step.start > TOLERANCE
