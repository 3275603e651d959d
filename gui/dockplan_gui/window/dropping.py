"""Files that are dropped on the window, or double-clicked in the macOS Finder."""

from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QDropEvent, QFileOpenEvent

from dockplan_gui.window.files import Files


def dropped_file(event: QDropEvent) -> Path | None:
    files = (url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
    return next(map(Path, files), None)


def open_soon(files: Files, path: Path) -> None:
    """Opening may ask a question, and the file manager would hang until it is answered."""
    QTimer.singleShot(0, files, lambda: files.open(path))


class FinderEvents(QObject):
    """macOS sends a file as an event to the application, and sends an argument again as one."""

    def __init__(self, files: Files, argument: str | None = None) -> None:
        super().__init__(files)
        self._files = files
        self._opened = Path(argument).resolve() if argument else None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            opened, self._opened = self._opened, None
            if Path(event.file()).resolve() != opened:
                open_soon(self._files, Path(event.file()))
            return True
        return False
