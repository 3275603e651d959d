"""Which field each column of the file holds, and the memory of what the user chose."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from dockplan.facade.files import column_letters
from dockplan.facade.spreadsheets import FIELD_KEYS, Question, SheetTable, column_keys
from dockplan_gui import settings
from dockplan_gui.importing.choice import Choice
from dockplan_gui.widgets.text import PlainLabel, plain_tooltip

MOST_REMEMBERED = 500

_SETTING = "import_columns"
_KNOWN = {"", *FIELD_KEYS}
_NAME_WIDTH = 125
_ROWS_AT_A_TIME = 25


def recall_columns() -> dict[str, str]:
    stored: dict[str, object] = settings.recall(_SETTING, {})
    return {key: held for key, held in stored.items() if isinstance(held, str) and held in _KNOWN}


def remember_columns(columns: Mapping[str, str]) -> None:
    """A column without a heading is known only by its place, which holds for one file."""
    named = {key: field for key, field in columns.items() if not key.startswith("#")}
    older = [item for item in recall_columns().items() if item[0] not in named]
    settings.remember(**{_SETTING: dict([*older, *named.items()][-MOST_REMEMBERED:])})


class MappingPanel(QScrollArea):
    """`mapped` gives the column and the key of its new field, or "" for none.

    `answered` gives the key of a unit's question, and the unit.
    """

    mapped = Signal(int, str)
    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Columns")
        self.setFixedWidth(465)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices: list[Choice] = []
        self.units: list[Choice] = []
        self._table: SheetTable | None = None
        self._units: Mapping[str, Question] = {}
        self._grid = QGridLayout()

    @property
    def keys(self) -> list[str]:
        return column_keys(self._table.headings) if self._table else []

    def show_table(self, table: SheetTable, units: Mapping[str, Question]) -> None:
        old, self._table, self._units = self._table, table, units
        if old is None or old.headings != table.headings or old.fields is not table.fields:
            page, self.choices, self.units = QWidget(), [], []
            self._grid = QGridLayout(page)
            self._grid.setVerticalSpacing(3)
            for column, title in enumerate(("Column in the file", "Holds", "Unit")):
                self._grid.addWidget(PlainLabel(title, "muted"), 0, column)
            self._grid.setColumnMinimumWidth(2, 125)
            self._grid.setRowStretch(len(table.headings) + 1, 1)
            self.setWidget(page)
        self._fill()

    def _fill(self) -> None:
        """An export with hundreds of columns is laid out bit by bit, to keep the window alive."""
        if (table := self._table) is None:
            return
        for column in range(len(self.choices), len(table.headings))[:_ROWS_AT_A_TIME]:
            self._add_row(table, column)
        for column, choice in enumerate(self.choices):
            choice.show_key(table.matches[column].key if column in table.matches else "")
            if unit := self._unit_of(column):
                self.units[column].set_options(unit.options)
                self.units[column].show_key(unit.chosen)
            self.units[column].setVisible(unit is not None)
        if len(self.choices) < len(table.headings):
            QTimer.singleShot(10, self, self._fill)

    def _unit_of(self, column: int) -> Question | None:
        match = self._table.matches.get(column) if self._table else None
        key = match.key.replace("stop.", "delivery.") if match else ""
        return self._units.get(key) or self._units.get("grid" * key.endswith((".x", ".y")))

    def _choose_unit(self, column: int) -> None:
        if unit := self._unit_of(column):
            self.answered.emit(unit.key, self.units[column].currentData())

    def _add_row(self, table: SheetTable, column: int) -> None:
        heading = " ".join(table.headings[column][:200].split())
        options = {"": "– not used –"} | {field.key: field.heading for field in table.fields}
        name = f"{column_letters(column)}   {heading}"
        shortened = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _NAME_WIDTH)
        label = PlainLabel(shortened)
        label.setToolTip(plain_tooltip(heading))
        choice = Choice(f"Column {name} holds", options, 14)
        choice.activated.connect(lambda: self.mapped.emit(column, choice.currentData()))
        self._grid.addWidget(label, column + 1, 0)
        self._grid.addWidget(choice, column + 1, 1)
        unit = Choice(f"Unit of column {name}", {}, 8)
        unit.activated.connect(lambda: self._choose_unit(column))
        self._grid.addWidget(unit, column + 1, 2)
        QWidget.setTabOrder(self.units[-1] if self.units else self, choice)
        QWidget.setTabOrder(choice, unit)
        self.units.append(unit)
        self.choices.append(choice)
