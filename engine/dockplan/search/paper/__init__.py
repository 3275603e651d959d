"""The paper's six heuristics, and what they share: settings, decoding and the run loop."""
