"""A list with a row for each stop, joined into one with a row for each order."""

from dataclasses import replace

from dockplan.files.sheets.layout import ORDER_COLUMNS
from dockplan.files.sheets.to_cells.grid import Row, text_of
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.files.sheets.to_day.headings import Match
from dockplan.files.sheets.to_day.order_rows import amount_at
from dockplan.files.sheets.to_day.table_in_sheet import Table
from dockplan.files.sheets.vocabulary import bare, bare_words
from dockplan.model.instance import SIDES, Side

Pair = dict[Side, Row]


def joined(table: Table, findings: Findings) -> Table:
    """The pickup's cells, and after them the delivery's. A stop without a row stays blank."""
    width, pairs = len(table.headings), _pairs(table, findings)
    own = {column: m for column, m in table.matches.items() if "." not in m.key and m.key != "side"}
    matches = dict(own)
    for column, match in table.matches.items():
        for half, side in enumerate(SIDES if match.key.startswith("stop.") else ()):
            matches[column + half * width] = Match(0, match.key.replace("stop", side, 1))
    rows, twins = [], {}
    for pair in pairs:
        first, second = (pair.get(side, Row(0, ())) for side in SIDES)
        cells = [row.at(column) for row in (first, second) for column in range(width)]
        for column in own:
            cells[column] = first.at(column) if first.at(column) != "" else second.at(column)
        _require_agreement(table, first, second, findings)
        rows.append(Row(first.number or second.number, tuple(cells)))
        twins[rows[-1].number] = second.number or first.number
    lone = [row.number for pair in pairs if len(pair) == 1 for row in pair.values()]
    if lone and "side" in table.columns:
        findings.notes.append(
            f"{sentence(rows_named(lone))}: the order has no other stop, so others are taken to "
            "bring its goods to the dock, or to collect them there."
        )
    return replace(
        table,
        fields=ORDER_COLUMNS,
        headings=table.headings * 2,
        units=table.units * 2,
        matches=matches,
        rows=tuple(rows),
        twins=twins,
    )


def _pairs(table: Table, findings: Findings) -> list[Pair]:
    """By the orders' ids or, without them, each delivery with the pickup just before it."""
    pairs: dict[str, Pair] = {}
    name, marks, ids = "", table.columns.get("side"), table.columns.get("id")
    for row in table.rows:
        mark = "delivery" if marks is None else bare(text_of(row.at(marks)))
        side = next((side for side in SIDES if mark in bare_words("word", side)), None)
        if side is None:
            table.reject(findings, row, "side", f'"{mark[:40]}" is not pickup or delivery')
            continue
        if ids is not None and row.at(ids) != "" and marks is not None:
            name = text_of(row.at(ids))
        elif side == "pickup" or "delivery" in pairs.get(name, SIDES):
            name = f"\0{row.number}"
        if (earlier := pairs.setdefault(name, {}).setdefault(side, row)) is not row:
            table.reject(
                findings, row, "side", f"its order has a {side} already, in row {earlier.number}"
            )
    if ids is None and any(len(pair) == 2 for pair in pairs.values()):
        findings.notes.append("Each delivery is joined with the pickup in the row before it.")
    return list(pairs.values())


def _require_agreement(table: Table, pickup: Row, delivery: Row, findings: Findings) -> None:
    for key in ("quantity", "weight", "volume", "buy_price", "sell_price"):
        if (column := table.columns.get(key)) is not None:
            # Some systems write what is unloaded with a minus.
            one, other = (text_of(row.at(column)) for row in (pickup, delivery))
            if one and other and abs(amount_at(pickup, column)) != abs(amount_at(delivery, column)):
                table.reject(
                    findings,
                    delivery,
                    key,
                    f"is {other[:20]}, but {one[:20]} at the pickup in row {pickup.number}",
                )
