"""The three studies, a tab each. They run side by side, and go on while hidden."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from dockplan_gui.document import Document
from dockplan_gui.studies.compare import ComparePage
from dockplan_gui.studies.tune import TunePage
from dockplan_gui.studies.what_if import WhatIfPage
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.layouts import column
from dockplan_gui.widgets.lazy import LazyPage
from dockplan_gui.widgets.text import named


class StudiesWorkspace(QWidget):
    """Asks the window to open a (day, plan), or to solve with a (method, parameter values)."""

    open_requested = Signal(object, object)
    parameters_chosen = Signal(str, object)

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__()
        self.tabs = named(QTabWidget(), "Studies")
        pages = {"What if": self._what_if, "Compare": ComparePage, "Tune": self._tune}
        self.pages = {t: LazyPage(t, partial(build, document, tasks)) for t, build in pages.items()}
        for title, page in self.pages.items():
            self.tabs.addTab(page, title)
        self.setLayout(column(self.tabs, margins=0))

    def _what_if(self, document: Document, tasks: TaskRunner) -> QWidget:
        page = WhatIfPage(document, tasks)
        page.open_requested.connect(self.open_requested)
        return page

    def _tune(self, document: Document, tasks: TaskRunner) -> QWidget:
        page = TunePage(document, tasks)
        page.parameters_chosen.connect(self.parameters_chosen)
        return page
