"""The line in which a value is typed, which turns red as soon as the value is wrong."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QStringListModel, Qt, Signal
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from dockplan.model.fields import Field
from dockplan.model.instance import Instance
from dockplan_gui.widgets.table import Index
from dockplan_gui.widgets.text import restyle


class CheckedLine(QLineEdit):
    """`check` gives what is wrong with a text, or nothing."""

    complained = Signal(str)

    def __init__(
        self, field: Field, check: Callable[[str], str], parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.field, self._check = field, check
        self.setAccessibleName(field.title.replace("\n", " "))
        self.setPlaceholderText(field.none)
        self.textEdited.connect(self._check_text)
        self._names = QStringListModel(self)
        if field.kind in ("place", "truck"):
            completer = QCompleter(self._names, self)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            self.setCompleter(completer)

    def offer_names_from(self, instance: Instance) -> None:
        if self.completer():
            names = instance.place_by_id if self.field.kind == "place" else instance.truck_by_id
            self._names.setStringList(list(names))

    def mark(self, complaint: str) -> None:
        restyle(self, "invalid", bool(complaint))
        self.setAccessibleDescription(complaint)
        self.complained.emit(complaint)

    def _check_text(self, text: str) -> None:
        self.mark(self._check(text))


class CellDelegate(QStyledItemDelegate):
    """Leaves it to the table to make the editor and to apply what was typed."""

    entered = Signal(object, str)

    def __init__(self, make_editor: Callable[[QWidget, Index], QLineEdit], parent: QWidget) -> None:
        super().__init__(parent)
        self._make_editor = make_editor

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return self._make_editor(parent, index)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # A plan that arrives from a run refreshes every cell, and must not wipe what is typed.
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(index.data(Qt.ItemDataRole.EditRole))
            editor.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        if editor.isModified() or editor.text() != index.data(Qt.ItemDataRole.EditRole):
            editor.setModified(False)
            self.entered.emit(model.index(index.row(), index.column()), editor.text())
