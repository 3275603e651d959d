"""What every study's page has: settings, Run and Stop, progress, a sentence, charts and a table."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFormLayout, QProgressBar, QPushButton, QWidget

from dockplan.facade.day import Instance, without_site_rules
from dockplan.facade.files import write_atomically
from dockplan.facade.studies import StudyProgress, StudyTable, StudyWatch, describe_time_left
from dockplan.facade.wording import InputError, SiteRulesError
from dockplan_gui.document import Document
from dockplan_gui.file_dialogs import CSV, PNG, FileKind, ask_target, write_in_background
from dockplan_gui.startup.timing import give_way_to_the_window
from dockplan_gui.studies.fields import add_field
from dockplan_gui.studies.results import ResultsPane, png_bytes
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error
from dockplan_gui.widgets.layouts import STRETCH, BareScrollArea, column, panel, row
from dockplan_gui.widgets.text import PlainLabel, Widget

Findings = TypeVar("Findings")
Study = Callable[[StudyWatch[Findings]], Findings]

PANEL_CHARACTERS = 60
PROGRESS_STEPS = 1000
SECONDS_BETWEEN_DRAWINGS = 0.4
CHART_DELAY_MILLISECONDS = 80


class StudyPage(QWidget, Generic[Findings]):
    """A subclass fills `form`, and gives `study`, `digest`, `build_charts` and `draw`."""

    noun = ""
    question = ""
    hint = ""

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__()
        self.document, self.tasks = document, tasks
        self.findings: Findings | None = None
        self._key = f"study: {self.noun}"
        self._progress: StudyProgress[Any] | None = None
        self._next_drawing = 0.0
        self._sets_rules_aside = False
        # With every core busy, table and charts in one turn of the event loop would stall it.
        self._chart_timer = QTimer(self, singleShot=True, interval=CHART_DELAY_MILLISECONDS)
        self._chart_timer.timeout.connect(self._draw_now)
        self.results = ResultsPane(self.question, self.hint)
        self.results.add_button("Export CSV…", self._export_table)
        self.results.add_button("Export PNG…", self._export_charts)
        self.form = QFormLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.run_button = QPushButton("Run")
        self.run_button.setProperty("primary", True)
        self.run_button.clicked.connect(lambda: self._run_or_stop())
        self.progress_bar = QProgressBar(maximum=PROGRESS_STEPS, textVisible=False)
        self.progress_bar.setAccessibleName("Progress of the study")
        self.status = PlainLabel(role="muted", wrap=True)
        self._fields = panel(column(self.form, STRETCH, margins=0))
        scroll = BareScrollArea()
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(self._fields)
        self.panel = panel(column((scroll, 1), self.status, self.progress_bar, self.run_button))
        self.panel.setFixedWidth(PANEL_CHARACTERS * self.fontMetrics().averageCharWidth())
        self.setLayout(row(self.panel, (self.results, 1), margins=(0, 0, 6, 6)))
        self._show_running(False)

    def study(self) -> Study[Findings]:
        """The study that the form describes, to be run off the window's thread."""
        raise NotImplementedError

    @staticmethod
    def digest(findings: Findings) -> tuple[str, StudyTable]:
        """The sentence and the table. Called off the window's thread."""
        raise NotImplementedError

    def build_charts(self) -> list[tuple[QWidget, int]]:
        """Each with its share of the width. They are slow to make, so wait for the first run."""
        raise NotImplementedError

    def draw(self, findings: Findings) -> None:
        raise NotImplementedError

    def csv_table(self, findings: Findings) -> StudyTable:
        return self.digest(findings)[1]

    def add_field(self, label: str, field: Widget) -> Widget:
        return add_field(self.form, label, field)

    @property
    def running(self) -> bool:
        return self.tasks.is_running(self._key)

    def forget(self) -> None:
        self.tasks.cancel(self._key)
        self.findings = None
        self.results.clear()
        self.status.clear()
        self._show_running(False)

    def valid_day(self) -> Instance:
        if self.document.problems:
            raise InputError("The open day has problems. Mend them under Plan first.")
        if not self.document.instance.orders:
            raise InputError("The open day has no orders yet.")
        return self.document.instance

    def rules_for_run(self) -> Callable[[Instance], Instance]:
        """What the run that is starting does with each of its days."""
        return without_site_rules if self._sets_rules_aside else lambda day: day

    def save_as(self, what: str, kind: FileKind, write: Callable[[Path], object]) -> None:
        if path := ask_target(self, self.document, f"Save {what}", what, kind):
            write_in_background(self.document, self.tasks, path, lambda _: write(path))

    def complain(self, error: Exception) -> None:
        if isinstance(error, SiteRulesError) and not self._sets_rules_aside:
            again = "Set them aside and run", lambda: self._run_or_stop(set_rules_aside=True)
            self.results.notice.say(error.fact, "warning", again)
        elif isinstance(error, SiteRulesError):
            self.results.notice.say(f"{error.fact} Choose lns or exact.", "error")
        else:
            self.results.notice.say(describe_error(error), "error")

    def _run_or_stop(self, set_rules_aside: bool = False) -> None:
        if self.running:
            self.tasks.stop(self._key)
            return
        self._sets_rules_aside = set_rules_aside
        self.results.notice.say("The site's rules are set aside in this study." * set_rules_aside)
        try:
            study = self.study()
        except InputError as error:
            self.complain(error)
            return
        if not self.results.charts.count():
            for chart, share in self.build_charts():
                self.results.charts.addWidget(chart, share)
        self._progress = None
        work = partial(self._work, study)
        self.tasks.start(
            self._key, work, self._finish, on_progress=self._show_progress, on_error=self._fail
        )
        self.status.setText("Starting…")
        self._show_running(True)

    def _work(self, study: Study[Findings], context: TaskContext) -> bool:
        """Runs off the window's thread, and says whether it was stopped."""
        latest: tuple[Findings, str, StudyTable] | None = None

        def report(progress: StudyProgress[Findings]) -> None:
            nonlocal latest
            if latest is None or latest[0] is not progress.findings:
                latest = (progress.findings, *self.digest(progress.findings))
            figures = progress.done, progress.total, progress.fraction, progress.seconds_left
            context.report(StudyProgress(*figures, latest))

        give_way_to_the_window()
        study(StudyWatch(context.stopped, report))
        return context.stopped()

    def _show_progress(self, progress: StudyProgress[tuple[Findings, str, StudyTable]]) -> None:
        self._progress = progress
        self.progress_bar.setValue(round(PROGRESS_STEPS * progress.fraction))
        left = describe_time_left(progress.seconds_left)
        self.status.setText(f"{progress.done:,} of {progress.total:,} runs, {left}")
        if time.monotonic() >= self._next_drawing:
            self._show_findings()

    def _show_findings(self) -> None:
        # Earlier results stay until there is something to put in their place.
        if self._progress is None or not self._progress.done:
            return
        findings, sentence, table = self._progress.findings
        if findings is not self.findings:
            self.findings = findings
            self.results.show_findings(sentence, table)
            self._chart_timer.start()
            self._next_drawing = time.monotonic() + SECONDS_BETWEEN_DRAWINGS

    def _draw_now(self) -> None:
        self._chart_timer.stop()
        if self.findings is not None:
            self.draw(self.findings)

    def _finish(self, stopped: bool) -> None:
        self._show_findings()
        self._draw_now()
        done, total = (self._progress.done, self._progress.total) if self._progress else (0, 0)
        if not done:
            self.status.setText("Stopped before any run had finished.")
        elif stopped and done < total:
            self.status.setText(f"Stopped, with {done:,} of {total:,} runs kept.")
        else:
            self.status.setText(f"Finished: {done:,} of {total:,} runs.")
        self._show_running(False)

    def _fail(self, error: Exception) -> None:
        self._show_findings()
        self.status.clear()
        self._show_running(False)
        self.complain(error)

    def _show_running(self, running: bool) -> None:
        self.run_button.setText("Stop" if running else "Run")
        self.progress_bar.setValue(0)
        self.progress_bar.setVisible(running)
        self._fields.setEnabled(not running)
        if running and self.findings is None:
            self.results.empty.set_text("Running…", "The charts fill as the runs finish.")
        else:
            self.results.empty.set_text(self.question, self.hint)

    def _export_table(self) -> None:
        if (found := self.findings) is not None:
            self.save_as(self.noun, CSV, lambda path: self.csv_table(found).write_csv(path))

    def _export_charts(self) -> None:
        image = self.results.picture()
        self.save_as(self.noun, PNG, lambda path: write_atomically(path, png_bytes(image)))
