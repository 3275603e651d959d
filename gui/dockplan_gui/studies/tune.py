"""Tune: a method's best parameters by response surface, and whether they beat the defaults."""

from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QPushButton, QWidget

from dockplan.facade.solving import METHODS, Limits, build_parameters, method_named
from dockplan.facade.studies import (
    MOST_RUNS,
    TUNING_LIMITS,
    TUNING_RUNS,
    Factor,
    StudyTable,
    TunedSettings,
    Tuning,
    TuningSettings,
    factors_of,
    read_tuned,
    run_tuning,
    tuning_report,
    usual_ranges,
)
from dockplan.facade.wording import InputError, count
from dockplan_gui.document import Document
from dockplan_gui.file_dialogs import FileKind, ask_sources
from dockplan_gui.studies.charts import FitChart, LinesChart, Series
from dockplan_gui.studies.day_list import DayList
from dockplan_gui.studies.fields import RangeField, seconds_box, seed_box, tick_box, whole_box
from dockplan_gui.studies.page import Study, StudyPage
from dockplan_gui.tasks import TaskContext, TaskRunner
from dockplan_gui.widgets.method_box import MethodBox
from dockplan_gui.widgets.text import menu_text, plain_tooltip

TUNED = FileKind("Tuned settings", ".json")
PROFILE_POINTS = 41
RANGE_CHARACTERS = 27


