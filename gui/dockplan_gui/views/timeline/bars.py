"""Which steps of a truck's day the timeline draws, and what it says of each."""

import math

from dockplan.facade.day import TOLERANCE, Instance
from dockplan.facade.plan import Evaluation, Step, TruckDay, at_door
from dockplan.facade.wording import clock, listing, number
from dockplan_gui.views.cards import Card
from dockplan_gui.views.describing import stop_card


def bars_of(day: TruckDay) -> list[Step]:
    """Pick the stops, and all else that takes time. What lies beyond a missing road is left off."""
    on_duty = (step for step in day.steps if step.kind != "wait" or step.start >= day.start)
    long = (step for step in on_duty if step.end > step.start + TOLERANCE or step.kind == "serve")
    return [step for step in long if math.isfinite(step.end)]


def step_card(instance: Instance, evaluation: Evaluation, step: Step) -> Card:
    if step.kind == "serve":
        return stop_card(instance, evaluation, step.order, step.side, step.truck)
    text = _doing(instance, evaluation.truck_by_id[step.truck], step)
    times = f"{clock(step.start)}–{clock(step.end)} · {number(step.end - step.start, 0)} min"
    return Card(f"{step.truck} {text}", ((times, "muted"),))


def _doing(instance: Instance, day: TruckDay, step: Step) -> str:
    match step.kind:
        case "drive" if step.order:
            return f"drives to {step.place}"
        case "drive":
            is_lost = day.ends_on_the_road(next(t for t in day.tours if step in t.way_back))
            return "drives until it is out of service" if is_lost else "drives back to the dock"
        case "wait" if step.order:
            return f"waits for {step.place} to open"
        case "wait":
            return "waits at the dock" + (f" for {step.waits_for}" if step.waits_for else "")
        case "unload" | "load":
            return f"{step.kind}s {listing(step.orders)}{at_door(instance.dock, step)}"
    verb = {"check in": "checks in", "break": "has a break", "held up": "is held up"}[step.kind]
    return f"{verb} {step.where}"
