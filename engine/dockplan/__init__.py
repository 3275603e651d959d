"""Dockplan plans a day at a cross-dock for the most profit.

The names in `__all__` are the public API, which later releases keep. All else may change.
"""

from dockplan.api import example, generate, load, prove, save, save_plan, with_map
from dockplan.files.json_plan import read_plan as load_plan
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.day.roads import Roads
from dockplan.model.day.validation import validate
from dockplan.model.errors import DockplanError, InputError, NoPlanError
from dockplan.model.plan.routes import Incident, Plan, Route, Unserved
from dockplan.model.plan.schedule import Evaluation
from dockplan.reasons.unserved import explain_unserved
from dockplan.search.job import Limits, Progress
from dockplan.solving.registry import METHODS
from dockplan.solving.result import Result
from dockplan.solving.solve import replan, solve
from dockplan.version import VERSION

__version__ = VERSION

__all__ = [
    "METHODS",
    "Dock",
    "DockplanError",
    "Evaluation",
    "Incident",
    "InputError",
    "Instance",
    "Limits",
    "NoPlanError",
    "Order",
    "Place",
    "Plan",
    "Progress",
    "Result",
    "Roads",
    "Route",
    "Stop",
    "Truck",
    "Unserved",
    "evaluate",
    "example",
    "explain_unserved",
    "generate",
    "load",
    "load_plan",
    "prove",
    "replan",
    "save",
    "save_plan",
    "solve",
    "validate",
    "with_map",
]
