"""What a plan is: the routes that are stated, and the schedule that follows from them."""
