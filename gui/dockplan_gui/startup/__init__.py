"""What the process needs around the window: a display, a crash log and calm timing."""
