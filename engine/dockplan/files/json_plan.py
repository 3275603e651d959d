"""The plan format: read for its routes, written with its figures."""

from typing import Any

from dockplan.files.atomic import PathLike, read_limited
from dockplan.files.json_document import Record, check_format, parse_json
from dockplan.model.errors import InputError, Problem
from dockplan.model.plan import STEPS, Plan, Route

FORMAT = "dockplan-plan"
FORMAT_VERSION = 2


def read_plan(path: PathLike) -> Plan:
    """The routes of a plan file, or of the plan saved with a day."""
    return read_plan_and_profit(path)[0]


def read_plan_and_profit(path: PathLike) -> tuple[Plan, float | None]:
    """Also the profit that the file claims, if it does."""
    document = parse_json(read_limited(path), path)
    if isinstance(document, dict) and isinstance(document.get("plan"), dict):
        document = document["plan"]
    check_format(document, FORMAT, FORMAT_VERSION, path)
    problems: list[Problem] = []
    record = Record(document, Problem(""), problems)
    plan, profit = plan_from(record), record.optional_number("profit")
    if problems:
        raise InputError(problems, path)
    return plan, profit


def plan_from(record: Record) -> Plan:
    """Keys beside `routes` are let be: other programs add their own figures to a plan."""
    if record.values.get("routes") is None:
        record.complain("routes", "is missing")
    routes = []
    for index, value in enumerate(record.items("routes")):
        route = Record(value, Problem("", f"route number {index + 1}"), record.problems)
        for key in ("pickup", "delivery"):
            if key in route.values and not {"pickups", "deliveries"} <= route.values.keys():
                route.complain(key, 'unknown key; the tours are "pickups" and "deliveries"')
        if route.values.get("truck") is None:
            route.complain("truck", "is missing")
        truck = route.text("truck") or ""
        tours = route.texts("pickups"), route.texts("deliveries")
        start, unload, load, leave = map(route.optional_time, STEPS)
        routes.append(Route(truck, *tours, start, unload, load, leave, route.times("breaks")))
    return Plan(tuple(routes))


def plan_document(plan: Plan, version: int, **figures: object) -> dict[str, Any]:
    """`version` is that of the plan's day."""
    unstated = {**dict.fromkeys(STEPS), "breaks": ()}
    routes = [
        {key: value for key, value in vars(route).items() if (key, value) not in unstated.items()}
        for route in plan.routes
    ]
    return {"format": FORMAT, "version": version, **figures, "routes": routes}
