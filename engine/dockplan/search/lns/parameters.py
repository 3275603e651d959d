"""The settings of the default search. None depends on the units of the day."""

from dataclasses import dataclass

from dockplan.search.parameters import parameter


@dataclass(frozen=True)
class LnsParameters:
    removed: float = parameter(
        5.5,
        "Stops removed",
        "How many stops an iteration takes out, on average; more where tours are long.",
        low=2,
        high=100,
        tuning_range=(3, 12),
    )
    hot: float = parameter(
        0.25,
        "First temperature",
        "As a share of what a typical stop costs to drive to.",
        low=0.0001,
        high=100,
        tuning_range=(0.1, 0.8),
    )
    cold: float = parameter(
        0.008,
        "Last temperature",
        "As a share of what a typical stop costs to drive to.",
        low=0.0001,
        high=100,
        tuning_range=(0.002, 0.03),
    )
    blink: float = parameter(
        0.01,
        "Blink rate",
        "The chance that an insertion overlooks a position.",
        low=0,
        high=0.9,
    )
