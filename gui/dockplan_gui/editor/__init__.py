"""The tables and forms in which a day is edited."""
