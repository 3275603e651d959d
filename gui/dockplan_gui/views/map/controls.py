"""The buttons that float over the map."""

from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from dockplan_gui import theme
from dockplan_gui.widgets.layouts import card, column

_MARGIN = 8


class MapControls(QObject):
    """What to show at the top left, and the zoom at the top right."""

    zoom_asked = Signal(int)
    fit_asked = Signal()
    sides_chosen = Signal(bool, bool)

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._switches = _panel(canvas)
        self._zoom = _panel(canvas)
        self.pickups = self.add_switch("Pickups", "Show suppliers and pickup tours", on=True)
        self.deliveries = self.add_switch(
            "Deliveries", "Show customers and delivery tours", on=True
        )
        for switch in (self.pickups, self.deliveries):
            switch.toggled.connect(self._choose_sides)
        tips = {"add": "Zoom in (+)", "minus": "Zoom out (−)", "fit": "Show the whole day (0)"}
        self.buttons = {icon: _button(self._zoom, tip) for icon, tip in tips.items()}
        self.buttons["add"].clicked.connect(lambda: self.zoom_asked.emit(1))
        self.buttons["minus"].clicked.connect(lambda: self.zoom_asked.emit(-1))
        self.buttons["fit"].clicked.connect(self.fit_asked)
        self._recolour()
        theme.on_change(self._recolour)

    def add_switch(self, text: str, tip: str, *, on: bool = False) -> QToolButton:
        switch = _button(self._switches, tip)
        switch.setText(text)
        switch.setCheckable(True)
        switch.setChecked(on)
        return switch

    def hide_switches(self) -> None:
        self._switches.hide()

    def arrange(self) -> None:
        for panel in (self._switches, self._zoom):
            panel.adjustSize()
        self._switches.move(_MARGIN, _MARGIN)
        if canvas := self._zoom.parentWidget():
            self._zoom.move(canvas.width() - self._zoom.width() - _MARGIN, _MARGIN)

    def boxes(self) -> list[QRectF]:
        return [QRectF(panel.geometry()) for panel in (self._switches, self._zoom)]

    def _choose_sides(self) -> None:
        self.sides_chosen.emit(self.pickups.isChecked(), self.deliveries.isChecked())

    def _recolour(self) -> None:
        for icon, button in self.buttons.items():
            button.setIcon(theme.icon(icon))


def _panel(canvas: QWidget) -> QFrame:
    panel = card(column(margins=2, spacing=2))
    panel.setParent(canvas)
    panel.setCursor(Qt.CursorShape.ArrowCursor)
    panel.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
    return panel


def _button(panel: QFrame, tip: str) -> QToolButton:
    button = QToolButton()
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setSizePolicy(panel.sizePolicy())
    if layout := panel.layout():
        layout.addWidget(button)
    return button
