"""Tunes the three methods of the paper's Table 5, and writes the result into docs/methods.md.

python benchmarks/table_5.py BENCH
"""

import argparse
from pathlib import Path

from pages import hardware, markdown_table, replace_section

from dockplan.files.days import read_day
from dockplan.model.wording import listing, number
from dockplan.search.job import Limits
from dockplan.studies.runner import StudyWatch
from dockplan.studies.tuning import TuningSettings, run_tuning
from dockplan.studies.tuning_report import describe_fit, describe_gain

DAYS = ("paper-030a", "paper-050b")
LIMITS = Limits(seconds=0.4)
NOT_IN_TABLE_5 = ("local_tries", "switch_rate")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path)
    folder = parser.parse_args().bench / "paper"
    days = {name: read_day(folder / f"{name}.json").instance for name in DAYS}
    rows, verdicts = [], []
    for method in ("ga-mvns", "sa", "abc"):
        tuning = run_tuning(TuningSettings(days, method, limits=LIMITS), StudyWatch(threads=2))
        assert tuning.fit.best
        for factor in tuning.factors:
            name, tried = factor.spec.name, f"{number(factor.low)} to {number(factor.high)}"
            paper = "" if name in NOT_IN_TABLE_5 else number(factor.spec.default)
            rows.append(
                (f"`{method}`", f"`{name}`", tried, paper, number(tuning.fit.best[name], 2))
            )
        verdicts.append(f"- `{method}`: {describe_fit(tuning)} {describe_gain(tuning)}")
    table = markdown_table(("Method", "Parameter", "Range", "Table 5", "Tuned"), rows)
    setup = (
        f"`python benchmarks/table_5.py BENCH`: {listing(DAYS)}, {LIMITS.seconds} s a run, "
        f"on {hardware()}."
    )
    text = "\n\n".join([table, "\n".join(verdicts), setup])
    replace_section("methods.md", "table-5", text)
    print(text)


if __name__ == "__main__":
    main()
