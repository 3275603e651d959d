"""The plan format: read for its routes, written with its figures."""

from collections.abc import Iterator
from typing import Any

from dockplan.files.atomic import PathLike, read_limited
from dockplan.files.json_document import Record, check_format, parse_json
from dockplan.model.day.instance import SIDES, Side
from dockplan.model.errors import InputError, Problem
from dockplan.model.plan.routes import STEPS, Incident, Plan, Route

FORMAT = "dockplan-plan"


def read_plan(path: PathLike) -> Plan:
    """The routes of a plan file, or of the plan saved with a day."""
    return read_plan_and_profit(path)[0]


def read_plan_and_profit(path: PathLike) -> tuple[Plan, float | None]:
    """Also the profit that the file claims, if it does."""
    document = parse_json(read_limited(path), path)
    if isinstance(document, dict) and isinstance(document.get("plan"), dict):
        document = document["plan"]
    check_format(document, FORMAT, path)
    problems: list[Problem] = []
    record = Record(document, Problem(""), problems)
    plan, profit = plan_from(record), record.number("profit")
    if problems:
        raise InputError(problems, path)
    return plan, profit


def plan_from(record: Record) -> Plan:
    """Keys beside `routes` are let be: other programs add their own figures to a plan."""
    record.require("routes")
    routes = []
    for index, value in enumerate(record.items("routes")):
        route = Record(value, Problem("", f"route number {index + 1}"), record.problems)
        for key in ("pickup", "delivery"):
            if key in route.values and not {"pickups", "deliveries"} <= route.values.keys():
                route.complain(key, 'unknown key; the tours are "pickups" and "deliveries"')
        route.require("truck")
        truck = route.text("truck") or ""
        lists = ("pickups", "deliveries", "aboard")
        given: dict[str, Any] = {key: route.texts(key) for key in lists}
        given |= {step: route.time(step) for step in STEPS}
        routes.append(Route(truck, **given, breaks=route.times("breaks"), locked=_locked(route)))
    return Plan(tuple(routes), record.time("now"), tuple(_incidents(record)))


def _locked(route: Record) -> tuple[Side, ...]:
    named = route.texts("locked", "tours")
    if not set(named) <= set(SIDES):
        route.complain("locked", 'may list only "pickup" and "delivery"')
    return tuple(side for side in SIDES if side in named)


def _incidents(plan: Record) -> Iterator[Incident]:
    for index, value in enumerate(plan.items("incidents")):
        record = Record(value, Problem("", f"incident number {index + 1}"), plan.problems)
        record.allow_only(("truck", "time", "minutes"))
        record.require("truck", "time")
        time, minutes = record.time("time"), record.time("minutes")
        if minutes is not None and minutes < 0:
            record.complain("minutes", f"must not be negative (it is {minutes:g})")
        yield Incident(record.text("truck") or "", time or 0.0, minutes)


def plan_document(plan: Plan, version: int, **figures: object) -> dict[str, Any]:
    """`version` is that of the plan's day. Readers of either let be the keys they do not know."""
    unstated = {**dict.fromkeys(STEPS), "breaks": (), "locked": (), "aboard": ()}
    routes = [
        {key: value for key, value in vars(route).items() if (key, value) not in unstated.items()}
        for route in plan.routes
    ]
    progress: dict[str, Any] = {} if plan.now is None else {"now": plan.now}
    if plan.incidents:
        progress["incidents"] = [vars(incident) for incident in plan.incidents]
    return {"format": FORMAT, "version": version, **figures, **progress, "routes": routes}
