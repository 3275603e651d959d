"""Step through, by its buttons and keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox

from dockplan.model.wording import money
from dockplan.search.job import Limits
from dockplan.search.trace.loops import LOOPS
from dockplan.solving.solve import solve
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan_gui.stepping.workspace import StepWorkspace
from dockplan_gui.views.map.scene import Scene
from dockplan_gui.widgets.parameter_form import ParameterForm
from support.wording import says

DAY = generate(GeneratorSettings(orders=10, seed=4))
Key = Qt.Key
LEFT_BUTTON = Qt.MouseButton.LeftButton


@pytest.fixture
def space(qtbot, document, tasks):
    document.load(DAY)
    workspace = StepWorkspace(document, tasks)
    qtbot.addWidget(workspace)
    workspace.setup.iterations.setValue(10)
    workspace.resize(1350, 650)
    with qtbot.waitActive(workspace):
        workspace.show()
    settled(qtbot, workspace)
    return workspace


def settled(qtbot, space):
    session = space.session
    qtbot.waitUntil(lambda: bool(session.move) and not (session.recording or session.seeking))
    return session.move


def press(qtbot, space, key, modifier=Qt.KeyboardModifier.NoModifier):
    qtbot.keyClick(space, key, modifier)
    return settled(qtbot, space)


def test_the_keys_step_and_jump(qtbot, space):
    assert press(qtbot, space, Key.Key_Right).number == 1
    assert press(qtbot, space, Key.Key_Left).number == 0
    assert press(qtbot, space, Key.Key_Left).number == 0
    assert press(qtbot, space, Key.Key_G).place == "Generation 1, child 1"
    assert press(qtbot, space, Key.Key_S).place == "Generation 1, pass 1, shake 1"
    assert press(qtbot, space, Key.Key_G).place == "Generation 2, child 1"
    back = press(qtbot, space, Key.Key_G, Qt.KeyboardModifier.ShiftModifier)
    assert back.place == "Generation 1, child 1"
    assert press(qtbot, space, Key.Key_End).number == space.session.count - 1
    press(qtbot, space, Key.Key_I)
    assert says(space.status.text(), "No later improvement")
    assert press(qtbot, space, Key.Key_Home).number == 0
    improved = press(qtbot, space, Key.Key_I)
    assert improved.new_best and improved.number > 0


def test_every_panel_shows_the_move(qtbot, space):
    qtbot.mouseClick(space.transport.jumps["landmark"], LEFT_BUTTON)
    move, panels = settled(qtbot, space), space.panels
    assert panels.card.operator.text() == "Switch"
    assert panels.card.sentence.text() == move.sentence
    assert panels.card.figures["Profit"][2].text() == money(move.after.profit)
    assert panels.loop.lines[panels.loop.lit].text.startswith("Shakes 1 to 4")
    assert [len(pair.marked) for pair in panels.strings.pairs[:2]] == [1, 1]
    assert panels.map.frame.scene.plan == move.after.plan
    assert panels.map.frame.scene.compares
    tried = {row.operator: row.tried for row in panels.tallies.rows}
    assert tried == {"Initial plan": 30, "Crossover": 22, "Mutation": 3, "Switch": 1}
    assert space.transport.counter.text().startswith("Move 56 of ")


def test_the_map_shows_the_move_alone_or_its_repair(qtbot, space):
    move, panels = press(qtbot, space, Key.Key_S), space.panels
    while len({move.before.plan, move.alone.plan, move.after.plan}) < 3:
        move = press(qtbot, space, Key.Key_Right)
    assert panels.card.figures["Profit"][1].text() == money(move.alone.profit)

    def drawn():
        scene = panels.map.frame.scene
        return scene.plan, len(scene.added.target), len(scene.removed.target)

    def change(old, new):
        scene = Scene(panels.map.frame.scene.sites, new.plan, old.plan)
        return new.plan, len(scene.added.target), len(scene.removed.target)

    qtbot.mouseClick(panels.parts["Move alone"], LEFT_BUTTON)
    assert drawn() == change(move.before, move.alone)
    press(qtbot, space, Key.Key_R)
    assert drawn() == change(move.alone, move.after)
    press(qtbot, space, Key.Key_R)
    assert drawn() == change(move.before, move.after)


def test_play_goes_on_until_it_is_paused_or_the_run_ends(qtbot, space):
    for _ in range(3):
        qtbot.keyClick(space, Key.Key_BracketRight)
    assert space.transport.speed.currentText() == "20 moves/s"
    qtbot.keyClick(space, Key.Key_Space)
    qtbot.waitUntil(lambda: space.session.position >= 4)
    qtbot.keyClick(space, Key.Key_Space)
    assert not space.transport.playing
    space.transport.slider.setValue(space.session.count - 3)
    qtbot.mouseClick(space.transport.play, LEFT_BUTTON)
    qtbot.waitUntil(lambda: not space.transport.playing)
    assert settled(qtbot, space).number == space.session.count - 1


def test_a_click_on_the_graph_or_a_gene_is_followed(qtbot, space):
    qtbot.mouseClick(space.panels.graph.canvas.viewport(), LEFT_BUTTON)
    assert 1 < settled(qtbot, space).number < 200
    strings = space.panels.strings
    position, gene = next((p, g) for p, g in enumerate(strings.pairs[0].genes) if g < 10)
    qtbot.mouseClick(
        strings.viewport(), LEFT_BUTTON, pos=strings.cell(0, position).center().toPoint()
    )
    assert space.panels.map.frame.selection.order == DAY.orders[gene].id


@pytest.mark.parametrize("method", list(LOOPS))
def test_the_best_step_taken_over_is_the_plan_of_solve(qtbot, space, document, method):
    space.setup.method.setCurrentText(method)
    space.setup.iterations.setValue(10)
    space.setup.seed.setValue(3)
    settled(qtbot, space)
    if not press(qtbot, space, Key.Key_End).new_best:
        press(qtbot, space, Key.Key_I, Qt.KeyboardModifier.ShiftModifier)
    history = space.session.history
    qtbot.mouseClick(space.take, LEFT_BUTTON)
    assert document.plan == solve(DAY, method, Limits(iterations=10), 3, threads=1).plan
    assert space.session.history is history
    document.undo_stack.undo()
    assert document.plan is None


def test_a_step_that_breaks_a_rule_cannot_be_taken_over(qtbot, space, document):
    qtbot.mouseClick(space.setup.settings, LEFT_BUTTON)
    dialog = space.findChild(QDialog)
    dialog.findChild(ParameterForm).set_values({"strictness": 0})
    ok = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
    qtbot.mouseClick(ok, LEFT_BUTTON)
    settled(qtbot, space)
    history = space.session.history
    moves = (history.fetch(number, lambda: False) for number in range(history.count))
    space.transport.slider.setValue(next(m.number for m in moves if not m.after.feasible))
    assert "with penalties of" in settled(qtbot, space).sentence
    assert not space.take.isEnabled()
    space.take_over()
    assert document.plan is None


def test_an_edit_starts_afresh_and_a_bad_or_empty_day_says_what_to_do(qtbot, space, document):
    press(qtbot, space, Key.Key_End)
    named = (replace(DAY.orders[0], id="<b>x</b>"), *DAY.orders[1:])
    document.apply("Rename", instance=replace(DAY, orders=named))
    assert settled(qtbot, space).number == 0
    assert space.session.history.instance is document.instance
    assert space.panels.card.sentence.textFormat() == Qt.TextFormat.PlainText
    document.apply("Break", instance=replace(DAY, budget=-1))
    assert says(space.empty.title.text(), "1 problem")
    document.apply("Empty", instance=replace(DAY, orders=()))
    assert space.empty.title.text() == "Nothing to step through"
    qtbot.keyClick(space, Key.Key_Space)
    assert not (space.transport.playing or space.take.isEnabled())


def test_the_search_rests_while_it_is_paused_or_out_of_sight(qtbot, space, document, tasks):
    document.load(generate(GeneratorSettings(orders=100)))
    space.setup.iterations.setValue(100_000)
    qtbot.waitUntil(lambda: space.session.move is not None)
    qtbot.mouseClick(space.hold, LEFT_BUTTON)
    qtbot.waitUntil(lambda: tasks.idle)
    paused_at = space.session.count
    assert space.status.text().startswith("Paused")
    qtbot.mouseClick(space.hold, LEFT_BUTTON)
    qtbot.waitUntil(lambda: space.session.count > paused_at)
    space.hide()
    qtbot.waitUntil(lambda: tasks.idle)
    space.show()
    assert space.session.recording


def test_an_open_list_keeps_the_keys_that_step(qtbot, space):
    methods = space.setup.method
    methods.showPopup()
    qtbot.keyClick(methods.view(), Key.Key_End)
    qtbot.keyClick(methods.view(), Key.Key_Return)
    assert methods.currentText() == "lns"
    assert settled(qtbot, space).number == 0


def test_money_spent_is_shown_only_where_it_is_charged_for(qtbot, space):
    spent = space.panels.card.figures["    money spent"][2]
    assert not spent.isVisible()
    space.setup.method.setCurrentText("lns")
    move = settled(qtbot, space)
    bought = sum(DAY.order_by_id[name].purchase for name in move.after.plan.carriers("delivery"))
    assert spent.isVisible()
    assert float(spent.text().replace(",", "")) == pytest.approx(bought, abs=0.01)


def test_a_large_day_points_to_the_tiny_example(qtbot, space, document):
    assert not space.panels.easier.isVisible()
    document.load(generate(GeneratorSettings(orders=13)))
    settled(qtbot, space)
    assert space.panels.easier.isVisible()
