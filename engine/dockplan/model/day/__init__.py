"""What a day is: its dock, places, trucks and orders, the roads between them, and its faults."""
