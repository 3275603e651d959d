"""Builds the double-click executables for this system: python packaging/build.py

It needs only Python and a C compiler. It freezes a wheel in an environment of its own, so that
the bundle holds what a release holds and nothing of the developer's.
"""

import argparse
import hashlib
import os
import platform
import runpy
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import linux_bundle
import windows_installer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build" / "bundle"
DIST = ROOT / "dist"
ICON = ROOT / "resources" / "icons" / "dockplan.png"
VERSION: str = runpy.run_path(str(ROOT / "engine" / "dockplan" / "version.py"))["VERSION"]

# PyInstaller turns the icon into .ico and .icns with Pillow.
TOOLS = ("pyinstaller>=6.11,<7", "pillow")
SOURCES = ("engine", "gui", "resources", "pyproject.toml", "setup.py", "MANIFEST.in", "README.md")
MOST_MEGABYTES = 250


def main() -> None:
    parser = argparse.ArgumentParser(description="Build dist/Dockplan, and packages of it.")
    parser.add_argument(
        "--single-file",
        action="store_true",
        help="build each program as one file, in dist/Dockplan-single; it starts more slowly",
    )
    parser.add_argument("--wheel", type=Path, help="freeze this wheel instead of building one")
    arguments = parser.parse_args()
    if arguments.wheel and not arguments.wheel.is_file():
        parser.error(f"there is no file {arguments.wheel}")
    if sys.platform == "linux":
        linux_bundle.check_build_machine()

    python = clean_environment()
    wheel = arguments.wheel.resolve() if arguments.wheel else build_wheel(python)
    run(python, "-m", "pip", "install", "--quiet", "--no-compile", wheel, *TOOLS)
    folder = freeze(python, arguments.single_file)
    add_papers(folder)
    megabytes = size_of(folder) / 1e6
    if megabytes > MOST_MEGABYTES:
        sys.exit(f"{folder} is {megabytes:.0f} MB, and may be at most {MOST_MEGABYTES} MB.")
    print(f"{folder}: {megabytes:.0f} MB")
    add_checksum(pack(folder))
    if sys.platform == "win32" and not arguments.single_file:
        make_setup(python, folder)
    if sys.platform == "darwin" and not arguments.single_file:
        make_disk_image(folder)


def run(*command: str | Path) -> None:
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYTHONHOME")}
    environment["PIP_DISABLE_PIP_VERSION_CHECK"] = "1"
    if subprocess.run(command, cwd=WORK, env=environment).returncode:
        sys.exit(f"This step failed: {' '.join(map(str, command))}")


def clean_environment() -> Path:
    print("Making a clean environment", flush=True)
    shutil.rmtree(WORK, ignore_errors=True)
    venv.create(WORK / "venv", with_pip=True, symlinks=os.name != "nt")
    return WORK / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def build_wheel(python: Path) -> Path:
    """From a copy of the sources, since setuptools would pack whatever an earlier build left."""
    print("Building the wheel", flush=True)
    copy = WORK / "source"
    leftovers = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd", "*.egg-info")
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, copy / name, ignore=leftovers)
        else:
            shutil.copy(ROOT / name, copy / name)
    run(python, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", "wheel", copy)
    return next((WORK / "wheel").glob("dockplan-*.whl"))


def freeze(python: Path, single_file: bool) -> Path:
    print("Freezing", flush=True)
    frozen = WORK / "frozen"
    run(
        *(python, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN"),
        *("--workpath", "pyinstaller", "--distpath", frozen, HERE / "dockplan.spec"),
        *("--", f"--work={WORK}", *(["--single-file"] if single_file else [])),
    )
    folder = DIST / ("Dockplan-single" if single_file else "Dockplan")
    shutil.rmtree(folder, ignore_errors=True)
    DIST.mkdir(exist_ok=True)
    if sys.platform == "darwin" and not single_file:
        # The .app holds the same files as the plain folder.
        shutil.rmtree(frozen / "Dockplan")
        for program in ("dockplan", "dockplan-gui"):
            (frozen / program).symlink_to(f"Dockplan.app/Contents/MacOS/{program}")
    shutil.move(frozen if single_file or sys.platform == "darwin" else frozen / "Dockplan", folder)
    return folder


def add_papers(folder: Path) -> None:
    """What stands beside the programs: the licences, a short note, and Linux's desktop entry."""
    shutil.copytree(WORK / "licences", folder / "licences")
    note = (HERE / "README.txt").read_text(encoding="utf-8").format(version=VERSION)
    if sys.platform == "linux":
        binaries = (WORK / "binaries.txt").read_text(encoding="utf-8").splitlines()
        note += linux_bundle.finish(folder, [Path(line) for line in binaries], ICON)
    (folder / "README.txt").write_text(note, encoding="utf-8")


def size_of(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir())


def package_name(folder: Path) -> str:
    system = {"darwin": "macos", "win32": "windows"}.get(sys.platform, sys.platform)
    return f"{folder.name}-{VERSION}-{system}-{platform.machine().lower()}"


def pack(folder: Path) -> Path:
    """Tar keeps links and the right to execute; Windows needs neither, and opens a zip."""
    kind = "zip" if os.name == "nt" else "gztar"
    return Path(shutil.make_archive(str(DIST / package_name(folder)), kind, DIST, folder.name))


def make_setup(python: Path, folder: Path) -> None:
    if not (nsis := windows_installer.find_nsis()):
        print(windows_installer.NO_NSIS, file=sys.stderr)
        return
    print("Making the setup program", flush=True)
    icon, setup = WORK / "dockplan.ico", DIST / f"{package_name(folder)}-setup.exe"
    convert = "import sys, PIL.Image; PIL.Image.open(sys.argv[1]).save(sys.argv[2])"
    run(python, "-c", convert, ICON, icon)
    windows_installer.make_installer(nsis, folder, icon, VERSION, setup)
    add_checksum(setup)


def make_disk_image(folder: Path) -> None:
    """The app, beside the folder to drag it to."""
    content, image = WORK / "image", DIST / f"{package_name(folder)}.dmg"
    # Unlike a plain copy, ditto keeps the app's signature whole.
    run("ditto", folder / "Dockplan.app", content / "Dockplan.app")
    (content / "Applications").symlink_to("/Applications")
    run("hdiutil", "create", "-ov", "-volname", "Dockplan", "-srcfolder", content, image)
    add_checksum(image)


def add_checksum(package: Path) -> None:
    with package.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    Path(f"{package}.sha256").write_bytes(f"{digest}  {package.name}\n".encode())
    print(f"{package}: {package.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
