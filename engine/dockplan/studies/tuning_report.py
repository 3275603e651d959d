"""A tuning in words, in tables and as a settings file."""

from pathlib import Path

import numpy as np

from dockplan.files.tuned import TunedSettings, write_tuned
from dockplan.model.errors import NoPlanError
from dockplan.model.wording import count
from dockplan.studies.table import StudyColumn, StudyTable
from dockplan.studies.tuning import Tuning

GOOD_PREDICTION = 0.5


def describe_fit(tuning: Tuning) -> str:
    fit = tuning.fit
    if fit.best is None:
        return f"No run found a plan. {tuning.runs[0].failure}" if tuning.runs else ""
    # An early fit has hardly more points than terms, and its figures swing from run to run.
    if left := tuning.design_runs_left:
        return (
            f"With {count(left, 'run')} of the design not made, the fit cannot be judged, "
            "and its best setting is only a guess."
        )
    if len(fit.scores) > 1 and np.ptp(fit.scores) < 1e-9:
        return "Every setting gave the same profit: try larger days or less time."
    if fit.surface is None:
        return "There are too few runs for a fit, so this is the best setting that was tried."
    surface = fit.surface
    trusted = surface.predicted_r2 >= GOOD_PREDICTION
    verdict = "predicts well" if trusted else "predicts poorly, so its best setting is uncertain"
    return (
        f"The fit {verdict} (R² {surface.r2:.2f}, adjusted {surface.adjusted_r2:.2f}, "
        f"predicted {surface.predicted_r2:.2f})."
    )


def describe_gain(tuning: Tuning) -> str:
    check = tuning.confirmation
    if check is None:
        return "It has not been confirmed against the defaults." if tuning.fit.best else ""
    odds = "p < 0.001" if check.p_value < 0.001 else f"p = {check.p_value:.3f}"
    figures = (
        f"in {len(check.gains)} pairs of runs on fresh seeds the tuned setting earned "
        f"{abs(check.gain):.2f}% {'less' if check.gain < 0 else 'more'} than the defaults ({odds})"
    )
    if check.real:
        return f"A real gain: {figures}."
    return f"No real gain: {figures}. Keep the defaults."


def setting_table(tuning: Tuning) -> StudyTable:
    titles = ("Parameter", "From", "To", "Default", "Best")
    columns = tuple(StudyColumn(title.lower(), title) for title in titles)
    best = tuning.fit.best or {}
    rows = (
        (f.spec.label, f.low, f.high, f.spec.default, best.get(f.spec.name)) for f in tuning.factors
    )
    return StudyTable(columns, tuple(rows))


def run_table(tuning: Tuning) -> StudyTable:
    specs = [factor.spec for factor in tuning.factors]
    keys = ("stage", "day", "seed", *(spec.name for spec in specs), "profit", "score_percent")
    rows = []
    for run in sorted(tuning.runs, key=lambda run: (run.seed, run.day, run.stage)):
        setting = (run.setting.get(spec.name, spec.default) for spec in specs)
        rows.append((run.stage, run.day, run.seed, *setting, run.profit, tuning.score(run)))
    return StudyTable(tuple(StudyColumn(key, key) for key in keys), tuple(rows))


def tuned_settings(tuning: Tuning) -> TunedSettings:
    if tuning.fit.best is None:
        raise NoPlanError(describe_fit(tuning) or "No run finished, so there is nothing to save.")
    return TunedSettings(tuning.settings.method, tuning.fit.best)


def write_tuning(path: Path, tuning: Tuning) -> None:
    """Save the best setting, with the verdict on it and every finished run."""
    surface, check, runs = tuning.fit.surface, tuning.confirmation, run_table(tuning)
    keys = [column.key for column in runs.columns]
    study = {
        "summary": f"{describe_fit(tuning)} {describe_gain(tuning)}",
        "complete": tuning.complete,
        "seconds": tuning.settings.limits.seconds,
        "iterations": tuning.settings.limits.iterations,
        "ranges": {factor.spec.name: [factor.low, factor.high] for factor in tuning.factors},
        "fit": surface
        and {name: getattr(surface, name) for name in ("r2", "adjusted_r2", "predicted_r2")},
        "gain": check and {"percent": check.gain, "p_value": check.p_value, "real": check.real},
        "runs": [dict(zip(keys, row, strict=True)) for row in runs.rows],
    }
    write_tuned(path, tuned_settings(tuning), study)
