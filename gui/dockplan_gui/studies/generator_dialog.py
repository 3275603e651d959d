"""Asks what kind of day to make up, and makes it."""

import math

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from dockplan.facade.day import MAX_ORDERS, MAX_ROUNDS, MAX_TRUCKS, Instance
from dockplan.facade.studies import GeneratorSettings, generator
from dockplan_gui.studies.fields import (
    NumberBox,
    RangeField,
    add_field,
    choice_box,
    seed_box,
    whole_box,
)
from dockplan_gui.tasks import TaskRunner, describe_error
from dockplan_gui.widgets.layouts import column
from dockplan_gui.widgets.text import PlainLabel, sentence

TASK = "generate a day"
_FLEETS = ("Trucks of 30 to 40 units", False), ("Mixed, with fixed costs", True)
_BUDGETS = (
    ("For about two thirds of the orders", "drawn"),
    ("An amount", "amount"),
    ("No limit", "none"),
)


class GeneratorDialog(QDialog):
    """When it is accepted, `day` holds the new day."""

    def __init__(self, parent: QWidget | None, tasks: TaskRunner) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a day")
        self.day: Instance | None = None
        self._tasks = tasks
        self.complaint = PlainLabel(role="error", wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.generate = self.buttons.addButton("Generate", QDialogButtonBox.ButtonRole.AcceptRole)
        self.generate.setProperty("primary", True)
        self.generate.setDefault(True)
        self.buttons.accepted.connect(self._generate)
        self.buttons.rejected.connect(self.reject)
        about = "A made-up region with the dock at its centre. The same settings give the same day."
        intro = PlainLabel(about, "muted", wrap=True)
        self.setLayout(column(intro, self._build_form(), self.complaint, self.buttons))

    def settings(self) -> GeneratorSettings:
        budgets = {"drawn": None, "amount": self.amount.value(), "none": math.inf}
        return GeneratorSettings(
            orders=self.orders.value(),
            seed=self.seed.value(),
            trucks=self.trucks.value() or None,
            mixed_fleet=self.fleet.currentData(),
            buy_price=self.buy_price.value(),
            sell_price=self.sell_price.value(),
            budget=budgets[self.budget.currentData()],
            window_minutes=self.window_width.value(),
            rounds=self.rounds.value(),
        )

    def reject(self) -> None:
        self._tasks.cancel(TASK)
        super().reject()

    def _build_form(self) -> QFormLayout:
        usual, form = GeneratorSettings(), QFormLayout()
        self.orders = add_field(form, "Orders", whole_box(usual.orders, 1, MAX_ORDERS))
        self.trucks = add_field(form, "Trucks", whole_box(0, 0, MAX_TRUCKS))
        self.trucks.setSpecialValueText("Enough for all the goods")
        self.fleet = add_field(form, "Fleet", choice_box(_FLEETS))
        self.rounds = add_field(form, "Rounds a truck", whole_box(usual.rounds, 1, MAX_ROUNDS))
        self.buy_price = RangeField("Buying price", usual.buy_price, 0, generator.MAX_PRICE)
        self.sell_price = RangeField("Selling price", usual.sell_price, 0, generator.MAX_PRICE)
        add_field(form, "Buying price a unit", self.buy_price)
        add_field(form, "Selling price a unit", self.sell_price)
        self.budget = add_field(form, "Budget", choice_box(_BUDGETS))
        self.budget.setMinimumContentsLength(28)
        self.budget.currentIndexChanged.connect(self._follow_budget)
        self.amount = add_field(form, "Amount", NumberBox(10_000, 0, generator.MAX_BUDGET))
        width = whole_box(usual.window_minutes, *generator.WINDOW_MINUTES, " min")
        self.window_width = add_field(form, "Window width", width)
        self.seed = add_field(form, "Seed", seed_box())
        self._follow_budget()
        return form

    def _follow_budget(self) -> None:
        self.amount.setEnabled(self.budget.currentData() == "amount")

    def _generate(self) -> None:
        settings = self.settings()
        self._tasks.start(
            TASK, lambda _: generator.generate(settings), self._take, on_error=self._complain
        )

    def _take(self, day: Instance) -> None:
        self.day = day
        self.accept()

    def _complain(self, error: Exception) -> None:
        self.complaint.setText(sentence(describe_error(error)))


def ask_for_day(parent: QWidget, tasks: TaskRunner) -> Instance | None:
    dialog = GeneratorDialog(parent, tasks)
    dialog.exec()
    dialog.deleteLater()
    return dialog.day
