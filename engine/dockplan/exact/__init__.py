"""The methods that prove: two MILPs and the bound."""

__all__: list[str] = []
