"""Solving from the window: the choice of method, the run and what it shows."""
