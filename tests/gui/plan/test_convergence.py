import numpy as np

from dockplan_gui.widgets.convergence import ConvergenceGraph


def shown_profits(graph):
    return graph.plot.viewRange()[1]


def test_late_progress_fills_the_graph_and_the_bound_stays_in_it(qtbot):
    graph = ConvergenceGraph()
    qtbot.addWidget(graph)
    graph.show()
    graph.record(0.0, None)
    graph.record(0.01, 2_000)
    for seconds, best in zip(range(1, 11), np.linspace(9_900, 10_000, 10), strict=True):
        graph.record(seconds, best, best - 20)
    graph.redraw()
    low, high = shown_profits(graph)
    assert 9_800 < low < 9_920
    assert 10_000 < high < 10_050
    graph.set_bound(10_200)
    assert shown_profits(graph)[1] > 10_200
    graph.whole_range.setChecked(True)
    assert shown_profits(graph)[0] < 2_000


def test_rounding_is_not_zoomed_in_on(qtbot):
    graph = ConvergenceGraph()
    qtbot.addWidget(graph)
    graph.show()
    for seconds in range(5):
        graph.record(seconds, 669.801965, 669.801965 - 1e-7 * seconds)
    graph.set_bound(669.801985)
    low, high = shown_profits(graph)
    assert low < 669 < 670 < high
