"""The one door into the engine, and the list of methods behind it."""

__all__: list[str] = []
