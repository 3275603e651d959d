"""The methods by name. Each module has a `METHOD`, and is imported when first asked for."""

from importlib import import_module
from typing import Any

from dockplan.model.day.instance import Instance
from dockplan.model.day.site_rules import refuse_site_rules
from dockplan.model.errors import InputError
from dockplan.search.job import Method

DEFAULT_METHOD = "lns"

_MODULES = {
    "lns": "dockplan.search.lns.method",
    "ga-mvns": "dockplan.search.paper.ga_mvns",
    "ga": "dockplan.search.paper.ga",
    "vns": "dockplan.search.paper.vns",
    "sa": "dockplan.search.paper.sa",
    "abc": "dockplan.search.paper.bee_colony",
    "kmeans": "dockplan.search.paper.kmeans",
    "milp": "dockplan.exact.paper_milp.method",
    "exact": "dockplan.exact.method",
}
METHODS = tuple(_MODULES)


def method_named(name: str) -> Method[Any]:
    if name not in _MODULES:
        raise InputError(f'There is no method "{name}". The methods are {", ".join(METHODS)}.')
    method: Method[Any] = import_module(_MODULES[name]).METHOD
    return method


def require_fit(method: str, instance: Instance, source: object = "") -> None:
    if not method_named(method).keeps_site_rules:
        refuse_site_rules(instance, f"{method} solves the paper's problem, and", source)
