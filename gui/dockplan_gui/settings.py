"""What the window remembers between runs, and where it keeps its own files."""

import contextlib
import json
import os
from pathlib import Path
from typing import Any, TypeVar

from platformdirs import user_data_path

from dockplan.facade.files import write_atomically

Value = TypeVar("Value")

FORMAT = "dockplan-settings"
VERSION = 1


def data_folder() -> Path:
    """Holds the settings, autosaves and log. DOCKPLAN_HOME moves it, for a portable copy."""
    if chosen := os.environ.get("DOCKPLAN_HOME"):
        return Path(chosen)
    # Where Qt would put it, but known even if Qt cannot be loaded.
    return user_data_path("Dockplan", appauthor=False)


def recall(key: str, default: Value) -> Value:
    """The remembered value, if it has the type of the default."""
    value = _read().get(key)
    return value if isinstance(value, type(default)) else default


def remember(**values: Any) -> None:
    """Keep values that JSON can hold. Settings are a convenience, so a failure goes unsaid."""
    kept = _read()
    content = {"format": FORMAT, "version": VERSION, **kept, **values}
    if content != kept:
        with contextlib.suppress(OSError):
            data_folder().mkdir(parents=True, exist_ok=True)
            write_atomically(_path(), json.dumps(content, indent=1).encode())


def _path() -> Path:
    return data_folder() / "settings.json"


def _read() -> dict[str, Any]:
    try:
        content = json.loads(_path().read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}
