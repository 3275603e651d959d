"""The plan as a Gantt chart."""

from dockplan_gui.views.timeline.view import TimelineView

__all__ = ["TimelineView"]
