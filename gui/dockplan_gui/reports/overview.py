"""The planner's pages: the money, the map, the trucks and what was left out."""

from functools import partial

from dockplan.facade.day import Instance, Side
from dockplan.facade.plan import Evaluation, Plan, TruckDay, explain_unserved
from dockplan.facade.solving import describe_gap
from dockplan.facade.wording import count, number, priced
from dockplan_gui.reports.blocks import SWATCH, Block, Cells, PrintColumn, Text, Typesetter
from dockplan_gui.reports.pages import Section
from dockplan_gui.reports.parts import broken_rules, km_text, map_block, time_cell
from dockplan_gui.theme import LIGHT
from dockplan_gui.views.rounds import has_rounds

_MAP_HEIGHT = 470
_TRUCK_COLUMNS = (
    PrintColumn("", 18),
    PrintColumn("Truck"),
    *(PrintColumn(title, 66, True) for title in ("Start", "Finish", "Capacity", "Pickups", "Load")),
    PrintColumn("Deliveries", 76, True),
    *(PrintColumn(title, 66, True) for title in ("Load", "km")),
)
_UNSERVED_COLUMNS = (PrintColumn("Order", 100), PrintColumn("From and to", 170), PrintColumn("Why"))


def overview(
    setter: Typesetter, instance: Instance, plan: Plan, evaluation: Evaluation, bound: float | None
) -> Section:
    figures = [
        (
            "Profit",
            priced(evaluation.profit, instance.currency, 2 * (abs(evaluation.profit) < 1000)),
        ),
        ("Orders served", f"{len(evaluation.served):,} of {len(instance.orders):,}"),
        ("Trucks used", f"{len(evaluation.trucks):,} of {len(instance.trucks):,}"),
        ("Kilometres", km_text(evaluation.km)),
    ]
    if has_rounds(evaluation):
        figures.insert(3, ("Rounds", f"{sum(len(day.rounds) for day in evaluation.trucks):,}"))
    if instance.budget:
        figures.append(("Budget used", f"{evaluation.purchases / instance.budget:.0%}"))
    blocks = [
        setter.figures(figures),
        setter.paragraph(_account(evaluation, bound, instance.currency)),
        *(setter.paragraph(goods.message, "alert") for goods in evaluation.stranded),
        *broken_rules(setter, evaluation.violations),
        setter.gap(6),
        *map_block(setter, instance, plan, _MAP_HEIGHT),
        *_trucks(setter, instance, evaluation),
        *_unserved(setter, instance, plan),
    ]
    subtitle = f"Overview of the plan for the dock at {instance.dock.place}"
    subtitle += f". Money is in {instance.currency.strip()}" if instance.currency else ""
    return Section(instance.name or "The day's plan", subtitle, LIGHT.accent, blocks, "Overview")


def _account(evaluation: Evaluation, bound: float | None, currency: str) -> str:
    money = partial(priced, currency=currency)
    wages = f", drivers for {money(evaluation.duty_cost)}" if evaluation.duty_cost else ""
    text = (
        f"Sales of {money(evaluation.revenue)}, less purchases of {money(evaluation.purchases)}, "
        f"driving for {money(evaluation.driving_cost)}{wages} and fixed costs of "
        f"{money(evaluation.fixed_cost)}."
    )
    if bound is not None and evaluation.feasible:
        text += f" The plan is {describe_gap(evaluation.profit, bound)}."
    return text


def _trucks(setter: Typesetter, instance: Instance, evaluation: Evaluation) -> list[Block]:
    def figures(day: TruckDay, side: Side) -> Cells:
        loads = [tour.load for tour in day.tours_of(side) if tour.visits]
        if not loads:
            return ["–", "–"]
        fullest = Text(number(max(loads)), below="at most" * (len(loads) > 1))
        return [str(len(day.visits_of(side))), fullest]

    def about(day: TruckDay) -> str:
        rounds = count(len(day.rounds), "round") * has_several
        return ", ".join(filter(None, [instance.truck_by_id[day.truck].driver, rounds]))

    has_several = has_rounds(evaluation)
    colours = {truck.id: LIGHT.truck(index) for index, truck in enumerate(instance.trucks)}
    rows: list[Cells] = [
        [
            SWATCH + colours[day.truck],
            Text(day.truck, "strong", about(day)),
            *map(time_cell, (day.start, day.end)),
            number(instance.truck_by_id[day.truck].capacity),
            *figures(day, "pickup"),
            *figures(day, "delivery"),
            km_text(day.km),
        ]
        for day in evaluation.trucks
    ]
    return setter.table("Trucks", "", _TRUCK_COLUMNS, rows) if rows else []


def _unserved(setter: Typesetter, instance: Instance, plan: Plan) -> list[Block]:
    rows: list[Cells] = []
    for item in explain_unserved(instance, plan):
        order = instance.order_by_id[item.order]
        way = f"{order.pickup.place} to {order.delivery.place}"
        rows.append([Text(order.id, "strong"), way, item.detail])
    aside = count(len(rows), "order")
    return setter.table("Not served", aside, _UNSERVED_COLUMNS, rows) if rows else []
