"""`dockplan sweep`: plan one day at several budgets, prices, fleet sizes or numbers of doors."""

import argparse
import re

from dockplan.cli import study_options
from dockplan.cli.options import add_day_arguments, check_output, load_day, save_results
from dockplan.solving.registry import DEFAULT_METHOD, METHODS
from dockplan.studies.sweep import SWEEP_LIMITS, SweepSettings, run_sweep
from dockplan.studies.sweep_summary import summarise
from dockplan.studies.what_if import LEVERS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    add = parser.add_argument
    add("--vary", choices=LEVERS, required=True, help="what to change")
    kinds = "amounts for the budget, factors for prices, counts for trucks and doors"
    about = f"{kinds} (default: about ten that suit the day)"
    add("--values", type=_values, metavar="V,V", help=about)
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="default: %(default)s")
    study_options.add_effort_arguments(parser, f"{SWEEP_LIMITS.seconds:g}")
    add("-o", "--output", metavar="OUT.csv", help="where to save the table")


def run(arguments: argparse.Namespace) -> int:
    study_options.require_csv_name(arguments.output)
    check_output(arguments.output, arguments.file, arguments.base)
    day = load_day(arguments.file, arguments)
    vary, method, seed = arguments.vary, arguments.method, arguments.seed
    values = LEVERS[vary].suggest(day.instance) if arguments.values is None else arguments.values
    limits = study_options.limits_from(arguments, SWEEP_LIMITS)
    settings = SweepSettings(day.instance, vary, tuple(values), method, limits, seed, day.plan)
    with study_options.watching("Sweeping", arguments.threads) as watch:
        sweep = run_sweep(settings, watch)
    study_options.note_stop(watch, len(sweep.points))
    save_results((arguments.output, sweep.table().write_csv))
    print(f"{sweep.table().as_text()}\n\n{summarise(sweep)}")
    return 0 if sweep.planned else 1


def _values(text: str) -> tuple[float, ...]:
    words = study_options.comma_list(text)
    if any(re.fullmatch(r"0\d\d", word) for word in words):
        raise argparse.ArgumentTypeError("commas part the values, so write 1000 and not 1,000")
    return tuple(map(study_options.number, words))
