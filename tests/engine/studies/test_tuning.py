import math
import random
from dataclasses import dataclass
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dockplan.model.errors import InputError
from dockplan.search.parameters import parameter
from dockplan.studies import factors, runner
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan.studies.runner import StudyWatch
from dockplan.studies.surface import central_composite, fit_quadratic, permutation_test
from dockplan.studies.tuning import TuningSettings, run_tuning
from dockplan.studies.tuning_report import describe_fit, describe_gain

DAYS = {"d": generate(GeneratorSettings(3))}


@dataclass(frozen=True)
class Knobs:
    size: int = parameter(10, "Size", "", low=1, high=99, tuning_range=(10, 51))
    rate: float = parameter(0.9, "Rate", "", low=0, high=1, tuning_range=(0.1, 0.9))
    heat: float = parameter(1.0, "Heat", "", low=0.1, high=1e5, tuning_range=(1, 10_000))


def hill(knobs, seed):
    size, rate, heat = knobs.size - 37, knobs.rate - 0.3, math.log10(knobs.heat) - 3
    return 5000 - size**2 - 900 * rate**2 - 40 * heat**2 + 20 * size * rate


@pytest.fixture
def tune(monkeypatch):
    """Tunes a method whose profit is a given function of its parameters and seed."""

    def run(profit, ranges=None, **watch):
        def solve(instance, method, limits, seed, observer, *, parameters, **_):
            return SimpleNamespace(profit=profit(Knobs(**parameters), seed), seconds=1)

        monkeypatch.setattr(runner, "solve", solve)
        monkeypatch.setattr(factors, "method_named", lambda _: SimpleNamespace(parameters=Knobs))
        return run_tuning(TuningSettings(DAYS, "lns", ranges), StudyWatch(**watch))

    return run


@pytest.mark.parametrize("count", range(1, 7))
def test_the_fit_recovers_the_optimum_of_a_known_quadratic(count):
    chance = np.random.default_rng(count)
    top, mix = chance.uniform(-0.8, 0.8, count), chance.normal(size=(count, count))
    points = central_composite(count)
    offsets = points - top
    surface = fit_quadratic(points, 7 - np.sum((offsets @ mix) ** 2 + offsets**2, axis=1))
    assert surface.highest() == pytest.approx(top)
    assert (surface.at(top), surface.r2, surface.predicted_r2) == pytest.approx((7, 1, 1))


@given(st.integers(0, 10**6))
def test_no_point_of_a_grid_beats_the_highest_of_any_surface(seed):
    points = central_composite(3)
    surface = fit_quadratic(points, np.random.default_rng(seed).normal(size=len(points)))
    grid = np.array(list(product(np.linspace(-1, 1, 11), repeat=3)))
    assert np.abs(surface.highest()).max() <= 1
    assert surface.at(surface.highest()) >= surface.at(grid).max() - 1e-8


def test_predicted_r2_equals_leaving_each_point_out():
    points = central_composite(2)
    scores = points[:, 0] + np.random.default_rng(0).normal(0, 0.2, len(points))
    misses = [
        scores[i] - fit_quadratic(np.delete(points, i, 0), np.delete(scores, i)).at(points[i])
        for i in range(len(points))
    ]
    expected = 1 - np.sum(np.square(misses)) / np.sum((scores - scores.mean()) ** 2)
    assert fit_quadratic(points, scores).predicted_r2 == pytest.approx(expected)


@pytest.mark.parametrize(
    ("gains", "chance"), [([1, 2, 3], 1 / 8), ([-1, 2, 3], 2 / 8), ([0] * 12, 1), ([1] * 40, 1e-4)]
)
def test_the_chance_of_luck_by_hand(gains, chance):
    assert permutation_test(np.array(gains, dtype=float)) == pytest.approx(chance)


def test_a_whole_tuning_finds_the_hill_and_confirms_it_on_fresh_seeds(tune):
    tuning = tune(hill)
    assert tuning.fit.best == {"size": 37, "rate": pytest.approx(0.3), "heat": pytest.approx(1000)}
    assert tuning.confirmation.real and describe_gain(tuning).startswith("A real gain")
    assert "predicts well" in describe_fit(tuning)
    seeds = {
        stage: {run.seed for run in tuning.runs if run.stage == stage}
        for stage in ("design", "tuned", "defaults")
    }
    assert seeds["tuned"] == seeds["defaults"] and seeds["design"].isdisjoint(seeds["tuned"])


def test_the_best_setting_stays_within_the_ranges(tune):
    assert tune(hill, {"size": (10, 20)}).fit.best == {"size": 20}


def test_noise_is_no_real_gain(tune):
    tuning = tune(lambda knobs, seed: random.Random(f"{knobs}{seed}").gauss(1000, 10))
    assert "predicts poorly" in describe_fit(tuning)
    assert describe_gain(tuning).startswith("No real gain")


def test_a_flat_surface_is_called_flat(tune):
    tuning = tune(lambda *_: 0.0)
    assert "same profit" in describe_fit(tuning) and not tuning.confirmation.real


def test_a_stop_keeps_the_runs_and_claims_nothing(tune):
    done = [0]
    tuning = tune(hill, stop=lambda: done[-1] >= 5, report=lambda p: done.append(p.done), threads=1)
    assert len(tuning.runs) == 5
    assert tuning.fit.best == max(tuning.runs, key=lambda run: run.profit).setting
    assert "not been confirmed" in describe_gain(tuning)


def test_the_fit_is_judged_only_when_the_whole_design_has_run(tune):
    seen = []
    tuning = tune(hill, report=lambda progress: seen.append(progress.findings), threads=1)
    design = sum(run.stage == "design" for run in tuning.runs)
    assert any(early.fit.surface and len(early.runs) < design for early in seen)
    assert all(("predicts" in describe_fit(each)) == (len(each.runs) >= design) for each in seen)


@pytest.mark.parametrize(
    "ranges", [{}, {"sise": (1, 9)}, {"size": (1, 2)}, {"rate": (0, 2)}, {"rate": (0.9, 0.1)}]
)
def test_bad_ranges_are_refused(tune, ranges):
    with pytest.raises(InputError):
        tune(hill, ranges)
