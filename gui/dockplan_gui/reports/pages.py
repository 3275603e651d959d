"""Cuts a section into pages, and draws each with its head and foot."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from dockplan_gui.reports.blocks import Block, Typesetter

HEAD = 58
FOOT = 26


@dataclass(frozen=True)
class Section:
    """Pages that are handed to one person, so they are counted on their own."""

    title: str
    subtitle: str
    colour: str
    blocks: Sequence[Block]
    name_in_foot: str = ""  # where that is not its title


def paginate(blocks: Sequence[Block], room: float) -> list[list[Block]]:
    pages: list[list[Block]] = [[]]
    used = 0.0
    for group in _clinging(blocks):
        if pages[-1] and used + sum(block.height for block in group) > room:
            group = [*group[0].repeat, *group]
            pages.append([])
            used = 0.0
        pages[-1] += group
        used += sum(block.height for block in group)
    return pages


def _clinging(blocks: Sequence[Block]) -> list[list[Block]]:
    groups: list[list[Block]] = []
    for block in blocks:
        if groups and groups[-1][-1].clings:
            groups[-1].append(block)
        else:
            groups.append([block])
    return groups


def draw_page(
    painter: QPainter,
    setter: Typesetter,
    section: Section,
    blocks: Sequence[Block],
    height: float,
    foot: tuple[str, str],
) -> None:
    width = setter.width
    painter.fillRect(QRectF(0, 2, 8, 45), QColor(section.colour))
    setter.write(painter, QRectF(18, 0, width - 18, 32), section.title, "title")
    setter.write(painter, QRectF(18, 33, width - 18, 16), section.subtitle, "body")
    top = float(HEAD)
    for block in blocks:
        block.draw(painter, top)
        top += block.height
    setter.write(painter, QRectF(0, height - 13, width * 0.6, 13), foot[0], "small")
    setter.write(
        painter, QRectF(width * 0.62, height - 13, width * 0.38, 13), foot[1], "small", True
    )
