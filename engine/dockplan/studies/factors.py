"""The parameters that a tuning varies, and the way between their values and coded units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from dockplan.model.errors import InputError, Problem
from dockplan.search.parameters import ParameterSpec, build_parameters, specs_of
from dockplan.solving.registry import method_named

Ranges = Mapping[str, tuple[float, float]]

MOST_FACTORS = 8
# A range this many times as high as it is low is searched by ratios, as for a temperature.
RATIO_FOR_LOG_SCALE = 20


@dataclass(frozen=True)
class Factor:
    """One parameter with the range in which to look."""

    spec: ParameterSpec
    low: float
    high: float

    @property
    def logarithmic(self) -> bool:
        return self.low > 0 and self.high >= RATIO_FOR_LOG_SCALE * self.low

    def value(self, coded: float) -> float:
        share = (coded + 1) / 2
        if self.logarithmic:
            value = self.low * math.pow(self.high / self.low, share)
        else:
            value = self.low + (self.high - self.low) * share
        value = min(self.high, max(self.low, float(f"{value:.4g}")))
        return round(value) if self.spec.whole else value

    def coded(self, value: float) -> float:
        if self.logarithmic:
            return 2 * math.log(value / self.low) / math.log(self.high / self.low) - 1
        return 2 * (value - self.low) / (self.high - self.low) - 1


def usual_ranges(method: str) -> dict[str, tuple[float, float]]:
    specs = specs_of(method_named(method).parameters)
    return {spec.name: spec.tuning_range for spec in specs if spec.tuning_range}


def factors_of(method: str, ranges: Ranges | None = None) -> tuple[Factor, ...]:
    """The parameters named in `ranges`, or else all that the method offers for tuning."""
    parameters = method_named(method).parameters
    ranges = usual_ranges(method) if ranges is None else ranges
    if not ranges:
        raise InputError(f"There is no parameter of {method} to tune.")
    if len(ranges) > MOST_FACTORS:
        raise InputError(f"Tune at most {MOST_FACTORS} parameters at once, not {len(ranges)}.")
    for end in (0, 1):
        build_parameters(parameters, {name: ends[end] for name, ends in ranges.items()})
    specs = {spec.name: spec for spec in specs_of(parameters)}
    factors = tuple(Factor(specs[name], *ends) for name, ends in ranges.items())
    problems = [
        Problem(f"{f.low:g} to {f.high:g} leaves no room for three levels", field=f.spec.name)
        for f in factors
        if not f.low < f.value(0) < f.high
    ]
    if problems:
        raise InputError(problems)
    return factors
