"""Several rows with one id, which are the lines of one order."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

from dockplan.files.sheets.to_cells.grid import Row
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.model.day.fields import Field, fields_of
from dockplan.model.day.instance import Order

_AMOUNTS = [field for field in fields_of(Order) if field.per and field.key != "quantity"]
_OPTIONS = {
    "add": "add each order's lines up",
    "apart": "keep them apart, as orders with numbered names",
    "mistake": "it is a mistake, to be mended",
}


def with_lines_settled(orders: dict[Row, Order], findings: Findings) -> dict[Row, Order]:
    """Rows that differ in their stops are no lines, and their id stays a duplicate."""
    rows_of: dict[str, list[Row]] = defaultdict(list)
    for row, order in orders.items():
        rows_of[order.id].append(row)
    several = {name: rows for name, rows in rows_of.items() if name and len(rows) > 1}
    lines = {name: rows for name, rows in several.items() if _are_lines([orders[r] for r in rows])}
    if not lines:
        return orders
    name, rows = next(iter(lines.items()))
    is_repeat = any(len({row.cells for row in same}) < len(same) for same in lines.values())
    text = f'{sentence(rows_named([row.number for row in rows]))} are all order "{name[:40]}"'
    text += f", and {len(lines) - 1:,} more orders have several rows." if len(lines) > 1 else "."
    answer = findings.ask("lines", text, _OPTIONS, "mistake" if is_repeat else "add")
    if answer == "mistake":
        return orders
    settled = dict(orders)
    orders = orders | _with_totals_shared(orders, list(lines.values()), findings)
    for name, rows in lines.items():
        for line, row in enumerate(rows, 1):
            settled[row] = replace(orders[row], id=f"{name}/{line}")
        if answer == "add":
            settled[rows[0]] = _added_up([orders[row] for row in rows])
            for row in rows[1:]:
                del settled[row]
    return settled


def _with_totals_shared(
    orders: dict[Row, Order], groups: list[list[Row]], findings: Findings
) -> dict[Row, Order]:
    """Exports repeat a figure of the whole order on each of its lines."""
    is_uneven = any(len({orders[row].quantity for row in rows}) > 1 for rows in groups)
    shared: dict[Row, Order] = {}
    for field in _AMOUNTS:
        key, is_price = field.key, field.per == "unit"
        unit = findings.units.get(key)
        may_repeat = unit and (unit.chosen == "order" if is_price else is_uneven)
        totals = [{round(_total(field, orders[row]), 6) for row in rows} for rows in groups]
        if not may_repeat or any(len(each) > 1 for each in totals) or not any(map(any, totals)):
            continue
        text = f"Each line of an order has the same {key.replace('_', ' ')}."
        options = {"once": "it is the whole order's", "each": "it is each line's own"}
        if findings.ask(f"repeated:{key}", text, options, "once") == "once":
            for rows in groups:
                quantity = math.fsum(orders[row].quantity for row in rows)
                for row in rows:
                    line = shared.get(row, orders[row])
                    shared[row] = field.put(line, field.get(line) * line.quantity / quantity)
    return shared


def _total(amount: Field, line: Order) -> float:
    return float(amount.get(line) * (line.quantity if amount.per == "unit" else 1))


def _are_lines(orders: list[Order]) -> bool:
    totals = (_total(field, order) for field in _AMOUNTS for order in orders)
    is_readable = all(order.quantity > 0 for order in orders) and all(map(math.isfinite, totals))
    return is_readable and len({(o.pickup, o.delivery) for o in orders}) == 1


def _added_up(lines: list[Order]) -> Order:
    """One order with the lines' amounts, words and remarks, and the most of any other value."""
    lines = [line for line in lines if not line.excluded] or lines
    quantity = math.fsum(line.quantity for line in lines)

    def of_all(field: Field) -> Any:
        if field.per:
            total = math.fsum(_total(field, line) for line in lines)
            return total / quantity if field.per == "unit" else total
        given = [value for value in map(field.get, lines) if value != field.default]
        if field.kind == "words":
            return tuple(dict.fromkeys(word for words in given for word in words))
        if field.kind == "text":
            return "; ".join(dict.fromkeys(given))
        return max(given, default=field.default)

    return replace(lines[0], **{field.key: of_all(field) for field in fields_of(Order)})
