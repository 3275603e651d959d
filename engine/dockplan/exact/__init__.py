"""The methods that prove: two MILPs and the bound."""
