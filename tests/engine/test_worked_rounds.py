"""The manual's day with two rounds has the figures that its page gives."""

import re
from dataclasses import replace
from pathlib import Path

import dockplan
from dockplan.insight.edits import PlanEditor, StopMove
from dockplan.model.wording import clock
from support.rounds_brute_force import best_rounds_plan, best_rounds_profit
from support.wording import says

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "rounds.md").read_text(encoding="utf-8")
DAY = dockplan.load(DOCS / "two-rounds.dockplan")


def test_the_page_has_the_best_plan_and_its_times():
    profit, plan = best_rounds_plan(DAY)
    [van] = dockplan.evaluate(DAY, plan).trucks
    work = [(s.round, s.start, s.place) for s in van.steps if s.kind in ("load", "serve")]
    rows = [(1, van.start, van.tours[0].origin), *work, (2, van.end, van.tours[-1].destination)]
    table = re.findall(r"^\| (\d) \| (\d\d:\d\d) \| (\w+)", PAGE, re.MULTILINE)
    assert table == [(str(number), clock(time), place) for number, time, place in rows]
    once = best_rounds_profit(replace(DAY, trucks=(replace(DAY.trucks[0], max_rounds=1),)))
    assert f"{van.km:.0f} km and earns {profit:.0f}. With one round it earns {once:.0f} " in PAGE


def test_the_move_that_the_page_tries_overloads_the_van():
    plan = best_rounds_plan(DAY)[1]
    editor = PlanEditor(DAY, plan, dockplan.evaluate(DAY, plan))
    preview = editor.preview(StopMove("D", "delivery", "Van", round=1))
    assert says(preview.broken[0].message, "carries 13", "holds 10") and "carry 13" in PAGE
