"""Reading and writing days, plans and spreadsheets."""
