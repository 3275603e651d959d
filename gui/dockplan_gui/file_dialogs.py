"""Asking for files, and writing them without holding up the window."""

import os
import re
import sys
from collections.abc import Callable
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from dockplan_gui import settings
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error
from dockplan_gui.widgets.text import restyle

Value = TypeVar("Value")
Answer = QMessageBox.StandardButton

WRITING = "write "
_FOLDER = "folder"
_LIBRARIES = "LD_LIBRARY_PATH"


class FileKind(NamedTuple):
    name: str
    suffix: str


WORKBOOK = FileKind("Workbooks", ".xlsx")
CSV = FileKind("CSV files", ".csv")
PDF = FileKind("PDF files", ".pdf")
PNG = FileKind("PNG pictures", ".png")
VIEWABLE = {kind.suffix for kind in (WORKBOOK, CSV, PDF, PNG)}


def ask_sources(parent: QWidget, title: str, kinds: str, several: bool = False) -> list[Path]:
    if several:
        names = QFileDialog.getOpenFileNames(parent, title, str(_folder()), kinds)[0]
    else:
        names = [QFileDialog.getOpenFileName(parent, title, str(_folder()), kinds)[0]]
    return [_noted(Path(name)) for name in names if name]


def ask_target(
    parent: QWidget, document: Document, title: str, what: str, *kinds: FileKind
) -> Path | None:
    """Suggests the day's name followed by `what`, as the first of the kinds."""
    own = document.path
    stem = own.stem if own else re.sub(r'[\\/:*?"<>|\s]+', " ", document.instance.name).strip()[:80]
    name = f"{stem or 'Dockplan'} {what}".strip() + kinds[0].suffix
    suffixes = {f"{kind.name} (*{kind.suffix})": kind.suffix for kind in kinds}
    suggested = (own.parent if own else _folder()) / name
    if own is None and not what:
        # A file of that name is another day's.
        numbered = (suggested.with_stem(f"{suggested.stem} ({copy})") for copy in count(2))
        suggested = next(path for path in chain([suggested], numbered) if not path.exists())
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(suffixes))
    if not name:
        return None
    if Path(name).suffix.lower() in suffixes.values():
        return _noted(Path(name))
    # The file dialog asked about the name as typed, not about this one.
    path = Path(name + suffixes.get(chosen, kinds[0].suffix))
    question = f"{path.name} already exists. Replace it?"
    if path.exists() and ask(parent, question, Answer.No | Answer.Yes) != Answer.Yes:
        return None
    return _noted(path)


def write_in_background(
    document: Document,
    tasks: TaskRunner,
    path: Path,
    write: Callable[[TaskContext], Value],
    caution: str = "",
    then: Callable[[Value], object] | None = None,
) -> None:
    """`write` may report the share that is done. `caution` is said along with the success."""

    def written(value: Value) -> None:
        if then:
            then(value)
        document.notify(f"Wrote {path}. {caution}".strip(), "warning" if caution else "good")
        document.written.emit(path)

    def failed(error: Exception) -> None:
        document.notify(f"Not written. {describe_error(error)}", "error")
        again = partial(write_in_background, document, tasks, path, write, caution, then)
        document.not_written.emit(again)

    def progressed(share: float) -> None:
        document.notify(f"Writing {path.name}… {share:.0%}")

    document.notify(f"Writing {path.name}…")
    tasks.start(f"{WRITING}{path}", write, written, on_progress=progressed, on_error=failed)


def open_outside(document: Document, path: Path) -> None:
    """Show a file in the system's own program for it, from where it can be printed."""
    # A bundle points this at its own libraries, which would break the other program.
    own = os.environ.get(_LIBRARIES) if getattr(sys, "frozen", False) else None
    if own:
        os.environ[_LIBRARIES] = os.environ.get(f"{_LIBRARIES}_ORIG", "")
    opened = QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute()))
    if own:
        os.environ[_LIBRARIES] = own
    if not opened:
        document.notify(f"No program on this computer opens {path}.", "warning")


def ask(parent: QWidget, question: str, answers: Answer) -> int:
    box = QMessageBox(QMessageBox.Icon.NoIcon, "Dockplan", question, answers, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if save := box.button(Answer.Save):
        restyle(save, "primary", True)
        box.setDefaultButton(Answer.Save)
        save.setText("&Save")
    if box.button(Answer.No):
        # Each such question is about replacing something.
        box.setDefaultButton(Answer.No)
    if discard := box.button(Answer.Discard):
        discard.setText("&Discard")
    answer = box.exec()
    box.deleteLater()
    return answer


def _folder() -> Path:
    folder = Path(settings.recall(_FOLDER, "") or Path.home())
    return folder if folder.is_dir() else Path.home()


def _noted(path: Path) -> Path:
    settings.remember(**{_FOLDER: str(path.parent)})
    return path
