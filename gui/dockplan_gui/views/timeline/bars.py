"""Which steps of a truck's day the timeline draws, and what it says of each."""

import math

from dockplan.facade.day import TOLERANCE, Instance
from dockplan.facade.plan import Evaluation, Step, TruckDay, at_door
from dockplan.facade.wording import clock, listing, number
from dockplan_gui.views.cards import Card
from dockplan_gui.views.describing import stop_card
from dockplan_gui.views.rounds import end_text, place_text, truck_text


def bars_of(day: TruckDay) -> list[Step]:
    """Pick the stops, and all else that takes time. What lies beyond a missing road is left off."""
    on_duty = (step for step in day.steps if step.kind != "wait" or step.start >= day.start)
    long = (step for step in on_duty if step.end > step.start + TOLERANCE or step.kind == "serve")
    return [step for step in long if math.isfinite(step.end)]


def step_card(instance: Instance, evaluation: Evaluation, step: Step) -> Card:
    if step.kind == "serve":
        return stop_card(instance, evaluation, step.order, step.side, step.truck)
    day = evaluation.truck_by_id[step.truck]
    times = f"{clock(step.start)}–{clock(step.end)} · {number(step.end - step.start, 0)} min"
    return Card(f"{truck_text(day, step.round)} {_doing(instance, day, step)}", ((times, "muted"),))


def _doing(instance: Instance, day: TruckDay, step: Step) -> str:
    match step.kind:
        case "drive" if step.order:
            return f"drives to {step.place}"
        case "drive":
            tour = next(tour for tour in day.tours if step in tour.way_back)
            if day.ends_on_the_road(tour):
                return "drives until it is out of service"
            is_back = end_text(instance, day, tour) == "Back at the dock"
            return f"drives {'back to' if is_back else 'to'} {place_text(instance, step.place)}"
        case "wait" if step.order:
            return f"waits for {step.place} to open"
        case "wait":
            whom = f" for {step.waits_for}" if step.waits_for else ""
            return f"waits at {place_text(instance, step.place)}{whom}"
        case "unload" | "load":
            return f"{step.kind}s {listing(step.orders)}{at_door(instance.dock, step)}"
    verb = {"check in": "checks in", "break": "has a break", "held up": "is held up"}[step.kind]
    return f"{verb} {step.where}"
