"""The history of a run, move by move, for stepping through it."""
