"""The dockplan command."""
