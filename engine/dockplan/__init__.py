"""Dockplan plans a day at a cross-dock for the most profit."""
