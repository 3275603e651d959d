"""Runs a method on a day, and describes the methods and their parameters."""

from dockplan.exact.solver.child_process import serve_if_solver_process
from dockplan.search.job import Job, Limits, Progress
from dockplan.search.parameters import ParameterSpec, build_parameters, specs_of
from dockplan.search.timetable import Timekeeper, is_timed
from dockplan.solving.registry import DEFAULT_METHOD, METHODS, method_named
from dockplan.solving.result import Result, describe_gap, is_proven, why_no_bound
from dockplan.solving.solve import available_cores, replan, solve
