"""Getting about in a run: steps, jumps, play and the slider, each with its key."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QPushButton, QSlider, QWidget

from dockplan.facade.stepping import Event, Loop
from dockplan_gui import theme
from dockplan_gui.stepping.session import Session
from dockplan_gui.widgets.layouts import row
from dockplan_gui.widgets.table import RIGHT
from dockplan_gui.widgets.text import PlainLabel, named

MOVES_A_SECOND = (0.5, 1, 2, 5, 20, 100, 1000)
_FRAMES_A_SECOND = 10
_JUMP_KEYS: dict[Event, str] = {"landmark": "S", "improvement": "I", "iteration": "G"}


class Transport(QWidget):
    """`keys` belong on the workspace, so that they work wherever its focus is."""

    nothing_found = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._names: dict[Event, str] = {}
        self.keys: list[QAction] = []
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._play_on)
        self.back = self._button("Previous move", "Left", partial(self.step, -1))
        self.play = self._button("Play or pause", "P", self.toggle_play)
        self.play.setToolTip("Play or pause (Space)")
        self.forward = self._button("Next move", "Right", partial(self.step, 1))
        self.jumps = {
            event: self._button(event, key, partial(self._jump, event, 1))
            for event, key in _JUMP_KEYS.items()
        }
        self.speed = named(QComboBox(), "Speed")
        self.speed.setToolTip("Slower: [   Faster: ]")
        self.speed.addItems([f"{speed:,g} move{'s' * (speed > 1)}/s" for speed in MOVES_A_SECOND])
        self.speed.currentIndexChanged.connect(self._set_pace)
        self.speed.setCurrentIndex(1)
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Move")
        self.slider.valueChanged.connect(session.go_to)
        self.counter = PlainLabel()
        self._add_other_keys()
        self.counter.setAlignment(RIGHT)
        buttons = self.back, self.play, self.forward, self.speed, *self.jumps.values()
        self.setLayout(row(*buttons, 8, (self.slider, 1), self.counter, margins=0))
        session.grown.connect(self._refresh)
        session.moved.connect(self._refresh)
        self._show_icons()
        theme.on_change(self._show_icons)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def set_loop(self, loop: Loop) -> None:
        self._names = {"landmark": loop.landmark.lower(), "iteration": loop.iteration.lower()}
        self._names["improvement"] = "improvement"
        for event, button in self.jumps.items():
            name, key = self._names[event], _JUMP_KEYS[event]
            what = "new best plan" if event == "improvement" else name
            button.setText(f"Next {name}")
            button.setAccessibleName(button.text())
            button.setToolTip(f"Go to the next {what} ({key}), or the previous one (Shift+{key})")

    def step(self, moves: int) -> None:
        self.pause()
        self._session.go_to(self._session.position + moves)

    def toggle_play(self) -> None:
        if self.playing or not self._session.count:
            self.pause()
            return
        if self._at_the_end():
            self._session.go_to(0)
        self._timer.start()
        self._show_icons()

    def pause(self) -> None:
        if self.playing:
            self._timer.stop()
            self._show_icons()

    def _jump(self, event: Event, direction: int) -> None:
        self.pause()
        if (found := self._session.find(event, direction)) is not None:
            self._session.go_to(found)
            return
        so_far = " so far" if direction > 0 and self._session.recording else ""
        when = "later" if direction > 0 else "earlier"
        self.nothing_found.emit(f"No {when} {self._names[event]}{so_far}.")

    def _at_the_end(self) -> bool:
        return self._session.position >= self._session.count - 1 and not self._session.recording

    def _play_on(self) -> None:
        if self._at_the_end():
            self.pause()
        elif not self._session.seeking:
            stride = MOVES_A_SECOND[self.speed.currentIndex()] / _FRAMES_A_SECOND
            self._session.go_to(self._session.position + max(1, round(stride)))

    def _set_pace(self, index: int) -> None:
        self._timer.setInterval(round(1000 / min(MOVES_A_SECOND[index], _FRAMES_A_SECOND)))

    def _change_speed(self, steps: int) -> None:
        index = self.speed.currentIndex() + steps
        self.speed.setCurrentIndex(max(0, min(index, self.speed.count() - 1)))

    def _refresh(self) -> None:
        position, count = self._session.position, self._session.count
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, max(0, count - 1))
            self.slider.setPageStep(max(1, count // 50))
            self.slider.setValue(position)
        widest = self.counter.fontMetrics().horizontalAdvance(f"Move {count:,} of {count:,}0")
        self.counter.setMinimumWidth(widest)
        self.counter.setText(f"Move {position + 1:,} of {count:,}" if count else "")
        self.back.setEnabled(position > 0)
        self.forward.setEnabled(position < count - 1)

    def _show_icons(self) -> None:
        self.back.setIcon(theme.icon("previous"))
        self.forward.setIcon(theme.icon("next"))
        self.play.setIcon(theme.icon("pause" if self.playing else "play"))

    def add_key(self, key: str, effect: Callable[[], object]) -> None:
        action = QAction(self)
        action.setShortcut(QKeySequence(key))
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(lambda: effect())
        self.keys.append(action)

    def _button(self, name: str, key: str, effect: Callable[[], object]) -> QPushButton:
        self.add_key(key, effect)
        button = named(QPushButton(), name)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setToolTip(f"{name} ({key})")
        button.clicked.connect(lambda: effect())
        return button

    def _add_other_keys(self) -> None:
        for event, key in _JUMP_KEYS.items():
            self.add_key(f"Shift+{key}", partial(self._jump, event, -1))
        self.add_key("Home", lambda: self.step(-self._session.count))
        self.add_key("End", lambda: self.step(self._session.count))
        self.add_key("[", partial(self._change_speed, -1))
        self.add_key("]", partial(self._change_speed, 1))
