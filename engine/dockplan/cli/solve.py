"""`dockplan solve`."""

import argparse
import contextlib
from collections.abc import Callable
from functools import partial

from dockplan import api
from dockplan.cli import options
from dockplan.cli.summary import changes_summary, result_summary
from dockplan.files.json_plan import read_plan
from dockplan.files.tuned import read_tuned
from dockplan.insight.changes import changes_between
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Instance
from dockplan.model.errors import MOST_PROBLEMS_SHOWN, InputError, NoPlanError
from dockplan.model.plan.routes import Incident, Plan
from dockplan.model.wording import money
from dockplan.reasons.unserved import explain_unserved
from dockplan.search.job import Limits, Observer, Progress
from dockplan.solving.registry import DEFAULT_METHOD, METHODS
from dockplan.solving.result import Result, why_no_bound
from dockplan.solving.solve import replan, solve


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
    add(
        "--bound",
        action="store_true",
        help="then prove how good it is, for --seconds or 10 s",
    )
    add("--start", metavar="PLAN.json", help="a plan to continue from")
    add(
        "--fewest-changes", action="store_true", help="move a stop of --start only for a large gain"
    )
    add("--now", type=_time_of_day, metavar="HH:MM", help="keep what --start had begun by then")
    add(
        "--held-up",
        type=_assignment_to_truck,
        action="append",
        default=[],
        metavar="TRUCK=MINUTES",
        help="with --now: this truck loses so many minutes",
    )
    add(
        "--out-of-service",
        action="append",
        default=[],
        metavar="TRUCK",
        help="with --now: this truck does no more",
    )
    add("--anyway", action="store_true", help="with --now: save a plan with late or stranded goods")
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
    planner = _planner(arguments, instance, method, start)
    with options.stop_on_ctrl_c() as stop:
        with options.progress_bar(method) as show:
            result = planner(
                limits=Limits(arguments.seconds, arguments.iterations, stop),
                seed=arguments.seed,
                observer=_observer(show),
                threads=arguments.threads,
                parameters=parameters,
            )
        is_refused = result.status == "broken" and not arguments.anyway
        if arguments.bound and not (stop() or why_no_bound(instance)):
            with options.progress_bar("bound") as show:
                limits = Limits(arguments.seconds, stop=stop)
                result = api.prove(instance, result, limits, _observer(show))
        if (output := arguments.output) and not is_refused:
            figures = instance, result.plan, result.profit, result.bound
            unserved = options.save_result(output, lambda path: api.write_plan(path, *figures))
        else:
            unserved = explain_unserved(instance, result.plan)
    print(result_summary(instance, result, unserved, stopped=stop()))
    if start is not None:
        changes = changes_between(instance, evaluate(instance, start), result.evaluation)
        print(changes_summary(changes))
    if is_refused:
        faults = (f"  {warning}" for warning in changes.warnings[:MOST_PROBLEMS_SHOWN])
        headline = "No plan was found that keeps every rule. --anyway saves this one, in which:"
        raise NoPlanError("\n".join([headline, *faults]))
    if (arguments.bound or method == "exact") and (why := why_no_bound(instance)):
        print(f"\nThere is no bound: {why}")
    if arguments.paper_rules:
        print("\nPlanned by the paper's rules: any rules of the site were set aside.")
    if arguments.output:
        print(f"\nSaved the plan as {arguments.output}")
    return 0


def _planner(
    arguments: argparse.Namespace, instance: Instance, method: str, start: Plan | None
) -> Callable[..., Result]:
    now = arguments.now
    if now is None and (arguments.held_up or arguments.out_of_service):
        raise InputError("--held-up and --out-of-service need --now")
    if now is None and not arguments.fewest_changes and (start is None or start.now is None):
        return partial(solve, instance, method, start=start)
    if start is None:
        raise InputError("--now and --fewest-changes need --start, the plan to change")
    if method != DEFAULT_METHOD:
        raise InputError(f"only {DEFAULT_METHOD} can change a plan in this way, not {method}")
    incidents = [Incident(truck, now, minutes) for truck, minutes in arguments.held_up]
    incidents += [Incident(truck, now) for truck in arguments.out_of_service]
    return partial(replan, instance, start, now, incidents, fewest_changes=arguments.fewest_changes)


def _time_of_day(text: str) -> float:
    from dockplan.files.sheets.to_day.values.cell_values import CellError, parse_time

    with contextlib.suppress(CellError):
        if (time := parse_time(text)) is not None:
            return time
    raise argparse.ArgumentTypeError(f"must be a time such as 10:30, not {text}")


def _assignment_to_truck(text: str) -> tuple[str, float]:
    truck, _, minutes = text.rpartition("=")
    try:
        return truck, float(minutes)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be TRUCK=MINUTES, not {text}") from None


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
