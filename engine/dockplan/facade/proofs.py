"""Proves a bound on profit, and writes a day's MILP.

It is slow to load, so the window imports it when it is first needed.
"""

from dockplan.exact.paper_milp.method import write_model
from dockplan.exact.proof import prove_bound
