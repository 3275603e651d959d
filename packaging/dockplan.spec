"""PyInstaller's recipe for Linux, Windows and macOS. build.py runs it on an installed wheel."""

import argparse
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from dockplan.version import VERSION
from dockplan_resources import FOLDER

HERE = Path(SPECPATH)
sys.path.append(str(HERE))

from licences import write_licences
from linux_bundle import without_debug_data

parser = argparse.ArgumentParser()
parser.add_argument("--work", type=Path, required=True)
parser.add_argument("--single-file", action="store_true")
options = parser.parse_args()
ICON = None if sys.platform == "linux" else str(FOLDER / "icons" / "dockplan.png")

# Imported only as options by our libraries, or present only to build with.
UNUSED = [
    *("PIL", "Cython", "cython", "setuptools", "pkg_resources", "pip", "tkinter", "_tkinter"),
    *("ssl", "_ssl", "_hashlib", "readline", "curses", "sqlite3", "pydoc_data", "pulp.tests"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter", "numpy.f2py"),
    *("PySide6.QtNetwork", "PySide6.QtUiTools", "PySide6.QtTest", "PySide6.QtDBus"),
]
# Qt's own texts in other languages, and the CBC solver that comes with PuLP 3.
UNUSED_FOLDERS = {"translations", "solverdir"}


def analyse(script, packages, excludes):
    # Methods, commands and views are imported by name, and kernels hide their imports.
    found = Analysis(
        [str(HERE / script)],
        hiddenimports=[name for package in packages for name in collect_submodules(package)],
        datas=collect_data_files("dockplan_resources"),
        hookspath=[str(HERE / "hooks")],
        excludes=[*UNUSED, *excludes],
    )
    for files in (found.binaries, found.datas):
        files[:] = [entry for entry in files if UNUSED_FOLDERS.isdisjoint(Path(entry[0]).parts)]
    return found


def sources(*lists):
    entries = (entry for files in lists for entry in files)
    return sorted({Path(source) for _, source, kind in entries if source and kind != "SYMLINK"})


def windows_version(name):
    if sys.platform != "win32":
        return None
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")[:3]), 0)
    texts = {
        "ProductName": "Dockplan",
        "FileDescription": "Dockplan",
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": f"{name}.exe",
    }
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])
    kids = [info.StringFileInfo([table]), language]
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), kids)


def program(name, found, console):
    inside = [found.binaries, found.datas, licences] if options.single_file else []
    return EXE(
        PYZ(found.pure),
        found.scripts,
        # Paths and output may hold any letter, whatever the locale.
        [("X utf8", None, "OPTION")],
        *inside,
        exclude_binaries=not options.single_file,
        name=name,
        console=console,
        icon=ICON,
        version=windows_version(name),
        upx=False,
    )


# Analysed apart, so that the command line runs on a machine where Qt cannot load.
gui = analyse("start_gui.py", ["dockplan", "dockplan_gui"], [])
cli = analyse("start_cli.py", ["dockplan"], ["PySide6", "shiboken6", "pyqtgraph", "dockplan_gui"])

binaries = sources(gui.binaries, cli.binaries)
(options.work / "binaries.txt").write_text("\n".join(map(str, binaries)), encoding="utf-8")
write_licences(
    options.work / "licences", [*binaries, *sources(gui.scripts, gui.pure, cli.pure, gui.datas)]
)
licences = Tree(str(options.work / "licences"), prefix="licences")

if sys.platform == "linux":
    for files in (gui.binaries, cli.binaries):
        scratch = options.work / "stripped"
        files[:] = [
            (name, without_debug_data(source, scratch), kind) for name, source, kind in files
        ]

programs = [program("dockplan-gui", gui, console=False), program("dockplan", cli, console=True)]

if not options.single_file:
    files = (gui.binaries, gui.datas, cli.binaries, cli.datas)
    folder = COLLECT(*programs, *files, name="Dockplan", upx=False)
    if sys.platform == "darwin":
        day = {
            "CFBundleTypeName": "Dockplan day",
            "CFBundleTypeExtensions": ["dockplan"],
            "CFBundleTypeRole": "Editor",
        }
        BUNDLE(
            folder,
            licences,
            name="Dockplan.app",
            icon=ICON,
            version=VERSION,
            bundle_identifier="app.dockplan.Dockplan",
            info_plist={
                "CFBundleExecutable": "dockplan-gui",
                "CFBundleDocumentTypes": [day],
                # The console program in the same folder would otherwise hide the window's icon.
                "LSBackgroundOnly": False,
                "NSHighResolutionCapable": True,
            },
        )
