"""Which door each unloading and loading gets, and when there are too few."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dockplan.model.day.instance import SIDES, TOLERANCE, Dock, Side
from dockplan.model.plan.schedule import Handling, TruckDay, Violation
from dockplan.model.wording import clock, count, listing


class Call(NamedTuple):
    """A truck at a door: after its pickups to unload, or before its deliveries to load."""

    truck: str
    side: Side
    handling: Handling


def door_groups(dock: Dock) -> dict[str, tuple[Side, ...]]:
    """By what its doors are called, the sides that each limited group of doors serves."""
    if dock.doors is not None:
        return {"door": SIDES}
    names = zip(("inbound door", "outbound door"), SIDES, strict=True)
    return {name: (side,) for name, side in names if dock.doors_for(side) is not None}


def door_name(dock: Dock, side: Side, handling: Handling) -> str:
    """door 2, or inbound door 1; empty where doors are not limited."""
    names = (name for name, sides in door_groups(dock).items() if side in sides)
    return "" if handling.door is None else f"{next(names)} {handling.door}"


def calls_of(days: Sequence[TruckDay], sides: Sequence[Side] = SIDES) -> list[Call]:
    """In order of time."""
    calls = [
        Call(d.truck, side, work) for d in days for side in sides if (work := d.handling(side))
    ]
    return sorted(calls, key=lambda call: call.handling.start)


def calls_by_door(dock: Dock, days: Sequence[TruckDay]) -> dict[str, list[Call]]:
    """Each door that the trucks could use, by its name, with its calls in order of time."""
    doors: dict[str, list[Call]] = {}
    for name, sides in door_groups(dock).items():
        calls = [call for call in calls_of(days, sides) if call.handling.door]
        most = min(dock.doors_for(sides[0]) or 0, len(days))
        for door in range(1, max([most, *(call.handling.door or 0 for call in calls)]) + 1):
            doors[f"{name} {door}".capitalize()] = [c for c in calls if c.handling.door == door]
    return doors


def with_door_numbers(dock: Dock, days: Sequence[TruckDay]) -> tuple[TruckDay, ...]:
    """Each gets the door that has been free longest, so that a small delay holds nobody up.

    A truck loads where it unloaded, unless another has been there since.
    """
    numbered = {day.truck: day for day in days}
    for sides in door_groups(dock).values():
        calls = [call for call in calls_of(days, sides) if _holds_door(call)]
        doors = _doors_for(calls, min(len(calls), dock.doors_for(sides[0]) or 0))
        for (truck, side, handling), door in zip(calls, doors, strict=True):
            day, handling = numbered[truck], replace(handling, door=door)
            numbered[truck] = (
                replace(day, unloading=handling)
                if side == "pickup"
                else replace(day, loading=handling)
            )
    return tuple(numbered.values())


def _doors_for(calls: Sequence[Call], doors: int) -> Iterator[int]:
    """Where all are taken, it numbers on."""
    free_at = dict.fromkeys(range(1, doors + 1), -1.0)
    queue = [(time, door) for door, time in free_at.items()]
    left: dict[str, tuple[float, int]] = {}
    for truck, _, handling in calls:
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
    """For each group of doors, its most crowded moment."""
    for name, sides in door_groups(dock).items():
        present: list[Call] = []
        most: list[Call] = []
        for call in filter(_holds_door, calls_of(days, sides)):
            present = [c for c in present if c.handling.end - TOLERANCE > call.handling.start]
            present.append(call)
            most = max(most, present, key=len)
        if len(most) > (doors := dock.doors_for(sides[0]) or 0):
            message = (
                f"At {clock(most[-1].handling.start)} the dock's {count(doors, name)} would have "
                f"to take {count(len(most), 'truck')}: {listing([call.truck for call in most])}."
            )
            yield Violation("doors", message, most[-1].truck)


def _holds_door(call: Call) -> bool:
    return call.handling.end - call.handling.start > TOLERANCE
