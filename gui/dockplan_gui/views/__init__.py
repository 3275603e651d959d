"""The views of a day and its plan."""
