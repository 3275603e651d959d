"""Plan, Step through and Studies. The last two are loaded when they are first opened."""

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from dockplan.facade.day import Instance
from dockplan.facade.plan import Plan
from dockplan_gui.solving.choice import MethodChoice
from dockplan_gui.solving.solver import Solver
from dockplan_gui.widgets.lazy import LazyPage
from dockplan_gui.widgets.text import named
from dockplan_gui.window.plan_page import PlanPage

TITLES = {"plan": "Plan", "step": "Step through", "studies": "Studies"}


class Workspaces(QStackedWidget):
    """`switch` belongs in the tool bar."""

    def __init__(self, solver: Solver, choice: MethodChoice) -> None:
        super().__init__()
        self._document, self._tasks, self._choice = solver.document, solver.tasks, choice
        self.plan = PlanPage(solver)
        self.addWidget(self.plan)
        self.addWidget(LazyPage(TITLES["step"], self._step))
        self.addWidget(LazyPage(TITLES["studies"], self._studies))
        self.switch = named(QTabBar(usesScrollButtons=False), "Workspaces")
        self.switch.setObjectName("workspaces")
        for title in TITLES.values():
            self.switch.addTab(title)
        self.switch.currentChanged.connect(self.setCurrentIndex)
        solver.started.connect(self.show_plan)

    def show_page(self, name: str) -> QWidget:
        """One of TITLES."""
        self.switch.setCurrentIndex(list(TITLES).index(name))
        page = self.currentWidget()
        return page.content if isinstance(page, LazyPage) else self.plan

    def show_plan(self) -> PlanPage:
        self.show_page("plan")
        return self.plan

    def _step(self) -> QWidget:
        from dockplan_gui.stepping.workspace import StepWorkspace

        return StepWorkspace(self._document, self._tasks)

    def _studies(self) -> QWidget:
        from dockplan_gui.studies.workspace import StudiesWorkspace

        studies = StudiesWorkspace(self._document, self._tasks)
        studies.open_requested.connect(self._open_what_if)
        studies.parameters_chosen.connect(self._choice.choose)
        return studies

    def _open_what_if(self, instance: Instance, plan: Plan) -> None:
        self._document.apply("What if", instance=instance, plan=plan)
        self.show_plan()
