"""Who hands what to whom at the dock."""

from dockplan_gui.views.transfers.view import TransfersView

__all__ = ["TransfersView"]
