"""The Dockplan window."""
