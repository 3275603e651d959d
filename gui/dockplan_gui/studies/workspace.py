"""The three studies, a tab each. They run side by side, and go on while hidden."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from dockplan_gui.document import Document
from dockplan_gui.studies.compare import ComparePage
from dockplan_gui.studies.tune import TunePage
from dockplan_gui.studies.what_if import WhatIfPage
from dockplan_gui.tasks import TaskRunner


class StudiesWorkspace(QWidget):
    """Asks the window to open a (day, plan), or to solve with a (method, parameter values)."""

    open_requested = Signal(object, object)
    parameters_chosen = Signal(str, object)

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__()
        self.what_if = WhatIfPage(document, tasks)
        self.compare = ComparePage(document, tasks)
        self.tune = TunePage(document, tasks)
        self.what_if.open_requested.connect(self.open_requested)
        self.tune.parameters_chosen.connect(self.parameters_chosen)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Studies")
        for page in (self.what_if, self.compare, self.tune):
            self.tabs.addTab(page, page.title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)
