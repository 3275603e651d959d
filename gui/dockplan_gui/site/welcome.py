"""What the first start offers."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton

from dockplan_gui.widgets.layouts import row
from dockplan_gui.widgets.text import PlainLabel


class Welcome(QFrame):
    """Hidden until it is shown."""

    site_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("welcome")
        self.setAccessibleName("Welcome")
        self.set_up = QPushButton("Set up my site…")
        self.try_example = QPushButton("Try the example")
        self.set_up.setProperty("primary", True)
        self.set_up.clicked.connect(self.site_wanted)
        self.try_example.clicked.connect(self.hide)
        text = "This is an example day. To plan your own, set up your dock and fleet once."
        words = PlainLabel("Welcome to Dockplan.", "heading"), (PlainLabel(text, wrap=True), 1)
        self.setLayout(row(*words, self.try_example, self.set_up, margins=(14, 6, 8, 6)))
        self.hide()
