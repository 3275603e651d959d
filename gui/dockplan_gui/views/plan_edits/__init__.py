"""Overruling a plan: dragging stops, and the same from menus and keys."""
