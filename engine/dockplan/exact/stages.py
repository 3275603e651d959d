"""The steps from a quick bound to a proof. Each starts where the one before it ended."""

import math

from dockplan.exact.ascent import improve_prizes
from dockplan.exact.fleet import kinds_of
from dockplan.exact.lagrangian import best_orders, plain_bound
from dockplan.exact.ledger import Ledger
from dockplan.exact.relaxation import Relaxation
from dockplan.exact.tree import Tree
from dockplan.kernel.tables import tables_of

# Past this, the networks alone would take more than half a gigabyte.
_MOST_ORDERS_SEARCHED = 3000


def run_stages(ledger: Ledger) -> None:
    orders = len(ledger.instance.orders)
    if not orders or not ledger.instance.trucks:
        ledger.prove(-math.inf)
        return
    tables = tables_of(ledger.instance)
    bound, prizes = plain_bound(tables)
    ledger.count()
    ledger.prove(bound)
    if ledger.closed or orders > _MOST_ORDERS_SEARCHED:
        return

    relaxation = Relaxation(tables, kinds_of(tables, most=max(1, min(48, 1600 // orders))))
    if best_orders(tables, relaxation.servable, prizes.sum(axis=0))[0] == -math.inf:
        ledger.prove(-math.inf)
        return
    prizes = improve_prizes(ledger, relaxation, prizes)
    Tree(ledger, relaxation, prizes).search()
