"""A plan as text for the terminal."""

from collections import Counter
from collections.abc import Sequence

from dockplan.insight.changes import PlanChanges
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Unserved
from dockplan.model.plan.schedule import Evaluation, Tour, TruckDay
from dockplan.model.wording import clock, count, duration, money, number
from dockplan.solving.result import Result, describe_gap

MOST_ROWS = 12
MOST_STOPS = 8


def result_summary(
    instance: Instance, result: Result, unserved: Sequence[Unserved], stopped: bool
) -> str:
    run = f"{result.method}, {result.seconds:.1f} s"
    if result.iterations:
        run += f", {count(result.iterations, 'iteration')}"
    lines = [f"{instance.name or 'Plan'} ({run}{', stopped early' if stopped else ''})", ""]
    lines += figures(instance, result.evaluation)
    if result.bound is not None:
        lines.append(
            _figure("Upper bound", result.bound, describe_gap(result.profit, result.bound))
        )
    return "\n".join(lines + _routes(instance, result.evaluation) + _not_served(unserved))


def changes_summary(changes: PlanChanges) -> str:
    lines = ["", " ".join(filter(None, [changes.earnings, changes.choice, changes.extent]))]
    for truck, sentences in list(changes.by_truck.items())[:MOST_ROWS]:
        lines += [f"  {truck}", *(f"    {sentence}" for sentence in sentences[:MOST_ROWS])]
        lines += [f"    and {len(sentences) - MOST_ROWS:,} more"] * (len(sentences) > MOST_ROWS)
    if (hidden := len(changes.by_truck) - MOST_ROWS) > 0:
        lines.append(f"  and {count(hidden, 'more truck')}")
    return "\n".join(lines)


def figures(instance: Instance, evaluation: Evaluation) -> list[str]:
    served = f"{len(evaluation.served):,} of {count(len(instance.orders), 'order')}"
    budget = "" if instance.budget is None else f"of a budget of {money(instance.budget)}"
    trucks = f"{len(evaluation.trucks):,} of {count(len(instance.trucks), 'truck')}"
    duty = f"{duration(sum(day.duty_minutes for day in evaluation.trucks))} on duty"
    return [
        _figure("Sales", evaluation.revenue, served),
        _figure("Purchases", -evaluation.purchases, budget),
        _figure("Driving", -evaluation.driving_cost, f"{number(evaluation.km, 1)} km"),
        *([_figure("Drivers", -evaluation.duty_cost, duty)] if evaluation.duty_cost else []),
        _figure("Fixed costs", -evaluation.fixed_cost, trucks),
        _figure("Profit", evaluation.profit, instance.currency),
    ]


def _figure(label: str, amount: float, remark: str) -> str:
    return f"  {label:12}{money(amount):>14}   {remark}".rstrip()


def _routes(instance: Instance, evaluation: Evaluation) -> list[str]:
    shown = evaluation.trucks[:MOST_ROWS]
    width = max((len(day.truck) for day in shown), default=0)
    most = max((len(day.rounds) for day in shown), default=0)
    lines = ["", "Routes"] if shown else []
    for day in shown:
        for each in day.rounds:
            for tour in each.tours:
                truck = day.truck if tour is day.tours[0] else ""
                label = f"round {each.number}" if tour is each.tours[0] else ""
                rounds = f"{label:{len(f'round {most}')}}  " if most > 1 else ""
                lines.append(f"  {truck:{width}}  {rounds}{_tour(instance, day, tour)}")
    if hidden := len(evaluation.trucks) - len(shown):
        lines.append(f"  and {count(hidden, 'more truck')}")
    return lines


def _tour(instance: Instance, day: TruckDay, tour: Tour) -> str:
    stops = [visit.order for visit in tour.visits]
    if len(stops) > MOST_STOPS:
        stops[MOST_STOPS - 1 :] = [f"and {len(stops) - MOST_STOPS + 1} more"]
    times = f"{clock(tour.departure)}-{clock(tour.back)}"
    if not stops:
        return f"{'empty':8}  {times}  from {tour.origin} to {tour.destination}"
    dock, text = instance.dock.place, ", ".join(stops)
    if tour.origin != dock:
        text += f"; from {tour.origin}"
    if tour is day.tours[-1] and tour.destination != dock:
        text += f"; ends at {tour.destination}"
    return f"{tour.side:8}  {times}  {text}"


def _not_served(unserved: Sequence[Unserved]) -> list[str]:
    if len(unserved) > MOST_ROWS:
        reasons = Counter(item.reason for item in unserved).most_common()
        return ["", "Not served: " + ", ".join(f"{reason} {many:,}" for reason, many in reasons)]
    lines = [f"  {item.order} ({item.reason}): {item.detail}" for item in unserved]
    return ["", "Not served", *lines] if lines else []
