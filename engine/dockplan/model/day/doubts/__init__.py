"""The common-sense check of a valid day. A doubt never keeps the day from being solved."""

from dockplan.model.day.doubts.doubt import KINDS, Doubt
from dockplan.model.day.doubts.figures import about_loads, about_money, about_times
from dockplan.model.day.doubts.geography import about_matches, about_positions, about_roads
from dockplan.model.day.instance import Instance

__all__ = ["KINDS", "Doubt", "doubts_about"]


def doubts_about(day: Instance) -> list[Doubt]:
    checks = (about_positions, about_matches, about_roads, about_times, about_loads, about_money)
    return [doubt for check in checks for doubt in check(day)]
