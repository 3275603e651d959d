"""Wraps a Windows bundle in a setup program, with NSIS."""

import os
import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

SCRIPT = Path(__file__).resolve().parent / "windows" / "installer.nsi"
NO_NSIS = "NSIS was not found, so there is no setup program. To get it: winget install NSIS.NSIS"


def find_nsis() -> str | None:
    """Its own installer does not put it on the PATH."""
    homes = (os.environ.get(name) for name in ("PROGRAMFILES(X86)", "PROGRAMFILES"))
    usual = os.pathsep.join(str(Path(home, "NSIS")) for home in homes if home)
    return shutil.which("makensis") or shutil.which("makensis", path=usual)


def make_installer(nsis: str, folder: Path, icon: Path, version: str, output: Path) -> None:
    """Its list of files is written beside the icon."""
    removals = icon.with_name("removals.nsh")
    removals.write_text(removal_script(folder), encoding="utf-8")
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    defined = {
        "VERSION": version,
        "FOLDER": folder,
        "ICON": icon,
        "KILOBYTES": size // 1024,
        "OUTPUT": output,
        "REMOVALS": removals,
    }
    flags = [f"-D{name}={value}" for name, value in defined.items()]
    if subprocess.run([nsis, "-V2", "-WX", *flags, SCRIPT]).returncode:
        sys.exit("NSIS could not make the setup program.")


def removal_script(folder: Path) -> str:
    """File by file, and folders only if empty, so that a day saved among them is left alone."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(folder))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)
