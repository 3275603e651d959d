"""The methods of Baniamerian, Bashiri and Tavakkoli-Moghaddam; docs/methods.md is the map.

Each module's .pxd declares which methods are C functions that run without the GIL.
"""

__all__: list[str] = []
