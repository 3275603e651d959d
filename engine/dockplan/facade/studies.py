"""Generates days, and runs sweeps, comparisons and tunings.

It is slow to load, so the window imports it when it is first needed.
"""

from dockplan.files.tuned import TunedSettings, read_tuned
from dockplan.studies import generator, tuning_report
from dockplan.studies.comparison import (
    COMPARISON_RUNS,
    Comparison,
    ComparisonSettings,
    run_comparison,
)
from dockplan.studies.days import Days, named_apart
from dockplan.studies.factors import Factor, factors_of, usual_ranges
from dockplan.studies.generator import GeneratorSettings
from dockplan.studies.runner import MOST_RUNS, StudyProgress, StudyWatch, describe_time_left
from dockplan.studies.sweep import SWEEP_LIMITS, Sweep, SweepSettings, run_sweep
from dockplan.studies.sweep_summary import summarise
from dockplan.studies.table import Cell, StudyTable
from dockplan.studies.tuning import TUNING_LIMITS, TUNING_RUNS, Tuning, TuningSettings, run_tuning
from dockplan.studies.what_if import LEVERS, check_values
