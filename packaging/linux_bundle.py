"""The Linux bundle's libraries, the glibc that it needs, and its desktop entry."""

import re
import runpy
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
DESKTOP_FILES = HERE / "linux"

_STARTUP = runpy.run_path(str(HERE.parent / "gui" / "dockplan_gui" / "startup" / "libraries.py"))
# Each with its Debian package. Without them Qt cannot be imported, or its X11 plugin frozen.
NEEDED = {name: debian for name, (debian, _) in _STARTUP["QT_LIBRARIES"].items()}
NEEDED["libxcb-util.so.1"] = "libxcb-util1"
# Qt's X11 plugin needs these, and many desktops lack some.
CARRIED = {name for name in NEEDED if name.startswith(("libxcb-", "libxkb"))}
# The parts of glibc, and what is loaded only on a Wayland desktop, which then has it.
TAKEN_FOR_GRANTED = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|util|pthread|resolv|wayland-.*))\.so")


def check_build_machine() -> None:
    """PyInstaller leaves out a library that it cannot find, so say so before the long part."""
    missing = [package for library, package in NEEDED.items() if not _STARTUP["loads"](library)]
    if not shutil.which("objdump"):
        missing.append("binutils")
    if missing:
        sys.exit(f"Install these first (Debian's names): apt-get install {' '.join(missing)}")


def without_debug_data(source: str, scratch: Path) -> str:
    """A Python that was compiled on the spot carries some 30 MB of it. Other files stay as they
    are: stripping has broken libraries that a wheel's builder had patched."""
    file = Path(source)
    if not file.name.startswith("libpython") and file.parent.name != "lib-dynload":
        return source
    sections = subprocess.run(["objdump", "--section-headers", file], capture_output=True).stdout
    if b".debug_info" not in sections:
        return source
    scratch.mkdir(exist_ok=True)
    subprocess.run(["strip", "--strip-debug", "-o", scratch / file.name, file], check=True)
    return str(scratch / file.name)


def finish(folder: Path, binaries: Sequence[Path], icon: Path) -> str:
    """Add the desktop entry, and return what the bundle's note should say about Linux."""
    command = ["objdump", "--private-headers", *map(str, binaries)]
    headers = subprocess.run(command, capture_output=True, text=True, errors="replace").stdout
    carried = {path.name for path in binaries} | set(re.findall(r"SONAME\s+(\S+)", headers))
    if lacking := sorted(CARRIED - carried):
        sys.exit(f"The bundle lacks {', '.join(lacking)}.")
    needed = set(re.findall(r"NEEDED\s+(\S+)", headers)) - carried
    from_system = sorted(name for name in needed if not TAKEN_FOR_GRANTED.match(name))

    shutil.copytree(DESKTOP_FILES, folder / "desktop")
    shutil.copy(icon, folder / "desktop")
    (folder / "desktop" / "install.sh").chmod(0o755)
    return (
        f"\nLinux\nThis build needs glibc {newest_glibc(headers)} or later. The window also needs"
        f" these, which come with a desktop:\n  {' '.join(from_system)}\n"
        "To put Dockplan in the menu and open .dockplan files by a double-click, run"
        " desktop/install.sh.\n"
    )


def newest_glibc(headers: str) -> str:
    """The highest version among the symbols that objdump lists."""
    versions = re.findall(r"\bGLIBC_(\d+(?:\.\d+)+)", headers)
    return str(max(versions, key=lambda version: tuple(map(int, version.split(".")))))
