import csv

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QFileDialog

from dockplan.files.json_instance import write_instance
from dockplan.model.checking.rules import evaluate
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan_gui import theme
from dockplan_gui.studies.generator_dialog import GeneratorDialog
from dockplan_gui.studies.what_if import parse_values
from dockplan_gui.studies.workspace import StudiesWorkspace
from support.wording import says

LEFT = Qt.MouseButton.LeftButton
DAY = generate(GeneratorSettings(8, 2, sell_price=(90, 150)))


@pytest.fixture
def studies(qtbot, document, tasks):
    document.load(DAY)
    workspace = StudiesWorkspace(document, tasks)
    qtbot.addWidget(workspace)
    workspace.resize(1350, 640)
    workspace.show()
    return workspace


@pytest.fixture
def press(qtbot, tasks):
    def press(button):
        qtbot.mouseClick(button, LEFT)
        qtbot.waitUntil(lambda: tasks.idle, timeout=20_000)

    return press


@pytest.fixture
def export(press, monkeypatch, tmp_path):
    def export(page, label, name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), ""))
        press(page.results.buttons[label])
        return tmp_path / name

    return export


def page_of(studies, title):
    studies.tabs.setCurrentWidget(studies.pages[title])
    return studies.pages[title].content


def type_into(qtbot, field, text):
    qtbot.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClicks(field, text)


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def run_what_if(qtbot, page, press):
    type_into(qtbot, page.values, "0 800 9,000")
    type_into(qtbot, page.seconds, "0.03")
    press(page.run_button)


def test_a_click_on_a_point_or_enter_on_a_row_opens_its_plan(qtbot, studies, press):
    page = page_of(studies, "What if")
    run_what_if(qtbot, page, press)
    assert "stops paying" in page.results.sentence.text()
    profit = dict(page.findings.planned)[800].profit
    chart = page.profit_chart
    qtbot.wait(20)
    spot = chart.canvas.mapFromScene(chart.plot.vb.mapViewToScene(QPointF(800, profit)))
    with qtbot.waitSignal(studies.open_requested) as opened:
        qtbot.mouseClick(chart.canvas.viewport(), LEFT, pos=spot)
    day, plan = opened.args
    assert day.budget == 800 and evaluate(day, plan).profit == profit > 0

    page.results.table.selectRow(2)
    with qtbot.waitSignal(studies.open_requested) as opened:
        qtbot.keyClick(page.results.table, Qt.Key.Key_Return)
    assert opened.args[0].budget == 9000


def test_exports_and_a_failed_export(qtbot, studies, press, export):
    page = page_of(studies, "What if")
    run_what_if(qtbot, page, press)
    assert [row["value"] for row in rows(export(page, "Export CSV…", "a.csv"))] == [
        "0",
        "800",
        "9000",
    ]
    theme.apply_theme("dark")
    image = QImage(str(export(page, "Export PNG…", "a.png")))
    pixels = {image.pixelColor(image.width() // 3, y).name() for y in range(image.height())}
    assert {theme.DARK.surface, theme.DARK.truck(0)} <= pixels
    said = []
    page.document.noticed.connect(lambda *notice: said.append(notice))
    export(page, "Export CSV…", "no folder/a.csv")
    assert said[-1][1] == "error" and "a.csv" in said[-1][0]


def test_another_file_ends_the_what_if_and_clears_it(qtbot, studies, document, tasks, press):
    page = page_of(studies, "What if")
    run_what_if(qtbot, page, press)
    page.seconds.setValue(600)
    qtbot.mouseClick(page.run_button, LEFT)
    document.load(generate(GeneratorSettings(5)))
    qtbot.waitUntil(lambda: tasks.idle)
    assert page.findings is None and page.run_button.text() == "Run"
    assert page.results.empty.isVisible()


def test_stop_keeps_the_finished_runs(qtbot, studies, press, export, tmp_path, monkeypatch):
    page = page_of(studies, "Compare")
    write_instance(tmp_path / "=1+1.json", DAY)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([tmp_path / "=1+1.json"], ""))
    press(page.days.add_button)
    type_into(qtbot, page.runs, "1000")
    type_into(qtbot, page.seconds, "0.02")
    qtbot.mouseClick(page.run_button, LEFT)
    qtbot.waitUntil(lambda: len(page.results.table.content.rows) == 8, timeout=20_000)
    assert " of 8,000 runs" in page.status.text() and "left" in page.status.text()
    press(page.run_button)
    kept = rows(export(page, "Export runs…", "runs.csv"))
    assert says(page.status.text(), "Stopped", f"{len(kept)} of 8,000")
    assert {row["day"] for row in kept} == {DAY.name, "'=1+1"}

    table = page.results.table
    qtbot.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(4, 0)).center()
    )
    assert page.charted_day.currentText() == "=1+1"


def test_a_tuning_can_be_used_saved_and_used_again(qtbot, studies, press, export, monkeypatch):
    page = page_of(studies, "Tune")
    qtbot.waitUntil(lambda: bool(page.ranges.rows), timeout=20_000)
    first, *others = page.ranges.rows
    for name in others:
        qtbot.keyClick(page.ranges.rows[name][0], Qt.Key.Key_Space)
    type_into(qtbot, page.seconds, "0.01")
    press(page.run_button)
    assert "gain" in page.results.sentence.text()
    with qtbot.waitSignal(studies.parameters_chosen) as used:
        press(page.results.buttons["Use for Solve"])
    assert used.args[0] == "lns" and list(used.args[1]) == [first]

    saved = export(page, "Save settings…", "tuned.json")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(saved), ""))
    with qtbot.waitSignal(studies.parameters_chosen) as loaded:
        press(page.load_button)
    assert loaded.args == used.args


def test_a_bad_value_is_named_and_nothing_runs(qtbot, studies, press):
    page = page_of(studies, "What if")
    type_into(qtbot, page.values, "100 <b>x</b>")
    press(page.run_button)
    assert '"<b>x</b>" is not a number' in page.results.notice.text
    assert page.findings is None


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,000 2,500.5", (1000, 2500.5)),
        ("1,000, 2,000", (1000, 2000)),
        ("0,8; 1; 1,25", (0.8, 1, 1.25)),
        ("1000,2000,3000", (1000, 2000, 3000)),
        ("100,200,300", (100, 200, 300)),
        ("12,000", (12000,)),
        ("1\n2\n", (1, 2)),
    ],
)
def test_values_as_people_type_them(text, values):
    assert parse_values(text) == values


def test_the_generator_dialog_makes_the_day_that_was_asked_for(qtbot, tasks, press):
    dialog = GeneratorDialog(None, tasks)
    qtbot.addWidget(dialog)
    dialog.show()
    for field, text in (
        (dialog.orders, "12"),
        (dialog.seed, "4"),
        (dialog.window_width, "60"),
        (dialog.buy_price.low, "70"),
    ):
        type_into(qtbot, field, text)
    press(dialog.generate)
    assert says(dialog.complaint.text(), "lowest", "70", "above", "highest", "50")
    assert dialog.isVisible()

    type_into(qtbot, dialog.buy_price.high, "80")
    qtbot.keyClick(dialog.fleet, Qt.Key.Key_Down)
    qtbot.keyClick(dialog.budget, Qt.Key.Key_Down)
    type_into(qtbot, dialog.amount, "2500")
    press(dialog.generate)
    assert dialog.result() == QDialog.DialogCode.Accepted
    asked = GeneratorSettings(12, 4, None, True, (70, 80), budget=2500, window_minutes=60)
    assert dialog.day == generate(asked)
