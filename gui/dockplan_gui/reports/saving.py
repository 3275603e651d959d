"""Asking for files, and writing them without holding up the window."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from dockplan_gui import settings
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error

_FOLDER = "sheets_folder"


class FileKind(NamedTuple):
    name: str
    suffix: str


WORKBOOK = FileKind("Workbooks", ".xlsx")
CSV = FileKind("CSV files", ".csv")
PDF = FileKind("PDF files", ".pdf")
PNG = FileKind("PNG pictures", ".png")


def ask_sources(parent: QWidget, title: str, kinds: str, several: bool = False) -> list[Path]:
    if several:
        names = QFileDialog.getOpenFileNames(parent, title, str(_folder()), kinds)[0]
    else:
        names = [QFileDialog.getOpenFileName(parent, title, str(_folder()), kinds)[0]]
    return [_noted(Path(name)) for name in names if name]


def ask_target(
    parent: QWidget, document: Document, title: str, what: str, kind: FileKind
) -> Path | None:
    """Suggests the day's name followed by `what`."""
    own = document.path
    stem = own.stem if own else re.sub(r'[\\/:*?"<>|\s]+', " ", document.instance.name).strip()[:80]
    suggested = (own.parent if own else _folder()) / f"{stem or 'Dockplan'} {what}{kind.suffix}"
    name, _ = QFileDialog.getSaveFileName(
        parent, title, str(suggested), f"{kind.name} (*{kind.suffix})"
    )
    if not name:
        return None
    if Path(name).suffix.lower() == kind.suffix:
        return _noted(Path(name))
    # The file dialog asked about the name as typed, not about this one.
    path = Path(name + kind.suffix)
    return _noted(path) if not path.exists() or _may_replace(parent, path) else None


def write_in_background(
    document: Document,
    tasks: TaskRunner,
    path: Path,
    write: Callable[[TaskContext], object],
    caution: str = "",
) -> None:
    """`write` may report the share that is done. `caution` is said along with the success."""
    document.notify(f"Writing {path.name}…")
    tasks.start(
        f"write {path}",
        write,
        lambda _: document.notify(
            f"Wrote {path}. {caution}".strip(), "warning" if caution else "good"
        ),
        on_progress=lambda share: document.notify(f"Writing {path.name}… {share:.0%}"),
        on_error=lambda error: document.notify(f"Not written. {describe_error(error)}", "error"),
    )


def _may_replace(parent: QWidget, path: Path) -> bool:
    buttons = QMessageBox.StandardButton
    question = f"{path.name} already exists. Replace it?"
    box = QMessageBox(
        QMessageBox.Icon.NoIcon, "Dockplan", question, buttons.No | buttons.Yes, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = box.exec()
    box.deleteLater()
    return answer == buttons.Yes


def _folder() -> Path:
    folder = Path(settings.recall(_FOLDER, "") or Path.home())
    return folder if folder.is_dir() else Path.home()


def _noted(path: Path) -> Path:
    settings.remember(**{_FOLDER: str(path.parent)})
    return path
