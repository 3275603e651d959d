"""Tries the setup program on Windows: python packaging/check_installer.py [SETUP] [--older SETUP]

It installs, upgrades, self-tests and uninstalls for the current user, who must not have Dockplan.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import winreg
from collections.abc import Callable
from pathlib import Path

from check_bundle import (
    AWKWARD_NAME,
    DIST,
    PATIENCE_SECONDS,
    bare_environment,
    check_command_line,
    check_window,
    verify_checksum,
)

ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Dockplan"
CLASSES = r"Software\Classes"
SHELL_FOLDERS = r"Software\Microsoft\Windows\CurrentVersion\Explorer\Shell Folders"
IN_USE = 3


def main() -> None:
    parser = argparse.ArgumentParser(description="Install, upgrade, self-test and uninstall.")
    parser.add_argument("setup", nargs="?", type=Path, help="default: the newest in dist/")
    parser.add_argument("--older", type=Path, help="the setup to upgrade from; default: the same")
    arguments = parser.parse_args()
    built = sorted(DIST.glob("*-setup.exe"), key=lambda path: path.stat().st_mtime)
    if not arguments.setup and not built:
        sys.exit("There is no setup program in dist/. Run packaging/build.py first.")
    if registered(ENTRY, "InstallLocation"):
        sys.exit("Dockplan is installed for this user, and the check would remove it.")
    setup = (arguments.setup or built[-1]).resolve()
    verify_checksum(setup)
    with tempfile.TemporaryDirectory() as scratch:
        check(setup, (arguments.older or setup).resolve(), Path(scratch, AWKWARD_NAME))
    print(f"{setup.name} passed.")


def check(setup: Path, older: Path, home: Path) -> None:
    folder = home / "Dockplan"
    # NSIS wants the folder last, and without quotes.
    require("install", subprocess.call(f'"{older}" /S /D={folder}') == 0)
    theirs = [folder / "Monday.dockplan", folder / "_internal" / "notes.txt"]
    for file in theirs:
        file.write_text("the user's")

    busy = [folder / "dockplan.exe", "solve", "example:site", "--seconds", str(PATIENCE_SECONDS)]
    with subprocess.Popen(busy, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as running:
        status = subprocess.call([setup, "/S"])
        running.kill()
    require("refuse to replace a running copy", status == IN_USE)

    (folder / "README.txt").write_text("outdated")
    require("upgrade", subprocess.call([setup, "/S"]) == 0)
    require("renew its files in place", (folder / "README.txt").read_text() != "outdated")
    require("name its version", f"-{registered(ENTRY, 'DisplayVersion')}-" in setup.name)
    shortcut = Path(registered(SHELL_FOLDERS, "Programs"), "Dockplan.lnk")
    require("a Start menu entry", shortcut.is_file())
    require("open .dockplan files", opener() == f'"{folder / "dockplan-gui.exe"}" "%1"')
    environment = bare_environment(home)
    check_command_line(folder, environment)
    check_window(folder, environment)

    subprocess.call(registered(ENTRY, "QuietUninstallString"))
    require("uninstall", soon(lambda: not registered(ENTRY, "InstallLocation")))
    require("leave no entries", not shortcut.exists() and not opener())
    require("leave only the user's files", sorted(theirs) == sorted(files_in(folder)))


def files_in(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if path.is_file()]


def registered(key: str, name: str = "") -> str:
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return os.path.expandvars(winreg.QueryValueEx(opened, name)[0])
    except FileNotFoundError:
        return ""


def opener() -> str:
    kind = registered(rf"{CLASSES}\.dockplan")
    return kind and registered(rf"{CLASSES}\{kind}\shell\open\command")


def soon(done: Callable[[], bool]) -> bool:
    """The uninstaller returns at once, and goes on from a copy of itself."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not done() and time.monotonic() < deadline:
        time.sleep(0.2)
    return done()


def require(step: str, holds: bool) -> None:
    if not holds:
        sys.exit(f"The setup program failed at: {step}")
    print(f"ok  {step}")


if __name__ == "__main__":
    main()
