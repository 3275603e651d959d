"""A method's settings, described once for the command line, the forms and tuning."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from dockplan.model.day.validation import did_you_mean
from dockplan.model.errors import InputError, Problem

Number = TypeVar("Number", int, float)
Settings = TypeVar("Settings")


@dataclass(frozen=True)
class ParameterSpec:
    """One setting. `tuning_range` is where tuning looks; None keeps it out of tuning."""

    name: str
    label: str
    help: str
    default: float
    low: float
    high: float
    tuning_range: tuple[float, float] | None

    @property
    def whole(self) -> bool:
        return isinstance(self.default, int)


@dataclass(frozen=True)
class NoParameters:
    """For a method that has nothing to set."""


def parameter(
    default: Number,
    label: str,
    help: str,
    *,
    low: float,
    high: float,
    tuning_range: tuple[float, float] | None = None,
) -> Number:
    """Declare a field of a method's parameter dataclass. An int default makes it whole."""
    spec = {"label": label, "help": help, "low": low, "high": high, "tuning_range": tuning_range}
    return dataclasses.field(default=default, metadata=spec)


def specs_of(parameters: Any) -> list[ParameterSpec]:
    """List a parameter dataclass's settings as its signature does: the keyword-only last."""
    fields: list[Any] = sorted(dataclasses.fields(parameters), key=lambda f: f.kw_only is True)
    return [ParameterSpec(field.name, default=field.default, **field.metadata) for field in fields]


def build_parameters(parameters: type[Settings], values: Mapping[str, float]) -> Settings:
    """The defaults with `values` put over them, each checked against its range."""
    specs = {spec.name: spec for spec in specs_of(parameters)}
    problems = []
    for name, value in values.items():
        if (spec := specs.get(name)) is None:
            hint = did_you_mean(name, specs) or f"; it has {', '.join(specs) or 'none'}"
            problems.append(Problem(f"this method has no such parameter{hint}", field=name))
        elif not spec.low <= value <= spec.high or (spec.whole and value != int(value)):
            kind = "a whole number" if spec.whole else "a number"
            message = f"must be {kind} from {spec.low:g} to {spec.high:g} (it is {value:g})"
            problems.append(Problem(message, field=name))
    if problems:
        raise InputError(problems)
    typed = {name: int(v) if specs[name].whole else float(v) for name, v in values.items()}
    return parameters(**typed)
