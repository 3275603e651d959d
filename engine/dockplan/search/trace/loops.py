"""Each method's loop in a few lines, for showing where in it a move was made."""

from dataclasses import dataclass

from dockplan.kernel.paper.codes import Stage


@dataclass(frozen=True)
class Line:
    depth: int
    text: str
    stage: Stage | None = None


@dataclass(frozen=True)
class Loop:
    """`iteration` and `landmark` name the moves that one can jump to.

    The landmarks are the moves of `landmark_stage` or, without one, the losses that were accepted.
    """

    iteration: str
    landmark: str
    landmark_stage: Stage | None
    lines: tuple[Line, ...]
    mending: str = "What repair changed"

    def line_of(self, stage: int) -> int:
        return [line.stage for line in self.lines].index(Stage(stage))


_BREEDING = (
    Line(0, "Build the initial plans", Stage.STARTING),
    Line(0, "For each generation:"),
    Line(1, "Cross pairs of parents", Stage.CROSSING),
    Line(1, "Mutate some members", Stage.MUTATING),
)

LOOPS = {
    "ga-mvns": Loop(
        "Generation",
        "Shake",
        Stage.SHAKING,
        (
            *_BREEDING,
            Line(1, "Modified VNS on the best member:"),
            Line(2, "Shakes 1 to 4, until one improves", Stage.SHAKING),
            Line(2, "Then swaps, until one improves", Stage.DESCENDING),
        ),
    ),
    "vns": Loop(
        "Iteration",
        "Shake",
        Stage.SHAKING,
        (
            Line(0, "Build initial plans; take the best", Stage.STARTING),
            Line(0, "For each iteration, from k = 1 to 4:"),
            Line(1, "Shake the current solution with shake k", Stage.SHAKING),
            Line(1, "Search around that with swaps", Stage.DESCENDING),
            Line(1, "If fitter: move, and k = 1. Else: k + 1", Stage.DECIDING),
        ),
    ),
    "ga": Loop("Generation", "Mutation", Stage.MUTATING, _BREEDING),
    "sa": Loop(
        "Iteration",
        "Accepted loss",
        None,
        (
            Line(0, "Build the initial plans", Stage.STARTING),
            Line(0, "For each iteration:"),
            Line(1, "For each member, several times:"),
            Line(2, "Try a neighbour; accept or reject it", Stage.ANNEALING),
            Line(1, "Lower the temperature"),
        ),
    ),
    "abc": Loop(
        "Iteration",
        "Scout",
        Stage.SCOUTING,
        (
            Line(0, "Draw random food sources", Stage.STARTING),
            Line(0, "For each iteration:"),
            Line(1, "Employed bees try every source", Stage.EMPLOYING),
            Line(1, "Onlookers try the richer ones more", Stage.ONLOOKING),
            Line(1, "Scouts replace exhausted sources", Stage.SCOUTING),
        ),
    ),
    "lns": Loop(
        "Iteration",
        "Accepted loss",
        None,
        (
            Line(0, "Build a first plan", Stage.STARTING),
            Line(0, "For each cycle, from hot to cold:"),
            Line(1, "For each iteration:"),
            Line(2, "Remove, reinsert, accept or undo", Stage.ANNEALING),
            Line(1, "End by polishing the cycle's best plan"),
        ),
        "What reinsertion did",
    ),
}
