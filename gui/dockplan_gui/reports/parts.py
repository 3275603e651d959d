"""What the overview, the driver sheets and the dock sheet have in common."""

import math
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from dockplan.facade.day import Instance, Order
from dockplan.facade.plan import OTHER_SIDE, Evaluation, Plan, Step, Violation
from dockplan.facade.wording import clock, count, number
from dockplan_gui.reports.blocks import Block, Style, Text, Typesetter
from dockplan_gui.theme import LIGHT
from dockplan_gui.views.map.picture import map_image, paint_map
from dockplan_gui.views.rounds import truck_text

_MOST_RULES = 5
# Qt holds the interpreter while it packs a page, and thousands of lines take long to pack.
_MOST_ORDERS_AS_LINES = 250


def time_cell(minutes: float, style: Style = "body", below: str = "") -> Text:
    """Set a time for a narrow column, with the day under it."""
    time, _, day = clock(minutes).partition(" ")
    days = {"": "", "(+1)": "next day"}.get(day, f"day {day.strip('()')}")
    return Text(time, style, ", ".join(filter(None, [days, below])))


def span_cell(step: Step) -> Text:
    first, last = time_cell(step.start), time_cell(step.end)
    return Text(f"{first.text}–{last.text}", "strong", first.below)


def km_text(km: float) -> str:
    return number(km, 0 if km >= 10 else 1) if math.isfinite(km) else "no road"


def other_party(order: Order, handling: Step, evaluation: Evaluation) -> str:
    """Say where unloaded goods go, or where loaded ones come from."""
    side = handling.side
    partner = evaluation.visit_by_stop.get((order.id, OTHER_SIDE[side]))
    if side == "pickup" and order.excluded and partner is None:
        return "cancelled; stays at the dock"
    if side == "pickup" and order.delivery.by_others:
        by = "" if order.delivery.close is None else f", due {clock(order.delivery.close)}"
        return f"for collection{by}"
    if side == "delivery" and order.pickup.by_others:
        return f"in stock from {clock(order.pickup.open)}" if order.pickup.open else "in stock"
    if partner is not None:
        its_round = partner.steps[-1].round
        if partner.truck == handling.truck:
            return f"{'for' if side == 'pickup' else 'from'} its round {its_round}"
        who = truck_text(evaluation.truck_by_id[partner.truck], its_round)
        return f"{'to' if side == 'pickup' else 'from'} {who}"
    return "stays at the dock" if side == "pickup" else ""


def replanned(setter: Typesetter, plan: Plan, alerts: Iterable[str]) -> list[Block]:
    """Say when the plan was made again, with any alerts; nothing unless the day is under way."""
    if plan.now is None:
        return []
    text = f"Planned again at {clock(plan.now)}. This sheet replaces any earlier one."
    return [setter.paragraph(text, "strong"), *(setter.paragraph(line, "alert") for line in alerts)]


def broken_rules(setter: Typesetter, violations: Sequence[Violation]) -> list[Block]:
    if not violations:
        return []
    lines = [f"This plan breaks {count(len(violations), 'rule')}:"]
    lines += [violation.message for violation in violations[:_MOST_RULES]]
    if len(violations) > _MOST_RULES:
        lines.append(f"and {len(violations) - _MOST_RULES:,} more.")
    return [
        *(setter.paragraph(line, "alert") for line in lines),
        Block(6, lambda painter, top: None),
    ]


def map_block(
    setter: Typesetter, instance: Instance, plan: Plan, height: float, truck: str | None = None
) -> list[Block]:
    """Draw the map; nothing for a day that has road tables in place of positions."""
    if sum(place.position is not None for place in instance.places) < 2:
        return []

    def draw(painter: QPainter, top: float) -> None:
        area = QRectF(0, top, setter.width, height)
        if len(instance.orders) > _MOST_ORDERS_AS_LINES and truck is None:
            painter.drawImage(area, map_image(instance, plan, area.size().toSize()))
        else:
            scale = 0.75 if height < 250 else 0.9
            paint_map(painter, area, instance, plan, truck=truck, scale=scale)
        painter.setPen(QPen(QColor(LIGHT.border), 1))
        painter.drawRect(area)

    return [Block(height, draw)]
