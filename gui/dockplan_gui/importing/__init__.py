"""Bringing spreadsheets in: order lists, road tables, and the workbook to fill in."""
