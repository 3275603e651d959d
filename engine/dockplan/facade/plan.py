"""What a plan is: its routes and times, edits to it, and the reasons behind it."""

from dockplan.insight.changes import PlanChanges, changes_between, sheet_marks
from dockplan.insight.departure import departure_chain
from dockplan.insight.edits import (
    PlanEditor,
    Preview,
    StopKey,
    StopMove,
    move_into_gap,
    with_lock,
    with_pin,
    without_order,
)
from dockplan.insight.layout import lay_out
from dockplan.insight.serve_anyway import Offer, serve_anyway
from dockplan.insight.slots import slot_of
from dockplan.insight.truckloads import truckloads, with_truckloads
from dockplan.model.checking.doors import at_door, door_groups, handlings_by_door, handlings_of
from dockplan.model.checking.obstacles import carries
from dockplan.model.checking.rules import evaluate
from dockplan.model.plan.routes import Incident, Plan, Reason, RoundKey, Route, Unserved, is_same
from dockplan.model.plan.schedule import (
    Evaluation,
    HandOver,
    Round,
    Stranded,
    Tour,
    TruckDay,
    Violation,
    Visit,
)
from dockplan.model.plan.steps import OTHER_SIDE, Step, StepKind
from dockplan.model.under_way.commitments import commitments_of
from dockplan.model.under_way.incidents import why_no_replanning
from dockplan.reasons.insertions import Slot
from dockplan.reasons.unserved import describe_empty_plan, explain_unserved
