"""Gives a plan's hand-overs as a graph.

It is slow to load, so the window imports it when it is first needed.
"""

from dockplan.insight.transfers import transfer_graph, transfer_rows
