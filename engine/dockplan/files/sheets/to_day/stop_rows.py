"""A list with a row for each stop, joined into one with a row for each order."""

from collections import Counter
from dataclasses import replace
from itertools import product

from dockplan.files.sheets.layout import ORDER_COLUMNS
from dockplan.files.sheets.to_cells.grid import Row, text_of
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.files.sheets.to_day.headings import ColumnMatch
from dockplan.files.sheets.to_day.order_rows import amount_at
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.vocabulary import bare, bare_words, words_in
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import SIDES, Order, Side

Pair = dict[Side, Row]
_AMOUNTS = {f.key: per for per in ("order", "unit") for f in fields_of(Order) if f.per == per}


def joined(table: SheetTable, findings: Findings) -> SheetTable:
    """The pickup's cells, and after them the delivery's. A stop without a row stays blank."""
    width, pairs = len(table.headings), _pairs(table, findings)
    own = {column: m for column, m in table.matches.items() if "." not in m.key and m.key != "side"}
    matches = dict(own)
    for column, match in table.matches.items():
        for half, side in enumerate(SIDES if match.key.startswith("stop.") else ()):
            matches[column + half * width] = ColumnMatch(0, match.key.replace("stop", side, 1))
    rows, twins = [], {}
    shared = Counter(row.number for pair in pairs for row in pair.values())
    for pair in pairs:
        first, second = (pair.get(side, Row(0, ())) for side in SIDES)
        cells = [row.at(column) for row in (first, second) for column in range(width)]
        # One pickup for several drops, or the reverse, gives an order for each of the several.
        lead, other = (second, first) if shared[first.number] != 1 else (first, second)
        for column in own:
            cells[column] = lead.at(column) if lead.at(column) != "" else other.at(column)
        if shared[other.number] > 1:
            _require_own_figures(table, lead, other, findings)
            if (ids := table.columns.get("id")) is not None:
                cells[ids] = f"{text_of(cells[ids])}/{lead.number}"
        else:
            _require_agreement(table, first, second, findings)
        rows.append(Row(lead.number, tuple(cells)))
        twins[lead.number] = first.number or lead.number, second.number or lead.number
    if several := [number for number, times in shared.items() if times > 1]:
        findings.notes.append(
            f"{sentence(rows_named(several))}: the stop serves several others, and each of those "
            "becomes an order, named with its row number."
        )
    lone = [row.number for pair in pairs if len(pair) == 1 for row in pair.values()]
    if lone and "side" in table.columns:
        findings.notes.append(
            f"{sentence(rows_named(lone))}: the order has no other stop, so others are taken to "
            "bring its goods to the dock, or to collect them there."
        )
    doubled = replace(table, headings=table.headings * 2, units=table.units * 2, twins=twins)
    return replace(doubled, fields=ORDER_COLUMNS, matches=matches, rows=tuple(rows))


def _pairs(table: SheetTable, findings: Findings) -> list[Pair]:
    """By the orders' ids or, without them, each delivery with the pickup just before it."""
    groups: dict[str, dict[Side, list[Row]]] = {}
    name, marks, ids = "", table.columns.get("side"), table.columns.get("id")
    for row in table.rows:
        mark = "delivery" if marks is None else bare(text_of(row.at(marks)))
        side = next((side for side in SIDES if mark in bare_words("word", side)), None)
        if side is None:
            table.reject(findings, row, "side", f'"{mark[:40]}" is not pickup or delivery')
            continue
        if ids is not None and row.at(ids) != "" and marks is not None:
            name = text_of(row.at(ids))
        elif side == "pickup" or "delivery" in groups.get(name, SIDES):
            name = f"\0{row.number}"
        groups.setdefault(name, {}).setdefault(side, []).append(row)
    pairs: list[Pair] = []
    for group in groups.values():
        if len(group) == 2 and min(map(len, group.values())) > 1:
            message = "its order has several pickups and several deliveries; give each pair an id"
            table.reject(findings, group["delivery"][1], "side", message)
            group = {side: rows[:1] for side, rows in group.items()}
        pairs += (dict(zip(group, rows, strict=True)) for rows in product(*group.values()))
    if ids is None and any(len(pair) == 2 for pair in pairs):
        findings.notes.append("Each delivery is joined with the pickup in the row before it.")
    return pairs


def _require_own_figures(table: SheetTable, own: Row, shared: Row, findings: Findings) -> None:
    for key in filter(table.columns.__contains__, _AMOUNTS):
        column, where = table.columns[key], f"row {shared.number}"
        is_total = _AMOUNTS[key] == "order" or not bare_words("word", "whole_order").isdisjoint(
            words_in(table.headings[column])
        )
        if own.at(column) == "" != shared.at(column):
            message = f"is missing, and that of {where} is for several stops"
            table.reject(findings, own, key, message)
        elif is_total and amount_at(own, column) == amount_at(shared, column) != 0:
            table.reject(findings, own, key, f"repeats that of {where}; give this stop's own share")


def _require_agreement(table: SheetTable, pickup: Row, delivery: Row, findings: Findings) -> None:
    for key in _AMOUNTS:
        if (column := table.columns.get(key)) is not None:
            # Some systems write what is unloaded with a minus.
            one, other = (text_of(row.at(column)) for row in (pickup, delivery))
            if one and other and abs(amount_at(pickup, column)) != abs(amount_at(delivery, column)):
                message = f"is {other[:20]}, but {one[:20]} at the pickup in row {pickup.number}"
                table.reject(findings, delivery, key, message)
