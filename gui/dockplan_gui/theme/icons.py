"""Line icons, drawn in the colours of the scheme."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from dockplan_gui.theme.scheme import colours

# Paths on a grid of 24 by 24.
_PATHS = {
    "open": "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z",
    "import": "M12 3v11M8 10l4 4 4-4M4 15v5h16v-5",
    "export": "M12 15V4M8 8l4-4 4 4M4 15v5h16v-5",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6",
    "undo": "M8 5l-4 4 4 4M4 9h10a5 5 0 010 10h-4",
    "redo": "M16 5l4 4-4 4M20 9H10a5 5 0 000 10h4",
    "play": "M7 4l13 8-13 8z",
    "pause": "M8 5v14M16 5v14",
    "stop": "M6 6h12v12H6z",
    "improve": "M3 17l6-6 4 4 8-8M15 7h6v6",
    "calendar": "M4 6h16v14H4zM4 10h16M8 3v4M16 3v4M12 13v4M10 15h4",
    "clock": "M12 3a9 9 0 100 18 9 9 0 000-18zM12 7v5l3 3",
    "settings": "M4 7h8M18 7h2M4 17h2M12 17h8M15 4v6M9 14v6",
    "add": "M12 5v14M5 12h14",
    "minus": "M5 12h14",
    "duplicate": "M9 9h11v11H9zM5 15H4V4h11v1",
    "delete": "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5",
    "close": "M6 6l12 12M18 6L6 18",
    "fit": "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
    "next": "M9 5l7 7-7 7",
    "previous": "M15 5l-7 7 7 7",
}
_SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="{path}" fill="none" '
    'stroke="{colour}" stroke-width="1.9" stroke-linecap="round" stroke-linejoin="round"/></svg>'
)


def icon(name: str, colour: str | None = None) -> QIcon:
    """The icon in the present text colour: ask again after a change of scheme."""
    result = QIcon()
    inks = {
        QIcon.Mode.Normal: (colour or colours().text, 1.0),
        QIcon.Mode.Disabled: (colours().muted, 0.55),
    }
    for mode, (ink, opacity) in inks.items():
        renderer = QSvgRenderer(QByteArray(_SVG.format(path=_PATHS[name], colour=ink).encode()))
        for size in (16, 32, 48):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(opacity)
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result
