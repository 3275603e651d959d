"""The solution that one search works on: its tours, its orders, their times, and the way back."""
