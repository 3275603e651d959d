"""The folder `resources/` is installed under this name, which mypy cannot follow."""

from pathlib import Path

FOLDER: Path
