"""The days that a comparison or a tuning runs on: the open one, the examples, and any files."""

from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from dockplan.facade.day import Instance
from dockplan.facade.files import example_paths, read_day
from dockplan.facade.studies import Days, named_apart
from dockplan_gui.file_dialogs import ask_sources
from dockplan_gui.widgets.layouts import column
from dockplan_gui.widgets.text import named, plain_tooltip

OPEN_DAY = "The open day"
VISIBLE_ROWS = 4
ROW_PADDING = 8
_PATH = Qt.ItemDataRole.UserRole


class DayList(QWidget):
    """A tick for each day."""

    def __init__(self) -> None:
        super().__init__()
        self.list = named(QListWidget(), "Days")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._add(OPEN_DAY, None, ticked=True)
        for path in sorted(example_paths().values(), key=lambda path: path.stat().st_size):
            self._add(f"Example: {path.stem}", path, ticked=False)
        self.list.setFixedHeight(VISIBLE_ROWS * self._row_height() + 2 * self.list.frameWidth())
        self.add_button = QPushButton("Add files…")
        self.add_button.clicked.connect(self._ask_for_files)
        self.setFocusProxy(self.list)
        self.setLayout(column(self.list, self.add_button, margins=0))

    def reader(
        self, open_day: Callable[[], Instance], prepared: Callable[[Instance], Instance]
    ) -> Callable[[], Days]:
        """Takes the ticks as they are now, and leaves the reading to the study's thread."""
        ticked = [i.data(_PATH) for i in self._items() if i.checkState() == Qt.CheckState.Checked]
        held = [open_day()] if None in ticked else []
        paths = [Path(path) for path in ticked if path]

        def read() -> Days:
            days = [(day.name or OPEN_DAY, day) for day in held]
            days += [(path.stem, read_day(path).instance) for path in paths]
            return named_apart((name, prepared(day)) for name, day in days)

        return read

    def _items(self) -> Iterator[QListWidgetItem]:
        return (self.list.item(row) for row in range(self.list.count()))

    def _row_height(self) -> int:
        return self.fontMetrics().height() + ROW_PADDING

    def _add(self, text: str, path: Path | None, ticked: bool) -> None:
        item = QListWidgetItem(text, self.list)
        item.setSizeHint(QSize(0, self._row_height()))
        item.setData(_PATH, path and str(path))
        item.setToolTip(plain_tooltip(str(path or "")))
        item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def _ask_for_files(self) -> None:
        kinds = "Days (*.dockplan *.json *.xlsx *.txt);;All files (*)"
        listed = {item.data(_PATH): item for item in self._items()}
        for path in ask_sources(self, "Add days", kinds, several=True):
            if item := listed.get(str(path)):
                item.setCheckState(Qt.CheckState.Checked)
            else:
                self._add(path.name, path, ticked=True)
                self.list.scrollToBottom()
