"""The paper's model as an LP or MPS file, for other solvers."""

import tempfile
from pathlib import Path

from dockplan.exact.arc_method import refuse_large_day
from dockplan.files.atomic import PathLike, write_atomically
from dockplan.model.errors import InputError
from dockplan.model.instance import Instance
from dockplan.model.validation import require_valid

MOST_ARCS_IN_A_FILE = 600_000


def write_model(instance: Instance, path: PathLike) -> None:
    """The name's ending chooses the format. The objective is to minimise minus the profit."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise InputError("the name of a model file must end in .lp or .mps", path)
    require_valid(instance)
    if not instance.orders or not instance.trucks:
        raise InputError("A day without orders or without trucks has no model.")
    refuse_large_day(instance, MOST_ARCS_IN_A_FILE)

    # PuLP is slow to import, and most runs never need it.
    from dockplan.exact.arc_model import ArcModel

    problem = ArcModel(instance).model.problem
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "model" + suffix)
        (problem.writeLP if suffix == ".lp" else problem.writeMPS)(str(draft))
        write_atomically(path, draft.read_bytes())
