"""Each operator's name, and what it is for."""

from dataclasses import dataclass

from dockplan.kernel.paper.codes import Operator


@dataclass(frozen=True)
class OperatorText:
    name: str
    purpose: str
    section: str = ""

    @property
    def explanation(self) -> str:
        return self.purpose + (f" See section {self.section} of the paper." if self.section else "")


OPERATORS = {
    Operator.INITIAL_PLAN: OperatorText(
        "Initial plan",
        "Chooses orders that pay within the budget, and seeks the cheapest place for each. The "
        "first plan may use the whole fleet, and later ones as many trucks or fewer.",
        "5.2.2",
    ),
    Operator.GIVEN_PLAN: OperatorText(
        "Given plan", "The plan to continue from, repaired where it breaks a rule."
    ),
    Operator.CROSSOVER: OperatorText(
        "Crossover",
        "Cuts two parents' delivery strings at one point, and joins the head of one to the tail "
        "of the other.",
        "5.2.5",
    ),
    Operator.MUTATION: OperatorText(
        "Mutation",
        "Swaps two genes of a member, and switches one order on or off, if any is optional.",
        "5.2.5",
    ),
    Operator.SWITCH: OperatorText(
        "Switch", "Shake 1 flips the bit under one order: it joins the plan or leaves it.", "5.2.7"
    ),
    Operator.EXCHANGE: OperatorText(
        "Exchange", "Shake 2 gives the place of a served order to one that was left out.", "5.2.7"
    ),
    Operator.TRADE_TOURS: OperatorText(
        "Trade tours",
        "Two trucks trade their delivery tours. It stands in for shake 1 or 2 where there is no "
        "order to switch or exchange.",
    ),
    Operator.REVERSION: OperatorText(
        "Reversion",
        "Turns a stretch of the delivery string round. If that has a bar in it, stops can change "
        "trucks. This is shake 3.",
        "5.2.7",
    ),
    Operator.INSERTION: OperatorText(
        "Insertion", "Takes one gene out and puts it back somewhere else. This is shake 4.", "5.2.7"
    ),
    Operator.SWAP: OperatorText("1-point swap", "Two genes change places.", "5.2.8"),
    Operator.BLOCK_SWAP: OperatorText(
        "N-point swap", "Two runs of up to three genes change places.", "5.2.8"
    ),
    Operator.MOVE_OR_NOT: OperatorText(
        "Move or not",
        "If the shake and its local search ended on a fitter solution, the search moves there. "
        "If not, it goes back and tries the next shake.",
        "5.2.4",
    ),
    Operator.EMPLOYED_BEE: OperatorText(
        "Employed bee",
        "Moves one random key of its source towards or away from another source's. Each gene is "
        "the rank of its key, so many genes can change.",
        "5.2.10",
    ),
    Operator.ONLOOKER_BEE: OperatorText(
        "Onlooker bee",
        "Chooses a source by roulette wheel, the fitter the likelier, and changes one of its "
        "random keys as an employed bee does.",
        "5.2.10",
    ),
    Operator.SCOUT_BEE: OperatorText(
        "Scout bee",
        "Draws a random source: at the start, and in place of one that has stopped improving.",
        "5.2.10",
    ),
}
