"""Spreadsheets: order lists, whole days as workbooks, road tables, and exported plans."""
