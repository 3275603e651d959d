"""The functions of the public API that join several layers of the engine.

The solvers and the spreadsheet writer are imported where they are used, because
`import dockplan` runs before every command and should stay quick.
"""

import warnings
from dataclasses import asdict, replace
from pathlib import Path

from dockplan.files import loaded_day
from dockplan.files.atomic import PathLike, write_atomically
from dockplan.files.days import JSON_SUFFIXES, SHEET_SUFFIXES, read_day
from dockplan.files.examples import example_path
from dockplan.files.json_document import dump_json
from dockplan.files.json_instance import write_instance
from dockplan.files.json_plan import plan_document
from dockplan.files.loaded_day import LoadedDay
from dockplan.files.mapping import Choices
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.doubts import doubts_about
from dockplan.model.day.instance import Instance
from dockplan.model.day.site_rules import format_version, without_site_rules
from dockplan.model.errors import InputError
from dockplan.model.plan.routes import Plan, Unserved
from dockplan.reasons.unserved import explain_unserved
from dockplan.search.job import Job, Limits, Observer
from dockplan.solving.result import Result, status_of
from dockplan.solving.solve import available_cores, with_bound


def load(
    path: PathLike, base: Instance | PathLike | None = None, map: PathLike | None = None
) -> Instance:
    """A day from a file in any format. `base` supplies the site for a bare list of orders.

    `map` is as in `with_map`. What the reader has to remark comes as a UserWarning.
    """
    site = base if base is None or isinstance(base, Instance) else read_day(base).instance
    day = read_day(path, site, Choices(map=str(map or "")))
    return _remarked(day, path, bool(map) or Path(path).suffix.lower() in SHEET_SUFFIXES)


def with_map(instance: Instance, map: PathLike) -> Instance:
    """The day with positions for its addresses, and a road table of a truck's fastest routes.

    `map` is an OpenStreetMap extract. Each doubtful match comes as a UserWarning.
    """
    return _remarked(loaded_day.with_map(LoadedDay(instance), map, map), map, True)


def _remarked(day: LoadedDay, source: PathLike, with_doubts: bool) -> Instance:
    doubts = doubts_about(day.instance) if with_doubts else []
    for note in (*day.notes, *(d for d in doubts if d.kind in ("positions", "addresses"))):
        warnings.warn(f"{source}: {note}", stacklevel=3)
    return day.instance


def example(name: str = "towns") -> Instance:
    """Load a shipped day: "tiny", "towns", "site", "depot", "wholesaler" or "large"."""
    return load(example_path(name))


def generate(orders: int, seed: int = 0, rounds: int = 1) -> Instance:
    """Make up a day from the paper's Table 4, on which each truck may make so many rounds."""
    from dockplan.studies import generator

    return generator.generate(generator.GeneratorSettings(orders=orders, seed=seed, rounds=rounds))


def save(path: PathLike, instance: Instance, plan: Plan | None = None) -> None:
    """Save a day, and with it a plan, as .dockplan, .json or .xlsx."""
    suffix = Path(path).suffix.lower()
    if suffix in JSON_SUFFIXES:
        write_instance(path, instance, plan)
    elif suffix == ".xlsx":
        from dockplan.files.sheets.writing.day_workbook import write_day_workbook

        write_day_workbook(path, instance, plan)
    else:
        raise InputError("a day is saved as .dockplan, .json or .xlsx", path)


def save_plan(path: PathLike, instance: Instance, result: Result) -> None:
    """Save a plan file, with the reason for each order that is left out."""
    write_plan(path, _as_solved(instance, result), result.plan, result.profit, result.bound)


def _as_solved(instance: Instance, result: Result) -> Instance:
    return without_site_rules(instance) if result.paper_rules else instance


def write_plan(
    path: PathLike, instance: Instance, plan: Plan, profit: float, bound: float | None
) -> tuple[Unserved, ...]:
    """Gives the reasons that it wrote, which are slow to find on a large day."""
    status = status_of(evaluate(instance, plan), bound)
    unserved = explain_unserved(instance, plan)
    document = plan_document(
        plan, format_version(instance), status=status, profit=profit, bound=bound
    )
    write_atomically(path, dump_json(document | {"unserved": [asdict(item) for item in unserved]}))
    return unserved


def prove(
    instance: Instance,
    result: Result,
    limits: Limits | None = None,
    observer: Observer | None = None,
) -> Result:
    """The result with a proven upper bound on profit, found within 10 s or `limits.seconds`.

    A day with rounds or yards gets none.
    """
    from dockplan.exact.proof import prove_bound

    if result.status != "feasible" or result.plan.incidents:
        return result
    limits = replace(limits or Limits(), iterations=None)
    day = _as_solved(instance, result)
    job = Job(day, limits, result.seed, available_cores(), result.plan, observer)
    return with_bound(result, prove_bound(job))
