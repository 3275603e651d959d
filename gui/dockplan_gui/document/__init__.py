"""The open day: its state, its undo history and its selection."""

from dockplan_gui.document.document import Document
from dockplan_gui.document.state import Selected, blank_day

__all__ = ["Document", "Selected", "blank_day"]
