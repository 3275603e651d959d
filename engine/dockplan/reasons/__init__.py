"""Why an order is left out, or a day has no plan. What is not proven is said as "not found"."""
