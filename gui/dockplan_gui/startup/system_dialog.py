"""A message box that needs no Qt, for a program that was started with a double-click."""

import ctypes
import shutil
import subprocess
import sys

TITLE = "Dockplan"
_ERROR_ICON = 0x10


def show_without_qt(text: str) -> None:
    """Nothing is shown on a Linux desktop that has none of the usual programs for it."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, TITLE, _ERROR_ICON)
    elif command := next((c for c in _commands(text) if shutil.which(c[0])), None):
        quiet = subprocess.DEVNULL
        subprocess.Popen(command, stdout=quiet, stderr=quiet, start_new_session=True)


def _commands(text: str) -> list[list[str]]:
    script = f'on run given\ndisplay alert "{TITLE}" message (item 1 of given)\nend run'
    return [
        ["osascript", "-e", script, text],
        ["zenity", "--error", "--no-markup", "--title", TITLE, "--text", text],
        ["kdialog", "--title", TITLE, "--error", text],
        ["xmessage", "-center", text],
    ]
