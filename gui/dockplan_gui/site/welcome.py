"""What the first start offers."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from dockplan_gui.widgets.text import PlainLabel


class Welcome(QFrame):
    """Hidden until it is shown."""

    site_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("welcome")
        self.setAccessibleName("Welcome")
        self.set_up, self.try_example = (
            QPushButton("Set up my site…"),
            QPushButton("Try the example"),
        )
        self.set_up.setProperty("primary", True)
        self.set_up.clicked.connect(self.site_wanted)
        self.try_example.clicked.connect(self.hide)
        text = "This is an example day. To plan your own, set up your dock and fleet once."
        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 6, 8, 6)
        layout.addWidget(PlainLabel("Welcome to Dockplan.", "heading"))
        layout.addWidget(PlainLabel(text, wrap=True), 1)
        layout.addWidget(self.try_example)
        layout.addWidget(self.set_up)
        self.hide()
