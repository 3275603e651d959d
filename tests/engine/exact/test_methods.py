"""`milp`, `exact`, the bound and the model file, through the doors that users have."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from dockplan.cli.main import main
from dockplan.exact.proof import prove_bound
from dockplan.exact.solver.best_so_far import margin_bound
from dockplan.files.json_instance import write_instance
from dockplan.model.day.instance import Order, Stop
from dockplan.model.errors import DockplanError, InputError, NoPlanError
from dockplan.search.job import Job, Limits
from dockplan.solving.solve import solve, with_bound
from dockplan.studies.generator import GeneratorSettings, generate
from support.brute_force import best_profit
from support.days import line_day, random_tiny_day

TINY = random_tiny_day(3, orders=4, trucks=2)


def generated(orders):
    return generate(GeneratorSettings(orders=orders, seed=1))


@pytest.mark.parametrize("method", ["milp", "exact"])
def test_a_tiny_day_is_proven_from_a_worker_thread(method):
    seen = []
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(solve, TINY, method, observer=seen.append, threads=1).result()
    assert result.status == "optimal"
    assert 0 < result.profit == pytest.approx(best_profit(TINY))
    bounds = [progress.bound for progress in seen if progress.bound is not None]
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[0] > bounds[-1] == pytest.approx(result.profit)
    assert any(progress.plan and progress.plan.routes for progress in seen)


@pytest.mark.parametrize("method", ["milp", "exact"])
def test_required_orders_that_exclude_each_other_are_proven_to(method):
    orders = [
        Order(name, 1, Stop(name, 400, 410), Stop("5"), required=True) for name in ("30", "-30")
    ]
    with pytest.raises(NoPlanError, match="cannot all be served together"):
        solve(line_day(orders), method, threads=1)


def test_stop_keeps_the_incumbent_and_a_bound():
    best = [0.0]
    result = solve(
        generated(9),
        "milp",
        Limits(stop=lambda: max(best) > 0),
        observer=lambda progress: best.append(progress.best),
    )
    assert result.status == "feasible"
    assert 0 < result.profit == max(best) < result.bound


def test_a_start_does_not_pass_for_the_optimum():
    orders = [Order(f"O{i}", 1, Stop(str(i)), Stop(str(-i)), sell_price=50) for i in (1, 2, 3)]
    start = solve(line_day(orders[:1]), "lns", Limits(iterations=10), threads=1).plan
    result = solve(line_day(orders), "milp", start=start)
    assert (result.status, result.profit) == ("optimal", pytest.approx(150 - 12))


def test_without_a_solver_process_the_plan_survives(monkeypatch):
    monkeypatch.setattr("sys.executable", "no-such-python")
    result = solve(TINY, "exact", Limits(iterations=100), threads=1)
    assert result.profit > 0
    assert result.bound == prove_bound(Job(TINY, Limits())) == margin_bound(TINY)
    with pytest.raises(DockplanError, match="could not be started"):
        solve(TINY, "milp")


def test_a_large_day_is_refused_with_advice():
    with pytest.raises(InputError, match=r"too large.*200 orders.*Use exact"):
        solve(generated(200), "milp")


def test_the_bound_tightens_with_more_work_and_reports_no_plans():
    day = generated(40)
    result = solve(day, "lns", Limits(iterations=3000), threads=1)
    seen = []
    bounds = [
        prove_bound(Job(day, Limits(iterations=most), start=result.plan, observer=seen.append))
        for most in (0, 1, 150)
    ]
    assert margin_bound(day) == bounds[0] > bounds[1] > bounds[2] >= result.profit
    assert with_bound(result, bounds[2]).gap < 0.1
    assert all(progress.plan is None for progress in seen)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_the_exported_model_has_the_same_optimum(suffix, tmp_path):
    write_instance(tmp_path / "day.dockplan", TINY)
    output = tmp_path / f"model{suffix}"
    assert main(["model", str(tmp_path / "day.dockplan"), "-o", str(output)]) == 0
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(output))
    highs.run()
    assert -highs.getObjectiveValue() == pytest.approx(best_profit(TINY), rel=1e-4)


def test_an_unknown_model_format_is_refused(tmp_path, capsys):
    assert main(["model", "example:tiny", "-o", str(tmp_path / "model.txt")]) == 2
    assert ".lp or .mps" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
