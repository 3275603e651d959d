"""Which scheme is in use, and telling the views when that changes."""

from collections.abc import Callable
from dataclasses import asdict
from functools import cache, partial
from string import Template
from typing import Literal

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from dockplan_gui.theme.palettes import DARK, LIGHT, Colours
from dockplan_resources import FOLDER

Mode = Literal["system", "light", "dark"]

_PAUSE_MILLISECONDS = 15
_DRESSED = "dressed"
_ROLES = {
    "window": ("Window",),
    "surface": ("Base", "Button", "ToolTipBase", "Light"),
    "stripe": ("AlternateBase",),
    "border": ("Mid", "Dark", "Midlight"),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText"),
    "muted": ("PlaceholderText",),
    "accent": ("Highlight", "Link", "LinkVisited", "Accent"),
    "on_accent": ("HighlightedText",),
}


class _Scheme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode: Mode = "system"
        self.colours = LIGHT
        self.installed = False

    def refresh(self) -> None:
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self.mode == "dark" or (self.mode == "system" and system_is_dark)
        if self.installed and dark == self.colours.dark:
            return
        if not self.installed:
            app.setStyle("Fusion")
            # Buttons get their icons before they are in a dressed window.
            app.setStyleSheet("QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }")
            app.styleHints().colorSchemeChanged.connect(self.refresh)
        self.installed, self.colours = True, DARK if dark else LIGHT
        app.setPalette(_palette(self.colours))
        for window in app.topLevelWidgets():
            if window.property(_DRESSED):
                window.setUpdatesEnabled(False)
                QTimer.singleShot(_PAUSE_MILLISECONDS, window, partial(_redress, window))
        self.changed.emit()


@cache
def _scheme() -> _Scheme:
    return _Scheme()


def colours() -> Colours:
    return _scheme().colours


def truck_colour(index: int) -> str:
    """The colour of the truck at this index of `Instance.trucks`."""
    return colours().truck(index)


def on_change(slot: Callable[[], object]) -> None:
    """Call a QObject's method at each change of scheme, for as long as the object lives."""
    _scheme().changed.connect(slot)


def dress(window: QWidget) -> None:
    """Style a window and its dialogs, now and at each change of scheme.

    A style sheet on the application would do the same, but takes six times as long to change.
    """
    window.setProperty(_DRESSED, True)
    window.setStyleSheet(_style_sheet(colours()))


def apply_theme(mode: Mode = "system") -> None:
    scheme = _scheme()
    scheme.mode = mode
    # This also turns the title bar, on systems that let a program choose.
    wanted = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(wanted.get(mode, Qt.ColorScheme.Unknown))
    scheme.refresh()


def _redress(window: QWidget) -> None:
    """Restyling and repainting are each slow enough to need a pause before them."""
    dress(window)
    QTimer.singleShot(_PAUSE_MILLISECONDS, window, partial(_repaint, window))


def _repaint(window: QWidget) -> None:
    window.setUpdatesEnabled(True)
    # Qt still waits for an update that it dropped meanwhile, and would not ask for another.
    window.repaint()


def _palette(scheme: Colours) -> QPalette:
    palette = QPalette(QColor(scheme.surface), QColor(scheme.window))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(QPalette.ColorRole[role], QColor(getattr(scheme, name)))
    faded = QColor(scheme.muted)
    faded.setAlpha(150)
    for role in _ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], faded)
    return palette


def _style_sheet(scheme: Colours) -> str:
    template = Template((FOLDER / "theme" / "style.qss").read_text(encoding="utf-8"))
    faded = "#96" + scheme.muted.removeprefix("#")
    # A wrong cell stays red through this.
    veil = "#22" + scheme.accent.removeprefix("#")
    icons, shade = (FOLDER / "icons").as_posix(), "dark" if scheme.dark else "light"
    return template.substitute(asdict(scheme), faded=faded, veil=veil, icons=icons, shade=shade)
