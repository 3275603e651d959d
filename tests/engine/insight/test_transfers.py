from dataclasses import replace

from dockplan.insight.departure import departure_chain
from dockplan.insight.transfers import transfer_graph, transfer_rows
from dockplan.model.checking.rules import evaluate
from dockplan.model.plan.routes import Plan, Route
from dockplan.model.plan.schedule import HandOver
from support.desk import DESK_DAY, DESK_PLAN

EVALUATION = evaluate(DESK_DAY, DESK_PLAN)


def test_the_graph_has_an_edge_for_each_hand_over():
    edges = list(transfer_graph(EVALUATION).edges(data=True))
    assert edges == [(("T1", 1), ("T2", 1), {"orders": ("B",), "quantity": 5})]


def test_links_that_need_not_cross_do_not():
    links = ["ax", "cz", "bx", "cy", "by"]
    passes = tuple(HandOver(giver, taker, ("O",), 1) for giver, taker in links)
    rows = transfer_rows(transfer_graph(replace(EVALUATION, hand_overs=passes)))
    ends = sorted((rows.givers.index((a, 1)), rows.takers.index((b, 1))) for a, b in links)
    assert [taker for _, taker in ends] == sorted(taker for _, taker in ends)


def test_the_chain_leads_back_to_the_window_that_holds_up_another_truck():
    chain = departure_chain(DESK_DAY, EVALUATION, "T2")
    times = [(link.time, link.truck) for link in chain]
    assert times == [(420, "T1"), (500, "T1"), (515, "T2"), (530, "T2")]
    assert "A at North opens" in chain[0].text
    assert "95 min for T1" in chain[2].text


def test_a_truck_that_waits_for_nothing_leaves_when_it_is_back():
    evaluation = evaluate(DESK_DAY, Plan((Route("T1", ("C",), ("C",)),)))
    assert [link.time for link in departure_chain(DESK_DAY, evaluation, "T1")] == [360, 420, 420]
    assert departure_chain(DESK_DAY, evaluation, "T2") == ()
