"""Compare: methods side by side, on any days, over several seeds."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QGridLayout, QWidget

from dockplan.facade.solving import METHODS, Limits
from dockplan.facade.studies import (
    COMPARISON_RUNS,
    MOST_RUNS,
    Comparison,
    ComparisonSettings,
    StudyTable,
    run_comparison,
)
from dockplan_gui.document import Document
from dockplan_gui.file_dialogs import CSV
from dockplan_gui.studies.charts import ConvergenceChart, Series, SpreadChart
from dockplan_gui.studies.day_list import DayList
from dockplan_gui.studies.fields import choice_box, seconds_box, seed_box, tick_box, whole_box
from dockplan_gui.studies.page import Study, StudyPage
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.layouts import panel
from dockplan_gui.widgets.text import PlainLabel, named

FIRST_METHODS = ("lns", "ga-mvns", "sa", "abc")
METHODS_A_ROW = 3


class ComparePage(StudyPage[Comparison]):
    """The table holds every day; the charts show the one that is chosen."""

    noun = "comparison"
    question = "Which method plans best, and how steadily?"
    hint = "Tick days and methods, and press Run. Add exact to measure against the proven optimum."

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__(document, tasks)
        self._build_form()
        self.charted_day = named(choice_box([]), "Day in the charts")
        self.charted_day.setMinimumContentsLength(20)
        self.charted_day.activated.connect(self._draw_charts)
        self.results.footer.insertWidget(0, PlainLabel("Charts show", "muted"))
        self.results.footer.insertWidget(1, self.charted_day)
        self.results.table.clicked.connect(self._chart_row)
        self.results.add_button("Export runs…", self._export_runs)

    def study(self) -> Study[Comparison]:
        read_days = self.days.reader(self.valid_day, self.rules_for_run())
        methods = tuple(name for name, box in self.methods.items() if box.isChecked())
        limits = Limits(self.seconds.value()) if self.effort.currentData() else Limits()
        runs, seed = self.runs.value(), self.seed.value()
        return lambda watch: run_comparison(
            ComparisonSettings(read_days(), methods, runs, limits, seed), watch
        )

    @staticmethod
    def digest(findings: Comparison) -> tuple[str, StudyTable]:
        return findings.summary(), findings.table()

    def build_charts(self) -> list[tuple[QWidget, int]]:
        self.convergence, self.spread = ConvergenceChart(), SpreadChart()
        return [(self.convergence, 1), (self.spread, 1)]

    def draw(self, findings: Comparison) -> None:
        box, days = self.charted_day, list(findings.settings.days)
        if [box.itemText(index) for index in range(box.count())] != days:
            box.clear()
            box.addItems(days)
        self._draw_charts()

    def _build_form(self) -> None:
        self.methods = {name: tick_box(name, name in FIRST_METHODS) for name in METHODS}
        grid = QGridLayout()
        grid.setContentsMargins(0, 4, 0, 4)
        for index, box in enumerate(self.methods.values()):
            grid.addWidget(box, *divmod(index, METHODS_A_ROW))
        efforts = [("Equal time", True), ("Each its own count", False)]
        self.days = self.add_field("Days", DayList())
        self.add_field("Methods", panel(grid))
        self.runs = self.add_field("Runs", whole_box(COMPARISON_RUNS, 1, MOST_RUNS))
        self.effort = self.add_field("Effort", choice_box(efforts))
        self.seconds = self.add_field("Time a run", seconds_box(2))
        self.seed = self.add_field("First seed", seed_box())
        effort = self.effort
        effort.currentIndexChanged.connect(lambda: self.seconds.setEnabled(effort.currentData()))

    def _chart_row(self, index: QModelIndex) -> None:
        self.charted_day.setCurrentText(str(self.results.table.content.rows[index.row()][0]))
        self._draw_charts()

    def _draw_charts(self) -> None:
        if (found := self.findings) is None:
            return
        day = self.charted_day.currentText()
        methods = [(method, METHODS.index(method)) for method in found.settings.methods]
        self.convergence.show_series(
            [Series(method, colour, found.mean_curve(day, method)) for method, colour in methods]
        )
        groups = [(method, colour, found.profits(day, method)) for method, colour in methods]
        self.spread.show_groups(day, groups, found.target(day))

    def _export_runs(self) -> None:
        if found := self.findings:
            self.save_as("runs", CSV, lambda path: found.run_table().write_csv(path))
