"""Files that ship with Dockplan: examples, icons, map outlines, help and spreadsheet words."""

from pathlib import Path

FOLDER = Path(__file__).parent
