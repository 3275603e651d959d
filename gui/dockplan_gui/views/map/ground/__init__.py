"""What lies under the plan."""
