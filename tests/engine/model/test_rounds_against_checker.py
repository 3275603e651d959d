"""`evaluate` against the independent checker, on random days with rounds and yards."""

import json
import math
import random
import runpy
from collections import Counter
from dataclasses import replace

import pytest

from dockplan import Plan, evaluate
from dockplan.files.json_instance import instance_bytes
from dockplan.files.json_plan import plan_document
from dockplan.model.plan.routes import STEPS
from dockplan.search.timetable import Timekeeper
from support.days import SHARED, needs_shared, rough_rounds_day, tiny_rounds_day
from support.random_plans import random_rounds

# How the checker words each broken rule.
WORDS = {
    "capacity": "its capacity", "weight": "max_weight", "volume": "max_volume",
    "equipment": " lacks ", "pin": "pinned", "shift": "too late at", "rounds": " rounds",
    "duty": "max_duty", "driving": "max_driving", "timing": " cannot ", "doors": "at once",
    "others": "collected", "budget": "budget", "required": "required", "excluded": "excluded",
    "break": " break", "window": "min late", "circle": "for ever", "road": "no road",
}  # fmt: skip


def with_some_times(day, plan, rng):
    """States the times that the plan has, some of them wrong, and the breaks that are due."""
    days, routes = evaluate(day, plan).truck_by_id, []

    def stated(time):
        shift = rng.choice([0] * 8 + [-7, 7, 30])
        return (
            None if time is None or math.isinf(time) or rng.random() < 0.4 else max(0, time + shift)
        )

    for number, route in plan.numbered_routes():
        own, truck = days[route.truck].rounds[number - 1], day.truck_by_id[route.truck]
        start, leave = (tour and tour.departure for tour in (own.pickup, own.delivery))
        times = start, *(work and work.start for work in (own.unloading, own.loading)), leave
        drives = [s for tour in own.tours for s in tour.steps if s.kind == "drive" and s.end < 1e9]
        rests = [rng.uniform(s.start, s.end) for s in drives if truck.break_after_minutes]
        breaks = tuple(time for time in rests if rng.random() < 0.7)
        routes.append(
            replace(route, breaks=breaks, **dict(zip(STEPS, map(stated, times), strict=True)))
        )
    return Plan(tuple(routes))


def compare(seeds):
    """Counts the verdicts, having asserted that the two agree on each."""
    check, verdicts = runpy.run_path(str(SHARED / "tools" / "check_plan.py"))["check"], Counter()
    for seed in seeds:
        rng = random.Random(seed)
        day = (tiny_rounds_day if seed % 3 else rough_rounds_day)(seed, rng.randint(2, 4), 2)
        document = json.loads(instance_bytes(day))
        for _ in range(3):
            bare = random_rounds(day, rng)
            for plan in (bare, with_some_times(day, bare, rng), Timekeeper(day).timed(bare)):
                profit, faults = check(document, plan_document(plan, 3))
                evaluation = evaluate(day, plan)
                ours = {v.rule.replace("closed", "window") for v in evaluation.violations}
                theirs = {rule for rule, words in WORDS.items() if words in " ".join(faults)}
                # Past a circle or a missing road there are no times to compare.
                if fatal := {"circle"} & (ours | theirs) or {"road"} & (ours | theirs):
                    assert fatal <= ours & theirs, seed
                else:
                    assert (ours, evaluation.profit) == (theirs, pytest.approx(profit)), seed
                assert evaluation.feasible == (not faults), seed
                most = max(len(each.rounds) for each in evaluation.trucks)
                verdicts.update(["plans", *(ours or ["kept", f"kept with {most} rounds"])])
    return verdicts


@needs_shared
def test_evaluate_finds_the_same_broken_rules_and_the_same_profit():
    assert {*WORDS, "kept with 2 rounds"} <= set(compare(range(120)))
