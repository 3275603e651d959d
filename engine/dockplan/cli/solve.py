"""`dockplan solve`."""

import argparse
from collections.abc import Callable

from dockplan import api
from dockplan.cli import options
from dockplan.cli.summary import result_summary
from dockplan.files.json_plan import read_plan
from dockplan.files.tuned import read_tuned
from dockplan.model.errors import InputError
from dockplan.model.wording import money
from dockplan.reasons.unserved import explain_unserved
from dockplan.search.job import Limits, Observer, Progress
from dockplan.solving.door import solve
from dockplan.solving.registry import DEFAULT_METHOD, METHODS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    options.add_paper_rules(parser)
    add, whole = parser.add_argument, options.whole_number
    add("-o", "--output", metavar="PLAN.json", help="where to save the plan")
    add("--method", choices=METHODS, metavar="M", help=f"{', '.join(METHODS)} (default: lns)")
    add("--seconds", type=options.seconds, metavar="S", help="time limit (default for lns: 10)")
    add("--iterations", type=whole(0), metavar="N", help="alone, it lifts the time limit")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--threads", type=whole(1), metavar="N", help="default: all cores")
    add("--bound", action="store_true", help="then prove how good the plan is, for as long again")
    add("--start", metavar="PLAN.json", help="a plan to continue from")
    add("--parameters", metavar="TUNED.json", help="the method and settings from dockplan tune")
    add(
        "--set",
        type=_assignment,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="one parameter of the method; dockplan methods lists them",
    )


def run(arguments: argparse.Namespace) -> int:
    instance = options.load_day(arguments.file, arguments).instance
    options.check_output(arguments.output, arguments.file, arguments.base)
    method, parameters = _method_and_parameters(arguments)
    start = read_plan(arguments.start) if arguments.start else None
    with options.stop_on_ctrl_c() as stop:
        with options.progress_bar(method) as show:
            result = solve(
                instance,
                method,
                Limits(arguments.seconds, arguments.iterations, stop),
                arguments.seed,
                _observer(show),
                threads=arguments.threads,
                parameters=parameters,
                start=start,
            )
        if arguments.bound and not stop():
            with options.progress_bar("bound") as show:
                limits = Limits(arguments.seconds, stop=stop)
                result = api.prove(instance, result, limits, _observer(show))
        if output := arguments.output:
            unserved = api.write_plan(output, instance, result.plan, result.profit, result.bound)
        else:
            unserved = explain_unserved(instance, result.plan)
    print(result_summary(instance, result, unserved, stopped=stop()))
    if arguments.paper_rules:
        print("\nPlanned by the paper's rules: any rules of the site were set aside.")
    if arguments.output:
        print(f"\nSaved the plan as {arguments.output}")
    return 0


def _assignment(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip().replace("-", "_"), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be NAME=NUMBER, not {text}") from None


def _method_and_parameters(arguments: argparse.Namespace) -> tuple[str, dict[str, float]]:
    if not arguments.parameters:
        return arguments.method or DEFAULT_METHOD, dict(arguments.set)
    tuned = read_tuned(arguments.parameters)
    if arguments.method not in (None, tuned.method):
        message = f"these parameters are for {tuned.method}, not {arguments.method}"
        raise InputError(message, arguments.parameters)
    return tuned.method, {**tuned.parameters, **dict(arguments.set)}


def _observer(show: Callable[[float, str], None]) -> Observer:
    def observe(progress: Progress) -> None:
        figures = (("profit", progress.best), ("at most", progress.bound))
        known = [f"{label} {money(value)}" for label, value in figures if value is not None]
        show(progress.fraction, ", ".join(known))

    return observe
