"""What the window's dialogs share: a title, a row of buttons and a size that fits the screen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

Button = QDialogButtonBox.StandardButton
Role = QDialogButtonBox.ButtonRole
SETTINGS_BUTTONS = Button.Ok | Button.Cancel | Button.RestoreDefaults


class Dialog(QDialog):
    """Is deleted when it closes. Its `buttons` accept or reject it, and a subclass places them."""

    def __init__(self, parent: QWidget | None, title: str, buttons: Button) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.buttons = QDialogButtonBox(buttons)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def add_main_button(self, text: str, role: Role = Role.AcceptRole) -> QPushButton:
        """Add the button that stands out, and that Enter presses."""
        button = self.buttons.addButton(text, role)
        button.setProperty("primary", True)
        button.setDefault(True)
        return button

    def resize_within_screen(self, width: int, height: int) -> None:
        room = self.screen().availableGeometry()
        self.resize(min(width, room.width() - 60), min(height, room.height() - 90))
