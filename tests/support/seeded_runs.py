"""Seeded runs on small saved days, whose results `tests/fixtures/seeded/results.json` pins.

A change that only restructures the code leaves them as they are. A change to a search renews them,
with `python -m support.seeded_runs` in `tests/`, and brings a table over several seeds.
"""

import json
from dataclasses import asdict, dataclass, replace

import dockplan
from dockplan import Incident, Limits
from support.days import FIXTURES

FOLDER = FIXTURES / "seeded"
RESULTS = FOLDER / "results.json"
PAPER_METHODS = {"ga-mvns": 8, "ga": 30, "vns": 30, "sa": 400, "abc": 20, "kmeans": 10}


@dataclass(frozen=True)
class Run:
    """With `then`, the plan is made again: from a start, with a lock, or on its day."""

    day: str
    method: str = "lns"
    iterations: int | None = 3000
    threads: int = 1
    then: str = ""

    def __str__(self):
        return " ".join(filter(None, [self.day, self.method, f"x{self.threads}", self.then]))


RUNS = [
    *(Run("paper", method, iterations) for method, iterations in PAPER_METHODS.items()),
    *(Run("roads", method, iterations) for method, iterations in PAPER_METHODS.items()),
    Run("tiny", "milp", None),
    Run("tiny", "exact", None),
    Run("paper", threads=2, iterations=40_000),
    *(Run(day) for day in ("paper", "roads", "mixed-fleet", "full-fleet", "day-rate", "stock")),
    *(Run(day) for day in ("long-tours", "doors", "hours", "every-rule", "every-rule-small")),
    *(Run(day) for day in ("rounds", "rounds-every-rule")),
    Run("rounds", then="lock"),
    Run("mixed-fleet", then="improve"),
    Run("mixed-fleet", then="lock"),
    *(Run(day, then="hold-up") for day in ("paper", "hours", "every-rule")),
    *(Run(day, then="breakdown") for day in ("paper", "doors", "every-rule")),
]


def result_of(run):
    """The routes with their times, the profit, and the reasons for what is left out."""
    day = dockplan.load(FOLDER / f"{run.day}.dockplan")
    settings = {"limits": Limits(iterations=run.iterations), "seed": 1, "threads": run.threads}
    if run.then:
        early = replace(day, orders=day.orders[:-3])
        result = _planned_again(run.then, day, dockplan.solve(early, **settings), settings)
    else:
        result = dockplan.solve(day, run.method, **settings)
    found = {
        "profit": round(result.profit, 6),
        # `Route.__eq__` ignores times, so they are compared as plain data.
        "routes": [asdict(route) for route in result.plan.routes],
        "broken": [violation.rule for violation in result.evaluation.violations],
        "unserved": {u.order: u.reason for u in dockplan.explain_unserved(day, result.plan)},
    }
    if run.iterations is None:
        # A solver may prove another plan of the same profit.
        return {"profit": found["profit"], "status": result.status}
    return json.loads(json.dumps(found))


def _planned_again(how, day, first, settings):
    plan, busiest = first.plan, max(first.plan.routes, key=lambda route: len(route.deliveries))
    if how == "improve":
        return dockplan.replan(day, plan, fewest_changes=True, **settings)
    if how == "lock":
        routes = (replace(r, locked=("delivery",)) if r is busiest else r for r in plan.routes)
        return dockplan.replan(day, replace(plan, routes=tuple(routes)), **settings)
    if how == "hold-up":
        now = busiest.leave + 1
        return dockplan.replan(day, plan, now, [Incident(busiest.truck, now, 150)], **settings)
    now = (busiest.start or busiest.load) + 20
    return dockplan.replan(day, plan, now, [Incident(busiest.truck, now)], **settings)


if __name__ == "__main__":
    lines = (f"{json.dumps(str(run))}: {json.dumps(result_of(run))}" for run in RUNS)
    RESULTS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
