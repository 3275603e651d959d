"""The editor's five tabs."""

from PySide6.QtWidgets import QTabWidget

from dockplan.facade.wording import Problem
from dockplan_gui.document import Document
from dockplan_gui.editor.dock_form import DockForm
from dockplan_gui.editor.fields import MAP_FIELDS, TableName, field_named
from dockplan_gui.editor.roads_panel import RoadsPanel
from dockplan_gui.editor.table_panel import TablePanel

TABLES: tuple[TableName, ...] = ("orders", "trucks", "places")


class EditorTabs(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.panels: dict[str, TablePanel] = {name: TablePanel(document, name) for name in TABLES}
        self.dock = DockForm(document)
        self.roads = RoadsPanel(document)
        for page in (*self.panels.values(), self.dock, self.roads):
            self.addTab(page, "")
        self.setAccessibleName("The day")
        self.tabBar().setAccessibleName("Parts of the day")
        document.instance_changed.connect(self._name_tabs)
        self._name_tabs()

    def current_panel(self) -> TablePanel | None:
        page = self.currentWidget()
        return page if isinstance(page, TablePanel) else None

    def go_to(self, problem: Problem) -> None:
        """Put the cursor in the cell that the problem is about."""
        if panel := self.panels.get(problem.section):
            self.setCurrentWidget(panel)
            panel.go_to(problem.index or 0, problem.field)
        elif problem.section == "roads" or problem.field in MAP_FIELDS:
            self.setCurrentWidget(self.roads)
        elif field := field_named(problem.section, problem.field):
            self.setCurrentWidget(self.dock)
            self.dock.go_to(field)

    def _name_tabs(self) -> None:
        troubled = {"dock" if p.section == "day" else p.section for p in self.document.problems}
        for index, name in enumerate((*TABLES, "dock", "roads")):
            size = f" {len(getattr(self.document.instance, name)):,}" if name in TABLES else ""
            self.setTabText(index, name.capitalize() + size + (" ⚠" if name in troubled else ""))
