"""Tuned settings: a method and values for its parameters, with the study that found them."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from dockplan.files.settings_file import read_settings, write_settings
from dockplan.model.errors import InputError, Problem

FORMAT = "dockplan-tuned"
VERSION = 1


@dataclass(frozen=True)
class TunedSettings:
    """What `solve` needs of a tuning. It checks the names and ranges itself."""

    method: str
    parameters: dict[str, float]


def write_tuned(path: Path, tuned: TunedSettings, study: Mapping[str, object]) -> None:
    """`study` is a record for people; no reader depends on it."""
    write_settings(path, FORMAT, VERSION, **asdict(tuned), study=study)


def read_tuned(path: Path) -> TunedSettings:
    content = read_settings(path, FORMAT, "these are not tuned settings", parse_int=float)
    version = content.get("version")
    if isinstance(version, float) and version > VERSION:
        message = f"version {version:g} is from a newer Dockplan; this one reads version {VERSION}"
        raise InputError(message, path)
    if problems := _problems(content):
        raise InputError(problems, path)
    return TunedSettings(content["method"], content["parameters"])


def _problems(content: Mapping[str, object]) -> list[Problem]:
    problems = []
    if content.get("version") != VERSION:
        problems.append(Problem(f"must be {VERSION}", field="version"))
    if not isinstance(content.get("method"), str):
        problems.append(Problem("must be the name of a method", field="method"))
    parameters = content.get("parameters")
    if not isinstance(parameters, dict):
        return [*problems, Problem("must give a number for each name", field="parameters")]
    return problems + [
        Problem("must be a number", field=f"parameters.{name}")
        for name, value in parameters.items()
        if not isinstance(value, float) or not math.isfinite(value)
    ]
