"""Tries a built archive as a user gets it: python packaging/check_bundle.py [ARCHIVE]

It is unpacked under a name with spaces and non-ASCII letters, and run with an empty PATH.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DIST = Path(__file__).resolve().parents[1] / "dist"
AWKWARD_NAME = "Kørsel på lager 倉庫"
PATIENCE_SECONDS = 300
# What a desktop session provides; nothing of Python's or of the developer's.
KEPT_VARIABLES = ("DISPLAY", "XAUTHORITY", "QT_QPA_PLATFORM", "SYSTEMROOT", "TEMP", "TMP", "TMPDIR")


def main() -> None:
    parser = argparse.ArgumentParser(description="Unpack a bundle and run its self-test.")
    parser.add_argument("archive", nargs="?", type=Path, help="default: the newest in dist/")
    archive = parser.parse_args().archive or newest_archive()
    verify_checksum(archive)
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, AWKWARD_NAME)
        shutil.unpack_archive(archive, home)
        folder = next(home.iterdir())
        environment = bare_environment(home)
        check_command_line(folder, environment)
        check_window(folder, environment)
    print(f"{archive.name} passed.")


def bare_environment(home: Path) -> dict[str, str]:
    kept = {name: os.environ[name] for name in KEPT_VARIABLES if name in os.environ}
    return kept | {"PATH": "", "HOME": str(home), "USERPROFILE": str(home)}


def newest_archive() -> Path:
    found = [*DIST.glob("*.zip.sha256"), *DIST.glob("*.tar.gz.sha256")]
    sums = sorted(found, key=lambda path: path.stat().st_mtime)
    if not sums:
        sys.exit("There is no archive in dist/. Run packaging/build.py first.")
    return sums[-1].with_suffix("")


def verify_checksum(archive: Path) -> None:
    with archive.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    if digest != Path(f"{archive}.sha256").read_text().split()[0]:
        sys.exit(f"{archive} does not match its checksum.")


def program(folder: Path, name: str) -> Path:
    return folder / (f"{name}.exe" if os.name == "nt" else name)


def check_command_line(folder: Path, environment: dict[str, str]) -> None:
    day, plan = "én dag.dockplan", "én plan.json"
    for words in (
        ["generate", "--orders", "5", "-o", day],
        ["solve", day, "--method", "exact", "-o", plan],
        ["check", day, plan],
        ["export", day, plan, "-o", "plan.xlsx"],
        ["solve", "example:wholesaler", "--seconds", "1"],
        ["compare", "example:tiny", "--methods", "lns,sa,milp", "--runs", "1", "--seconds", "1"],
    ):
        done = subprocess.run(
            [program(folder, "dockplan"), *words],
            cwd=folder.parent,
            env=environment,
            capture_output=True,
            timeout=PATIENCE_SECONDS,
        )
        if done.returncode:
            sys.exit(f"dockplan {words[0]} failed:\n{done.stderr.decode(errors='replace')}")
        print(f"ok  dockplan {words[0]}")


def check_window(folder: Path, environment: dict[str, str]) -> None:
    log = folder.parent / "self-test.log"
    command = [program(folder, "dockplan-gui"), Path("--self-test"), log]
    began, shown_after = time.perf_counter(), None
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            elapsed = time.perf_counter() - began
            if elapsed > PATIENCE_SECONDS:
                process.kill()
            if shown_after is None and "open the window" in read(log):
                shown_after = elapsed
            time.sleep(0.02)
    print(read(log).encode("ascii", "replace").decode(), end="")
    if process.returncode or "PASSED" not in read(log):
        sys.exit(f"The self-test failed, with status {process.returncode}.")
    if shown_after is not None:
        print(f"The window was up {shown_after:.1f} s after the start.")


def read(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""


if __name__ == "__main__":
    main()
