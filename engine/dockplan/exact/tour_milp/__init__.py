"""Closes the last gap: a MILP over every tour that a better plan could use."""
