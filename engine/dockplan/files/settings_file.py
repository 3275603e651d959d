"""The small JSON files that hold settings: tuned parameters and import mappings."""

import json
from pathlib import Path
from typing import Any

from dockplan.files.atomic import read_limited, write_atomically
from dockplan.model.errors import InputError


def write_settings(path: Path, form: str, version: int, **settings: object) -> None:
    content = {"format": form, "version": version, **settings}
    write_atomically(path, (json.dumps(content, indent=1, ensure_ascii=False) + "\n").encode())


def read_settings(path: Path, form: str, refusal: str, parse_int: type = int) -> dict[str, Any]:
    """`refusal` says what a file of another format is not."""
    try:
        content = json.loads(read_limited(path), parse_int=parse_int)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not a whole JSON file ({error})", path) from None
    if not isinstance(content, dict) or content.get("format") != form:
        raise InputError(f'{refusal}: "format" should be "{form}"', path)
    return content
