"""A day, a plan and the rules between them: frozen dataclasses and plain functions."""
