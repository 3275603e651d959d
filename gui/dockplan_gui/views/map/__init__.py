"""The map: a canvas for any plan, the view of the open day, and pictures for reports."""
