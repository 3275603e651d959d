"""The workspace for stepping through a search, move by move."""
