"""Which field each column of the file holds, and the memory of what the user chose."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from dockplan.files.sheets.layout import ORDER_COLUMNS
from dockplan.files.sheets.to_cells.grid import column_letters
from dockplan.files.sheets.to_day.headings import column_keys
from dockplan.files.sheets.to_day.table_in_sheet import Table
from dockplan_gui import settings
from dockplan_gui.importing.choice import Choice
from dockplan_gui.widgets.text import PlainLabel, plain_tooltip

MOST_REMEMBERED = 500

_SETTING = "import_columns"
_OPTIONS = {"": "– not used –"} | {field.key: field.heading for field in ORDER_COLUMNS}
_NAME_WIDTH = 135
_ROWS_AT_A_TIME = 25


def recall_columns() -> dict[str, str]:
    stored: dict[str, object] = settings.recall(_SETTING, {})
    return {
        key: field for key, field in stored.items() if isinstance(field, str) and field in _OPTIONS
    }


def remember_columns(columns: Mapping[str, str]) -> None:
    """A column without a heading is known only by its place, which holds for one file."""
    named = {key: field for key, field in columns.items() if not key.startswith("#")}
    older = [item for item in recall_columns().items() if item[0] not in named]
    settings.remember(**{_SETTING: dict([*older, *named.items()][-MOST_REMEMBERED:])})


class MappingPanel(QScrollArea):
    """`mapped` gives the column and the key of its new field, or "" for none."""

    mapped = Signal(int, str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Columns")
        self.setFixedWidth(335)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices: list[Choice] = []
        self._table: Table | None = None
        self._grid = QGridLayout()

    @property
    def keys(self) -> list[str]:
        return column_keys(self._table.headings) if self._table else []

    def show_table(self, table: Table) -> None:
        old, self._table = self._table, table
        if old is None or old.headings != table.headings:
            page, self.choices = QWidget(), []
            self._grid = QGridLayout(page)
            self._grid.setVerticalSpacing(3)
            self._grid.addWidget(PlainLabel("Column in the file", "muted"), 0, 0)
            self._grid.addWidget(PlainLabel("Holds", "muted"), 0, 1)
            self._grid.setRowStretch(len(table.headings) + 1, 1)
            self.setWidget(page)
        self._fill()

    def _fill(self) -> None:
        """An export with hundreds of columns is laid out bit by bit, to keep the window alive."""
        if (table := self._table) is None:
            return
        for column in range(len(self.choices), len(table.headings))[:_ROWS_AT_A_TIME]:
            self._add_row(column, " ".join(table.headings[column][:200].split()))
        for column, choice in enumerate(self.choices):
            choice.show_key(table.matches[column].key if column in table.matches else "")
        if len(self.choices) < len(table.headings):
            QTimer.singleShot(10, self, self._fill)

    def _add_row(self, column: int, heading: str) -> None:
        name = f"{column_letters(column)}   {heading}"
        label = PlainLabel(
            self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _NAME_WIDTH)
        )
        label.setToolTip(plain_tooltip(heading))
        choice = Choice(f"Column {name} holds", _OPTIONS, 13)
        choice.activated.connect(lambda: self.mapped.emit(column, choice.currentData()))
        self._grid.addWidget(label, column + 1, 0)
        self._grid.addWidget(choice, column + 1, 1)
        QWidget.setTabOrder(self.choices[-1] if self.choices else self, choice)
        self.choices.append(choice)
