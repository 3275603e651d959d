"""The functions of the public API that join several layers of the engine.

The solvers and the spreadsheet writer are imported where they are used, because
`import dockplan` runs before every command and should stay quick.
"""

import warnings
from dataclasses import replace
from pathlib import Path

from dockplan.files.atomic import PathLike
from dockplan.files.days import JSON_SUFFIXES, read_day
from dockplan.files.json_instance import write_instance
from dockplan.files.json_plan import write_plan
from dockplan.insight.unserved import explain_unserved
from dockplan.model.errors import InputError
from dockplan.model.instance import Instance
from dockplan.model.plan import Plan
from dockplan.search.job import Job, Limits, Observer
from dockplan.solving.door import available_cores, with_bound
from dockplan.solving.result import Result
from dockplan_resources import FOLDER


def load(path: PathLike, base: Instance | None = None) -> Instance:
    """A day from a file in any format. `base` supplies the site for a bare list of orders.

    What the reader of a spreadsheet has to remark comes as a UserWarning.
    """
    day = read_day(path, base)
    for note in day.notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return day.instance


def example(name: str = "towns") -> Instance:
    """One of the days that ship with Dockplan: "tiny", "towns" or "large"."""
    return load(example_path(name))


def example_path(name: str) -> Path:
    examples = {path.stem: path for path in sorted((FOLDER / "examples").glob("*.dockplan"))}
    if name not in examples:
        raise InputError(f'There is no example "{name}". They are {", ".join(examples)}.')
    return examples[name]


def generate(orders: int, seed: int = 0) -> Instance:
    """A made-up day with the distributions of the paper's Table 4."""
    from dockplan.studies import generator

    return generator.generate(generator.GeneratorSettings(orders=orders, seed=seed))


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
    write_plan(
        path,
        result.plan,
        status=result.status,
        profit=result.profit,
        bound=result.bound,
        unserved=explain_unserved(instance, result.plan),
    )


def prove(
    instance: Instance,
    result: Result,
    limits: Limits | None = None,
    observer: Observer | None = None,
) -> Result:
    """The result with a proven upper bound on profit, found within 10 s or `limits.seconds`."""
    from dockplan.exact.proof import prove_bound

    if result.status == "optimal":
        return result
    limits = replace(limits or Limits(), iterations=None)
    job = Job(instance, limits, result.seed, available_cores(), result.plan, observer)
    return with_bound(result, prove_bound(job))
