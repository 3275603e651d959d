"""The line in which a value is typed, which turns red as soon as the value is wrong."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QStringListModel, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from dockplan.facade.day import ENDS_AT, LAST_STOP, Field, Instance
from dockplan_gui.widgets.table import Index
from dockplan_gui.widgets.text import restyle

_LEAVING_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab, Qt.Key.Key_Return, Qt.Key.Key_Enter)
_MOST_LOOKED_AT = 200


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
            if popup := completer.popup():
                popup.installEventFilter(self)

    def offer_names_from(self, instance: Instance) -> None:
        if not self.completer():
            return
        names = list(instance.place_by_id if self.field.kind == "place" else instance.truck_by_id)
        if self.field.topic == "yards":
            ends = [self.field.none, LAST_STOP] if self.field is ENDS_AT else [self.field.none]
            names = [*ends, *(name for name in names if name != instance.dock.place)]
            QTimer.singleShot(0, self, self._show_choices)
        self._names.setStringList(names)

    def _show_choices(self) -> None:
        """Open the list before anything is typed, as nobody could guess its first entries."""
        if (completer := self.completer()) and (popup := completer.popup()):
            popup.setMinimumWidth(self.fontMetrics().horizontalAdvance(LAST_STOP) + 50)
            if self.isVisible() and not self.isModified():
                completer.complete()

    def take_suggestion(self) -> None:
        """The one that is marked, or else the first, unless what is typed is a name itself."""
        completer = self.completer()
        if completer is None or (popup := completer.popup()) is None or not popup.isVisible():
            return
        marked = popup.currentIndex()
        if not (marked.isValid() or self.isModified()):
            popup.hide()
            return
        offered = completer.completionModel()
        names = [
            offered.index(row, 0).data() for row in range(min(offered.rowCount(), _MOST_LOOKED_AT))
        ]
        typed = self.text().strip().casefold()
        likely = [n for n in names if n.casefold() == typed] or [
            n for n in names if n.casefold().startswith(typed)
        ]
        name = marked.data() if marked.isValid() else next(iter(likely or names), self.text())
        popup.hide()
        self.setText(name)
        self.setModified(True)
        self._check_text(name)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The list of suggestions would keep Enter for itself, and send Tab out of the table."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        if event.key() not in _LEAVING_KEYS:
            return False
        self.take_suggestion()
        QApplication.sendEvent(self, QKeyEvent(event.type(), event.key(), event.modifiers()))
        return True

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
