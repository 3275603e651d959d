"""The convergence graph by move, on a log scale: most of what happens, happens early."""

import numpy as np
from PySide6.QtCore import Signal

from dockplan.facade.stepping import History
from dockplan_gui.widgets.convergence import ConvergenceGraph

_POINTS = 400
_TICKS = list(enumerate(("1", "10", "100", "1,000", "10k", "100k", "1M")))


class MoveGraph(ConvergenceGraph):
    move_picked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Move")
        self.plot.getAxis("bottom").setTicks([_TICKS, []])
        self.setToolTip("Click, or drag the line, to go to a move")
        self.picked.connect(lambda x: self.move_picked.emit(round(10 ** min(x, 9)) - 1))

    def show_history(self, history: History) -> None:
        numbers, best, current = history.curves(_POINTS)
        self.set_series(np.log10(numbers), best, current)

    def point_at(self, number: int) -> None:
        self.set_cursor(float(np.log10(number + 1)))
