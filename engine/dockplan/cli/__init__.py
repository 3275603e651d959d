"""The dockplan command."""

__all__: list[str] = []
