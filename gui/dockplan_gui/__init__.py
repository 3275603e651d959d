"""The Dockplan window."""

__all__: list[str] = []
