"""What leaves the window: the printed sheets, the map as a picture, and the plan as tables."""
