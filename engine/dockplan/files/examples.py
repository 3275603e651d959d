"""The days that ship with Dockplan, and how a command or the window names one."""

from pathlib import Path

from dockplan.model.errors import InputError
from dockplan_resources import FOLDER

_PREFIX = "example:"


def example_paths() -> dict[str, Path]:
    return {path.stem: path for path in sorted((FOLDER / "examples").glob("*.dockplan"))}


def example_path(name: str) -> Path:
    if name not in (examples := example_paths()):
        raise InputError(f'There is no example "{name}". They are {", ".join(examples)}.')
    return examples[name]


def example_named(file: str | Path) -> str | None:
    """The name in "example:towns", unless a file is really called that."""
    is_example = str(file).startswith(_PREFIX) and not Path(file).exists()
    return str(file).removeprefix(_PREFIX) if is_example else None
