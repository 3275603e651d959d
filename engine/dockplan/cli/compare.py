"""`dockplan compare`: run several methods on several days, over several seeds."""

import argparse

from dockplan.cli import study_options
from dockplan.cli.options import add_day_arguments, save_results
from dockplan.search.job import Limits
from dockplan.solving.registry import METHODS
from dockplan.studies.comparison import COMPARISON_RUNS, ComparisonSettings, run_comparison


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser, several=True)
    add = parser.add_argument
    about = f"any of {', '.join(METHODS)}"
    add("--methods", type=study_options.comma_list, required=True, metavar="M,M", help=about)
    study_options.add_run_arguments(parser, COMPARISON_RUNS, "method")
    study_options.add_effort_arguments(parser, "each method's own iteration count or time")
    add("-o", "--output", metavar="OUT.csv", help="where to save a row for each day and method")


def run(arguments: argparse.Namespace) -> int:
    study_options.check_outputs(arguments)
    study_options.require_csv_name(arguments.output)
    days = study_options.load_days(arguments)
    limits = study_options.limits_from(arguments, Limits())
    settings = ComparisonSettings(days, arguments.methods, arguments.runs, limits, arguments.seed)
    with study_options.watching("Comparing", arguments.threads) as watch:
        comparison = run_comparison(settings, watch)
    study_options.note_stop(watch, len(comparison.runs))
    save_results(
        (arguments.output, comparison.table().write_csv),
        (arguments.each_run, comparison.run_table().write_csv),
    )
    print(f"{comparison.table().as_text()}\n\n{comparison.summary()}")
    return 0 if any(run.profit is not None for run in comparison.runs) else 1
