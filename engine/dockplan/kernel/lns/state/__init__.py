"""The plan that a search works on: its tours, their times and costs, and the way back."""
