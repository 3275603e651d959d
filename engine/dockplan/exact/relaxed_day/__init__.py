"""The day as the proofs see it: kinds of trucks, their networks, and tours."""
