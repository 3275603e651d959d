"""Sets Dockplan up in .venv where that is needed, then runs it.

python run.py [FILE]         open the window
python run.py solve FILE     or any other dockplan command
python run.py test           the tests; further arguments go to pytest
python run.py lint           ruff, mypy and import-linter
"""

# Older Pythons must get as far as saying which one is needed.
from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")
OLDEST_PYTHON = (3, 11)
COMPILERS = {
    "win32": "Microsoft's C++ Build Tools",
    "darwin": "Apple's command line tools (xcode-select --install)",
}

LINTERS = (
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["mypy"],
    ["lint-imports"],
)


def fingerprint() -> str:
    """Changes with everything that an editable install does not pick up by itself."""
    kernel = ROOT / "engine" / "dockplan" / "kernel"
    files = [
        ROOT / "pyproject.toml",
        ROOT / "setup.py",
        *kernel.rglob("*.py"),
        *kernel.rglob("*.pxd"),
    ]
    built = [path.name for path in kernel.rglob("*") if path.suffix in (".so", ".pyd")]
    parts = [*(path.read_bytes() for path in sorted(files)), repr([ROOT, sorted(built)]).encode()]
    return hashlib.sha256(b"".join(parts)).hexdigest()


def set_up(extra: str = "") -> None:
    stamp = ENVIRONMENT / "dockplan-installed"
    installed = stamp.read_text().split() if stamp.exists() else []
    extras = sorted({*installed[1:], *extra.split()})
    if installed == [fingerprint(), *extras]:
        return
    print("Setting up in .venv; the first time, this takes a few minutes.", file=sys.stderr)
    # An environment that uv made has no pip.
    if not any(SCRIPTS.glob("pip*")):
        try:
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("Python could not make an environment. On Debian: apt install python3-venv")
    project = f".[{','.join(extras)}]" if extras else "."
    if subprocess.call(
        [PYTHON, "-m", "pip", "install", "--quiet", "--editable", project], cwd=ROOT
    ):
        compiler = COMPILERS.get(sys.platform, "a C compiler and Python's headers (python3-dev)")
        sys.exit(f"Setting up failed. It needs PyPI and {compiler}.")
    stamp.write_text(" ".join([fingerprint(), *extras]))


def run(command: list[str], folder: Path | None = None) -> int:
    process = subprocess.Popen([str(SCRIPTS / command[0]), *command[1:]], cwd=folder)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            # The command has the same Ctrl-C, and needs a moment to save its best plan.
            continue


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Dockplan needs Python 3.11 or later.")
    first = arguments[0] if arguments else ""
    if first in ("-h", "--help"):
        print(__doc__)
        return 0
    if first == "test":
        set_up("test")
        return run(["pytest", *arguments[1:]], ROOT)
    if first == "lint":
        set_up("lint test")
        return max(run(linter, ROOT) for linter in LINTERS)
    set_up()
    is_command = first.isalpha() and not Path(first).is_file()
    return run(["dockplan" if is_command else "dockplan-gui", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
