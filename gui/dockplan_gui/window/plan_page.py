"""The planner's workspace: the day, the map, and the plan from every side."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from dockplan.facade.wording import count
from dockplan_gui.editor.tabs import EditorTabs
from dockplan_gui.solving.convergence_view import ConvergenceView
from dockplan_gui.solving.solver import Solver
from dockplan_gui.views.map.view import MapView
from dockplan_gui.widgets.layouts import card, column
from dockplan_gui.widgets.lazy import LazyPage
from dockplan_gui.widgets.text import named
from dockplan_gui.window.headline import Headline
from dockplan_gui.window.problems import ProblemsView

RESULT_TABS = ("Convergence", "Timeline", "Routes", "Transfers", "Not served", "Problems")
# In proportion only: a splitter scales them to its room.
COLUMN_SHARES, ROW_SHARES = [4400, 5600], [5800, 4200]


class PlanPage(QWidget):
    def __init__(self, solver: Solver) -> None:
        super().__init__()
        self._document, self._tasks = solver.document, solver.tasks
        self.headline = Headline(solver)
        self.editor = EditorTabs(self._document)
        self.map = MapView(self._document, self._tasks)
        self.convergence = ConvergenceView(solver)
        self.problems = ProblemsView(self._document, self._tasks)
        self.results = named(QTabWidget(), "The plan")
        self.results.tabBar().setAccessibleName("Views of the plan")
        builders = (self._timeline, self._routes, self._transfers, self._not_served)
        lazy = map(LazyPage, RESULT_TABS[1:], builders)
        for title, page in zip(RESULT_TABS, (self.convergence, *lazy, self.problems), strict=True):
            self.results.addTab(page, title)
        map_card = card(column(self.map, margins=0))
        self.columns = _splitter(Qt.Orientation.Horizontal, self.editor, map_card)
        self.rows = _splitter(Qt.Orientation.Vertical, self.columns, self.results)
        self.reset_layout()
        self.setLayout(column(self.headline, (self.rows, 1), margins=0, spacing=6))
        self.headline.problems_requested.connect(self.show_problems)
        self.problems.problem_chosen.connect(self.editor.go_to)
        self.problems.count_changed.connect(self._count_problems)
        self._document.loaded.connect(self._show_new_day)
        solver.started.connect(self._show_first_tab)

    def show_tab(self, title: str) -> QWidget:
        """One of RESULT_TABS."""
        self.results.setCurrentIndex(RESULT_TABS.index(title))
        page = self.results.currentWidget()
        return page.content if isinstance(page, LazyPage) else page

    def show_problems(self) -> None:
        self.show_tab("Problems")
        self.problems.table.setFocus()

    def reset_layout(self) -> None:
        self.columns.setSizes(COLUMN_SHARES)
        self.rows.setSizes(ROW_SHARES)

    def _count_problems(self, faults: int, doubts: int) -> None:
        title = f"Problems {faults:,} ⚠" if faults else "Problems"
        title += f" ({count(doubts, 'doubt')})" if doubts else ""
        self.results.setTabText(self.results.indexOf(self.problems), title)

    def _show_new_day(self) -> None:
        """A day that comes with its plan has no run to show."""
        if self._document.evaluation is None:
            self._show_first_tab()
        else:
            self.show_tab("Timeline" if self._document.evaluation.feasible else "Problems")

    def _show_first_tab(self) -> None:
        self.show_tab("Problems" if self._document.problems else "Convergence")

    def _timeline(self) -> QWidget:
        from dockplan_gui.views.timeline import TimelineView

        return TimelineView(self._document, self._tasks)

    def _routes(self) -> QWidget:
        from dockplan_gui.views.routes import RoutesView

        return RoutesView(self._document, self._tasks)

    def _transfers(self) -> QWidget:
        from dockplan_gui.views.transfers import TransfersView

        return TransfersView(self._document, self._tasks)

    def _not_served(self) -> QWidget:
        from dockplan_gui.views.not_served import NotServedView

        return NotServedView(self._document, self._tasks)


def _splitter(orientation: Qt.Orientation, first: QWidget, second: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, handleWidth=6, childrenCollapsible=False)
    splitter.addWidget(first)
    splitter.addWidget(second)
    return splitter
