"""Which door each unloading and loading gets, and when there are too few."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dockplan.model.instance import SIDES, TOLERANCE, Dock, Side
from dockplan.model.schedule import Handling, TruckDay, Violation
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
    """Each gets the door that has been free longest, so that a small delay holds nobody up."""
    numbered = {day.truck: day for day in days}
    for sides in door_groups(dock).values():
        calls = [call for call in calls_of(days, sides) if _holds_door(call)]
        doors = [(-1.0, door + 1) for door in range(min(len(calls), dock.doors_for(sides[0]) or 0))]
        for truck, side, handling in calls:
            is_free = doors and doors[0][0] - TOLERANCE <= handling.start
            door = heapq.heappop(doors)[1] if is_free else len(doors) + 1
            heapq.heappush(doors, (handling.end, door))
            day, handling = numbered[truck], replace(handling, door=door)
            numbered[truck] = (
                replace(day, unloading=handling)
                if side == "pickup"
                else replace(day, loading=handling)
            )
    return tuple(numbered.values())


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
