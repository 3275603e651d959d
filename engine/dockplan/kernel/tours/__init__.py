"""Finding the tours that pay at given prices, for the bound and the tour MILP."""

__all__: list[str] = []
