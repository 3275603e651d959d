"""The row of buttons: files, solving, export and the workspaces."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.widgets.text import named
from dockplan_gui.window.actions import Actions

_WITH_TEXT = Qt.ToolButtonStyle.ToolButtonTextBesideIcon
_ICON_ONLY = Qt.ToolButtonStyle.ToolButtonIconOnly


class ToolBar(QToolBar):
    """In a narrow window the buttons lose their words rather than fall off the end."""

    def __init__(
        self, commands: Actions, document: Document, choice: QWidget, export: QMenu, switch: QWidget
    ) -> None:
        super().__init__("Tools", movable=False)
        self.setObjectName("main")
        self._commands, self._document = commands, document
        # Wider than the icons, which leaves a gap before the words.
        self.setIconSize(QSize(20, 16))
        self.toggleViewAction().setVisible(False)
        of_files = ("next_day", "open", "import_orders", "save")
        self._worded = [self._button(name) for name in of_files]
        self.addSeparator()
        self._button("undo")
        self._button("redo")
        self.addSeparator()
        self._choice = choice
        self.addWidget(choice)
        self._button("options")
        self.run_button = self._button("solve")
        self.run_button.setProperty("primary", True)
        self.run_button.setToolButtonStyle(_WITH_TEXT)
        self.run_button.setMinimumWidth(self.fontMetrics().horizontalAdvance("Solve") + 52)
        self._worded += [self._button("improve"), self._button("replan")]
        self.addSeparator()
        self._export = self._export_button(export)
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(space)
        self.addWidget(switch)
        self._width_of_words = 0
        self._document.running_changed.connect(self._show_run_state)
        theme.on_change(self._draw_icons)
        self._draw_icons()

    def event(self, event: QEvent) -> bool:
        # The buttons change size with the font and the style, as well as the bar with the window.
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._fit_words()
        return super().event(event)

    def _fit_words(self) -> None:
        if self._export.toolButtonStyle() == _ICON_ONLY:
            if self.sizeHint().width() + self._width_of_words > self.width():
                return
            self._set_style(_WITH_TEXT)
        if (full_width := self.sizeHint().width()) > self.width():
            self._set_style(_ICON_ONLY)
            self._width_of_words = full_width - self.sizeHint().width()

    def _set_style(self, style: Qt.ToolButtonStyle) -> None:
        for button in (*self._worded, self._export):
            button.setToolButtonStyle(style)

    def _button(self, name: str) -> QToolButton:
        button = named(QToolButton(), self._commands[name].iconText())
        button.setDefaultAction(self._commands[name])
        self.addWidget(button)
        return button

    def _export_button(self, menu: QMenu) -> QToolButton:
        button = named(QToolButton(), "Export")
        button.setText("Export")
        button.setToolTip("Driver sheets, workbooks and pictures")
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(menu)
        self.addWidget(button)
        return button

    def _draw_icons(self) -> None:
        self._export.setIcon(theme.icon("export"))
        # Qt's own arrow to what does not fit is black on any ground.
        if overflow := self.findChild(QToolButton, "qt_toolbar_ext_button"):
            overflow.setIcon(theme.icon("next"))

    def _show_run_state(self) -> None:
        action = self._commands["stop" if self._document.running else "solve"]
        self.run_button.removeAction(self.run_button.defaultAction())
        self.run_button.setDefaultAction(action)
        self.run_button.setAccessibleName(action.iconText())
        self._choice.setEnabled(not self._document.running)
