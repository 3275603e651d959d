"""Records a search, and describes it move by move.

It is slow to load, so the window imports it when it is first needed.
"""

from dockplan.search.trace.history import Event, History, Tally
from dockplan.search.trace.loops import LOOPS, Line, Loop
from dockplan.search.trace.move import ScoredPlan, StringPair, TracedMove
from dockplan.search.trace.opening import open_history
