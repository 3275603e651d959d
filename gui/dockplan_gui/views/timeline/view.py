"""The Timeline tab: the chart and its key."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from dockplan.facade.day import Side, rules_of
from dockplan.facade.plan import Evaluation, StepKind
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.plan_view import PlanView
from dockplan_gui.views.timeline.chart import GanttChart
from dockplan_gui.views.timeline.layout import GanttLayout
from dockplan_gui.views.timeline.painting import paint_bar, paint_link, paint_service, paint_window
from dockplan_gui.widgets.layouts import column

_BARS: dict[str, StepKind] = {
    "Driving": "drive",
    "Waiting": "wait",
    "Unloading": "unload",
    "Loading": "load",
    "Check-in": "check in",
    "Break": "break",
    "Held up": "held up",
}
_RULES = {"Check-in": "arrival", "Break": "breaks"}
_SERVICES: dict[str, Side] = {"Pickup": "pickup", "Delivery": "delivery"}
_SYMBOL_WIDTH = 22


class TimelineView(PlanView):
    def __init__(self, document: Document, tasks: TaskRunner | None = None) -> None:
        super().__init__(document, "Timeline", "each truck's day, hour by hour")
        self.chart = GanttChart(document, tasks)
        self._key = _Key()
        self.content.setLayout(column((self.chart, 1), self._key, margins=0, spacing=0))
        self.setFocusProxy(self.chart)

    def rebuild(self, evaluation: Evaluation) -> None:
        rules = rules_of(self.document.instance)
        unused = {label for label, rule in _RULES.items() if rule not in rules}
        is_held_up = any(day.hold_ups for day in evaluation.trucks)
        self._key.leave_out(unused if is_held_up else {*unused, "Held up"})
        if evaluation.trucks:
            self.chart.show_layout(GanttLayout(self.document, evaluation))
        else:
            self.show_no_tours()

    def forget(self) -> None:
        self.chart.show_layout(None)

    def show_selection(self) -> None:
        self.chart.show_selection()


class _Key(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(self.fontMetrics().height() + 6)
        self.setAccessibleName("Key to the timeline")
        self._left_out: set[str] = set()

    def leave_out(self, labels: set[str]) -> None:
        self._left_out = labels
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        scheme, metrics, left = theme.colours(), self.fontMetrics(), 8.0
        y = self.height() / 2
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(scheme.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for label in (*_SERVICES, *_BARS, "Window", "Hand-over"):
                if label in self._left_out:
                    continue
                left = _paint_symbol(painter, label, left, y) + 5
                painter.setPen(QColor(scheme.muted))
                painter.drawText(QPointF(left, y + metrics.capHeight() / 2), label)
                left += metrics.horizontalAdvance(label) + 18


def _paint_symbol(painter: QPainter, label: str, left: float, y: float) -> float:
    """Paint one symbol of the key, and return where it ends."""
    scheme, right = theme.colours(), left + _SYMBOL_WIDTH
    if label in _BARS:
        paint_bar(painter, _BARS[label], left, right, y, scheme.muted, scheme)
    elif label == "Window":
        paint_window(painter, left, right, round(y) + 1.5, QColor(scheme.muted))
    elif label == "Hand-over":
        paint_link(painter, QPointF(left, y - 4), QPointF(right, y + 3), QColor(scheme.muted), 1.2)
    else:
        paint_service(painter, left, right, y, _SERVICES[label], scheme.muted, scheme)
    return right
