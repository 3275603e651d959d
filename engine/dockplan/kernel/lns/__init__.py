"""The default search: ruin and recreate under annealing, with broken rules at a price."""

__all__: list[str] = []
