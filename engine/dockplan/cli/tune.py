"""`dockplan tune`: look for a method's best parameters, and check that they beat the defaults."""

import argparse

from dockplan.cli import study_options
from dockplan.cli.options import add_day_arguments, save_results
from dockplan.solving.registry import DEFAULT_METHOD, METHODS
from dockplan.studies import tuning_report
from dockplan.studies.tuning import TUNING_LIMITS, TUNING_RUNS, TuningSettings, run_tuning


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser, several=True)
    add = parser.add_argument
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="default: %(default)s")
    about = "tune only this parameter, within this range; may be repeated"
    add("--range", type=_named_range, action="append", metavar="NAME=LOW:HIGH", help=about)
    study_options.add_run_arguments(parser, TUNING_RUNS, "setting")
    study_options.add_effort_arguments(parser, f"{TUNING_LIMITS.seconds:g}")
    add("-o", "--output", metavar="OUT.json", help="where to save it, for solve --parameters")


def run(arguments: argparse.Namespace) -> int:
    study_options.check_outputs(arguments)
    days, method = study_options.load_days(arguments), arguments.method
    ranges = dict(arguments.range) if arguments.range else None
    limits = study_options.limits_from(arguments, TUNING_LIMITS)
    settings = TuningSettings(days, method, ranges, arguments.runs, limits, arguments.seed)
    with study_options.watching("Tuning", arguments.threads) as watch:
        tuning = run_tuning(settings, watch)
    study_options.note_stop(watch, len(tuning.runs))
    save_results(
        (arguments.output, lambda path: tuning_report.write_tuning(path, tuning)),
        (arguments.each_run, tuning_report.run_table(tuning).write_csv),
    )
    tuned = tuning_report.tuned_settings(tuning)
    print(f"Best setting for {tuned.method}\n\n{tuning_report.setting_table(tuning).as_text()}\n")
    print(f"{tuning_report.describe_fit(tuning)}\n{tuning_report.describe_gain(tuning)}")
    if arguments.output and tuning.confirmation and tuning.confirmation.real:
        print(f"To use it: dockplan solve FILE --parameters {arguments.output}")
    return 0


def _named_range(text: str) -> tuple[str, tuple[float, float]]:
    name, equals, ends = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'must be NAME=LOW:HIGH, not "{text}"')
    return name.strip().replace("-", "_"), study_options.number_range(ends)
