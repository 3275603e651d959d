"""The paper's own model, with a variable for each leg of each truck."""
