"""The Linux bundle's libraries, the glibc that it needs, and its desktop entry."""

import ctypes
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

DESKTOP_FILES = Path(__file__).resolve().parent / "linux"

# Qt's X11 plugin needs these, and many desktops lack some. Each with its Debian package.
CARRIED = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
# Without these Qt cannot be imported, and so cannot be frozen.
TO_LOAD_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
}
# The parts of glibc, and what is loaded only on a Wayland desktop, which then has it.
TAKEN_FOR_GRANTED = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|util|pthread|resolv|wayland-.*))\.so")


def check_build_machine() -> None:
    """PyInstaller leaves out a library that it cannot find, so say so before the long part."""
    wanted = {**CARRIED, **TO_LOAD_QT}
    missing = [package for library, package in wanted.items() if not _loads(library)]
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
    if lacking := sorted(CARRIED.keys() - carried):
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


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
