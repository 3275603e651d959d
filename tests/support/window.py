"""Driving the window as a user does, and a small day to do it on."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.plan.routes import Plan, Route

LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
PATIENCE = 60_000

DAY = Instance(
    name="Monday",
    dock=Dock("Dock"),
    places=(Place("Dock", 0, 0), Place("Farm", 30, 0), Place("Shop", 0, 40)),
    trucks=(Truck("T1", 10), Truck("T2", 10)),
    orders=(
        Order("O1", 4, Stop("Farm"), Stop("Shop"), buy_price=10, sell_price=60),
        Order("O2", 5, Stop("Farm", truck="T1"), Stop("Shop"), buy_price=10, sell_price=30),
        Order("O10", 3, Stop("Farm"), Stop("Shop", close=10), buy_price=5, sell_price=20),
    ),
)
# Margins of 200 and 100, less 60 km out and 80 km to deliver.
PLAN = Plan((Route("T1", ("O1", "O2"), ("O1", "O2")),))
PROFIT = 160


def cell(table, row, field):
    return table.rows.index(row, [each.key for each in table.rows.fields].index(field))


def click(qtbot, table, index, modifier=Qt.KeyboardModifier.NoModifier):
    table.scrollTo(index)
    qtbot.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())


def start_typing(qtbot, table, text):
    qtbot.keyClick(table, Qt.Key.Key_F2)
    editor = table.indexWidget(table.currentIndex())
    qtbot.keyClick(editor, Qt.Key.Key_Backspace)
    qtbot.keyClicks(editor, text)
    return editor


def enter(qtbot, table, text):
    editor = start_typing(qtbot, table, text)
    if editor.completer():
        editor.completer().popup().hide()
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()


def type_in(qtbot, table, row, field, text):
    click(qtbot, table, cell(table, row, field))
    enter(qtbot, table, text)


def settle(qtbot, window):
    qtbot.waitUntil(lambda: window.tasks.idle, timeout=PATIENCE)


def choose_file(monkeypatch, path):
    """Answers the next file dialogs, which are the system's and cannot be clicked."""
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_, **__: (str(path), ""))


def answer(monkeypatch, button):
    """Gives the list of the questions that get asked."""
    asked = []

    def reply(box):
        asked.append(box.text())
        return QMessageBox.StandardButton[button]

    monkeypatch.setattr(QMessageBox, "exec", reply)
    return asked
