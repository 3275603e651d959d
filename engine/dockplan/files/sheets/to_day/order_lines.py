"""Several rows with one id, which are the lines of one order."""

import math
from collections import defaultdict
from dataclasses import replace

from dockplan.files.sheets.to_cells.grid import Row
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.model.day.instance import Order

_TOTALS = {"buy_price": "purchase", "sell_price": "revenue", "weight": "weight", "volume": "volume"}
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
    lines = {
        name: rows
        for name, rows in rows_of.items()
        if name and len(rows) > 1 and _are_lines([orders[row] for row in rows])
    }
    if not lines:
        return orders
    name, rows = next(iter(lines.items()))
    is_repeat = any(len({row.cells for row in same}) < len(same) for same in lines.values())
    text = f'{sentence(rows_named([row.number for row in rows]))} are all order "{name[:40]}"'
    text += f", and {len(lines) - 1:,} more orders have several rows." if len(lines) > 1 else "."
    answer = findings.ask("lines", text, _OPTIONS, "mistake" if is_repeat else "add")
    settled = dict(orders)
    if answer != "mistake":
        orders = orders | _with_totals_shared(orders, list(lines.values()), findings)
    for name, rows in lines.items() if answer != "mistake" else ():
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
    for key, total_of in _TOTALS.items():
        is_price = key.endswith("price")
        may_repeat = key in findings.units and (
            findings.units[key].chosen == "order" if is_price else is_uneven
        )
        totals = [{round(getattr(orders[row], total_of), 6) for row in rows} for rows in groups]
        if not may_repeat or any(len(each) > 1 for each in totals) or not any(map(any, totals)):
            continue
        text = f"Each line of an order has the same {key.replace('_', ' ')}."
        options = {"once": "it is the whole order's", "each": "it is each line's own"}
        if findings.ask(f"repeated:{key}", text, options, "once") == "once":
            for rows in groups:
                quantity = math.fsum(orders[row].quantity for row in rows)
                for row in rows:
                    line = shared.get(row, orders[row])
                    share = getattr(line, key) * line.quantity / quantity
                    shared[row] = replace(line, **{key: share})
    return shared


def _are_lines(orders: list[Order]) -> bool:
    is_readable = all(
        o.quantity > 0 and math.isfinite(o.margin + o.weight + o.volume) for o in orders
    )
    return is_readable and len({(o.pickup, o.delivery) for o in orders}) == 1


def _added_up(lines: list[Order]) -> Order:
    lines = [line for line in lines if not line.excluded] or lines
    quantity = math.fsum(line.quantity for line in lines)
    return replace(
        lines[0],
        quantity=quantity,
        buy_price=math.fsum(line.purchase for line in lines) / quantity,
        sell_price=math.fsum(line.revenue for line in lines) / quantity,
        weight=math.fsum(line.weight for line in lines),
        volume=math.fsum(line.volume for line in lines),
        required=any(line.required for line in lines),
        needs=tuple(dict.fromkeys(need for line in lines for need in line.needs)),
        notes="; ".join(dict.fromkeys(line.notes for line in lines if line.notes)),
    )
