"""`milp`: the paper's own model, solved by HiGHS alone, or written out for other solvers."""

import tempfile
from pathlib import Path

from dockplan.exact.solver.best_so_far import DEFAULT_SECONDS, Ledger, follow
from dockplan.files.atomic import PathLike, write_atomically
from dockplan.model.day.instance import Instance
from dockplan.model.day.site_rules import refuse_site_rules
from dockplan.model.day.validation import require_valid
from dockplan.model.errors import InputError
from dockplan.model.wording import count
from dockplan.search.job import Job, Limits, Method, Outcome
from dockplan.search.parameters import NoParameters

MOST_ARCS = 100_000
MOST_ARCS_IN_A_FILE = 600_000


def refuse_large_day(instance: Instance, most_arcs: int) -> None:
    orders = sum(not order.excluded for order in instance.orders)
    trucks = len(instance.trucks)
    if (arcs := 2 * orders * (orders + 1) * trucks) > most_arcs:
        raise InputError(
            f"This day is too large for the paper's model (milp): {count(orders, 'order')} and "
            f"{count(trucks, 'truck')} make {arcs:,} arcs, and the limit is {most_arcs:,}. "
            "Use exact, or lns with a bound (--bound): both say how near the best their plan is."
        )


def prove_with_arcs(ledger: Ledger) -> None:
    # Imported here, so that only the solver process loads PuLP and HiGHS.
    from dockplan.exact.paper_milp.model import ArcModel
    from dockplan.exact.solver.highs import solve_model

    def on_progress(nodes: int, bound: float) -> None:
        ledger.count(nodes)
        ledger.prove(bound)

    arcs = ArcModel(ledger.instance)
    while not ledger.closed:
        answer = solve_model(
            arcs.model,
            precision=ledger.precision,
            start=arcs.start_from(ledger.plan) if ledger.plan and ledger.plan.routes else None,
            on_solution=lambda values: ledger.offer(arcs.plan(values)),
            on_progress=on_progress,
        )
        if answer.values is None:
            ledger.prove(answer.bound)
            return
        ledger.offer(arcs.plan(answer.values))
        ledger.prove(answer.bound)
        if answer.doubt > ledger.precision:
            return
        arcs.forbid(answer.values)


def _run(job: Job, parameters: NoParameters) -> Outcome:
    refuse_large_day(job.instance, MOST_ARCS)
    return follow(job, prove_with_arcs)


METHOD = Method(
    title="MILP (the paper's model)",
    summary="The paper's arc model in HiGHS. Proves the best plan for days of about 10 orders.",
    parameters=NoParameters,
    run=_run,
    default_limits=lambda instance: Limits(seconds=DEFAULT_SECONDS),
)


def write_model(instance: Instance, path: PathLike) -> None:
    """The name's ending chooses the format. The objective is to minimise minus the profit."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise InputError("the name of a model file must end in .lp or .mps", path)
    require_valid(instance)
    refuse_site_rules(instance, "The paper's model")
    if not instance.orders or not instance.trucks:
        raise InputError("A day without orders or without trucks has no model.")
    refuse_large_day(instance, MOST_ARCS_IN_A_FILE)

    # PuLP is slow to import, and most runs never need it.
    from dockplan.exact.paper_milp.model import ArcModel

    problem = ArcModel(instance).model.problem
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "model" + suffix)
        (problem.writeLP if suffix == ".lp" else problem.writeMPS)(str(draft))
        write_atomically(path, draft.read_bytes())
