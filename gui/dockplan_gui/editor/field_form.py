"""A form for fields of the whole day, each checked as it is typed."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QLabel, QScrollArea, QWidget

from dockplan.facade.day import Field
from dockplan_gui.document import Document
from dockplan_gui.editor.cell_editor import CheckedLine
from dockplan_gui.editor.fields import field_named, help_of, title_of
from dockplan_gui.editor.values import complaint_about, exact_text, message_of, read_text
from dockplan_gui.widgets.text import PlainLabel, plain_tooltip, sentence


class FieldForm(QScrollArea):
    """`lines` holds the inputs by field name. A subclass adds them, and then calls `show_day`."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__(widgetResizable=True)
        self.document = document
        self.lines: dict[str, CheckedLine] = {}
        self._complaints: dict[str, PlainLabel] = {}
        page = QWidget()
        page.setObjectName("page")
        self.form = QFormLayout(page)
        self.form.setContentsMargins(12, 10, 12, 10)
        self.form.setVerticalSpacing(5)
        self.setWidget(page)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(name)
        document.instance_changed.connect(self.show_day)

    def go_to(self, field: Field) -> None:
        line = self.lines[field.key]
        self.ensureWidgetVisible(line)
        line.setFocus()
        line.selectAll()

    def add_line(self, field: Field) -> None:
        line = self.lines[field.key] = CheckedLine(field, partial(self._check, field))
        line.setToolTip(plain_tooltip(help_of(field)))
        line.editingFinished.connect(partial(self._commit, field))
        line.complained.connect(partial(self._complain, field))
        self._complaints[field.key] = PlainLabel(role="error", wrap=True)
        self.form.addRow(field.title, line)
        self.form.addRow("", self._complaints[field.key])

    def _check(self, field: Field, text: str) -> str:
        return complaint_about(text, field, self.document.instance)

    def _complain(self, field: Field, complaint: str) -> None:
        self._complaints[field.key].setText(sentence(complaint))
        self.form.setRowVisible(self._complaints[field.key], bool(complaint))

    def _commit(self, field: Field) -> None:
        day, text = self.document.instance, self.lines[field.key].text()
        if text != exact_text(field, field.get(day)):
            changed = field.put(day, read_text(field, text))
            self.document.apply(f"Edit {field.title.lower()}", instance=changed)
            self.show_day()

    def show_day(self) -> None:
        day = self.document.instance
        faults = {
            field_named(problem.section, problem.field): message_of(problem, day)
            for problem in self.document.problems
            if problem.index is None
        }
        for line in self.lines.values():
            line.setText(exact_text(line.field, line.field.get(day)))
            line.setCursorPosition(0)
            if isinstance(label := self.form.labelForField(line), QLabel):
                label.setTextFormat(Qt.TextFormat.PlainText)
                label.setText(title_of(line.field, day.currency))
            line.offer_names_from(day)
            line.mark(faults.get(line.field, ""))