class RangesForm(QWidget):
    """A tick and a range for each parameter that can be tuned."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[str, tuple[QCheckBox, RangeField]] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 4, 0, 4)
        self._grid.setColumnStretch(0, 1)

    def show_factors(self, factors: tuple[Factor, ...]) -> None:
        for row in self.rows.values():
            for widget in row:
                widget.hide()
                widget.deleteLater()
        self.rows = {}
        for index, factor in enumerate(factors):
            spec = factor.spec
            tick = tick_box(menu_text(spec.label), True)
            tick.setToolTip(plain_tooltip(spec.help))
            ends, decimals = (factor.low, factor.high), 0 if spec.whole else 6
            field = RangeField(spec.label, ends, spec.low, spec.high, decimals)
            field.setFixedWidth(RANGE_CHARACTERS * self.fontMetrics().averageCharWidth())
            tick.toggled.connect(field.setEnabled)
            self._grid.addWidget(tick, index, 0)
            self._grid.addWidget(field, index, 1)
            self.rows[spec.name] = tick, field

    def ranges(self) -> dict[str, tuple[float, float]]:
        ticked = (name for name, (tick, _) in self.rows.items() if tick.isChecked())
        return {name: self.rows[name][1].value() for name in ticked}


class TunePage(StudyPage[Tuning]):
    """Hands a setting to the window as `parameters_chosen(method, values)`."""

    noun = "tuning"
    question = "Would other parameters plan these days better?"
    hint = (
        "Choose days and a method, and press Run. The best setting of a fitted surface is then "
        "tried against the defaults on fresh seeds."
    )

    parameters_chosen = Signal(str, object)

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__(document, tasks)
        self._build_form()
        self._save = self.results.add_button("Save settings…", self._save_settings)
        self._use = self.results.add_button("Use for Solve", self._use_settings)
        # Asking a method for its parameters imports it, which takes too long for this thread.
        tasks.start("tunable methods", _tunable_methods, self.method.offer)

    def study(self) -> Study[Tuning]:
        read_days = self.days.reader(self.valid_day, self.rules_for_run())
        method, ranges = self.method.currentText(), self.ranges.ranges()
        if not ranges:
            raise InputError("Tick at least one parameter to tune.")
        runs, limits, seed = self.runs.value(), Limits(self.seconds.value()), self.seed.value()
        return lambda watch: run_tuning(
            TuningSettings(read_days(), method, ranges, runs, limits, seed), watch
        )

    @staticmethod
    def digest(findings: Tuning) -> tuple[str, StudyTable]:
        sentences = tuning_report.describe_fit(findings), tuning_report.describe_gain(findings)
        return "\n".join(sentences).strip(), tuning_report.setting_table(findings)

    def build_charts(self) -> list[tuple[QWidget, int]]:
        axes = "Place in the parameter's range (%)", "Fitted (% from the best run)"
        self.profiles = LinesChart("Fitted effect of each parameter", *axes)
        self.quality = FitChart()
        return [(self.profiles, 3), (self.quality, 2)]

    def draw(self, findings: Tuning) -> None:
        fit = findings.fit
        fitted = fit.surface.at(fit.points).tolist() if fit.surface else None
        self.quality.show_scores(fit.scores.tolist(), fitted)
        self.profiles.show_series(_profiles(findings))
        self.profiles.setVisible(fit.surface is not None)
        for button in (self._save, self._use):
            button.setEnabled(fit.best is not None)

    def csv_table(self, findings: Tuning) -> StudyTable:
        return tuning_report.run_table(findings)

    def _build_form(self) -> None:
        self.days = self.add_field("Days", DayList())
        self.method = self.add_field("Method", MethodBox([]))
        self.method.currentIndexChanged.connect(self._follow_method)
        self.ranges = RangesForm()
        self.form.addRow(self.ranges)
        self.runs = self.add_field("Runs a setting", whole_box(TUNING_RUNS, 1, MOST_RUNS))
        self.seconds = self.add_field("Time a run", seconds_box(TUNING_LIMITS.seconds))
        self.seed = self.add_field("First seed", seed_box())
        self.load_button = QPushButton("Use saved settings…")
        self.load_button.clicked.connect(self._load_settings)
        self.form.addRow("", self.load_button)

    def _follow_method(self) -> None:
        self.ranges.show_factors(factors_of(self.method.currentText()))
        # Widgets made later would otherwise come last for the Tab key.
        rows = self.ranges.rows.values()
        fields = [w for tick, ends in rows for w in (tick, ends.low, ends.high)]
        for first, second in pairwise([self.method, *fields]):
            self.setTabOrder(first, second)

    def _save_settings(self) -> None:
        if found := self.findings:
            write = partial(tuning_report.write_tuning, tuning=found)
            self.save_as(f"{found.settings.method} settings", TUNED, write)

    def _use_settings(self) -> None:
        if self.findings:
            self._choose(tuning_report.tuned_settings(self.findings))

    def _load_settings(self) -> None:
        for path in ask_sources(self, "Use saved settings", f"{TUNED.name} (*{TUNED.suffix})"):
            read = partial(_read_checked, path)
            self.tasks.start("read tuned settings", read, self._choose, on_error=self.complain)

    def _choose(self, tuned: TunedSettings) -> None:
        self.parameters_chosen.emit(tuned.method, tuned.parameters)
        changed = count(len(tuned.parameters), "tuned parameter")
        self.document.notify(f"Solve now uses {tuned.method} with {changed}.", "good")


def _tunable_methods(_: TaskContext) -> list[str]:
    return [method for method in METHODS if usual_ranges(method)]


def _read_checked(path: Path, _: TaskContext) -> TunedSettings:
    tuned = read_tuned(path)
    try:
        build_parameters(method_named(tuned.method).parameters, tuned.parameters)
    except InputError as error:
        raise InputError(error.problems, path) from None
    return tuned


def _profiles(tuning: Tuning) -> list[Series]:
    """The surface along each parameter, with the others at their best."""
    surface, best = tuning.fit.surface, tuning.fit.best
    if surface is None or best is None:
        return []
    at_best = [factor.coded(best[factor.spec.name]) for factor in tuning.factors]
    along = np.linspace(-1, 1, PROFILE_POINTS)
    series = []
    for index, factor in enumerate(tuning.factors):
        points = np.tile(at_best, (PROFILE_POINTS, 1))
        points[:, index] = along
        line = list(zip((50 * (along + 1)).tolist(), surface.at(points).tolist(), strict=True))
        series.append(Series(factor.spec.label, index, line))
    return series
