"""Gathers the licence of everything that PyInstaller found. It runs inside the spec."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from dockplan_resources import FOLDER

TEXTS = Path(__file__).resolve().parent / "licence_texts"
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
# Their wheels carry no text.
QT_PACKAGES = ("pyside6_essentials", "shiboken6")
QT_TERMS = "LGPL-3.0; unchanged shared libraries, with source at https://download.qt.io"
HEADING = """Dockplan carries the work below. Each has a folder here with its terms.
"""


@dataclass(frozen=True)
class Component:
    """`texts` maps a name within its folder to the file to copy there."""

    name: str
    version: str
    terms: str
    texts: dict[str, Path]


def write_licences(folder: Path, bundled: Collection[Path]) -> None:
    """`bundled` is where each file came from. A package with no terms fails the build."""
    components = [_python(), *_maps(), *_packages(bundled), *_system_libraries(bundled)]
    if bare := [component.name for component in components if not component.texts]:
        sys.exit(f"No licence text was found for {', '.join(bare)}.")
    shutil.rmtree(folder, ignore_errors=True)
    lines = []
    for component in sorted(components, key=lambda component: component.name.lower()):
        lines.append(f"{component.name} {component.version}  {component.terms}".rstrip())
        for name, source in component.texts.items():
            target = folder / component.name / name
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    (folder / "INDEX.txt").write_text("\n".join([HEADING, *lines, ""]), encoding="utf-8")


def _python() -> Component:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    found = [place / "LICENSE.txt" for place in places if (place / "LICENSE.txt").is_file()]
    return Component("Python", platform.python_version(), "PSF-2.0", {p.name: p for p in found[:1]})


def _maps() -> Iterator[Component]:
    texts = {"LICENSE.txt": FOLDER / "maps" / "LICENSE.txt"}
    yield Component("Natural Earth", "outlines", "public domain", texts)
    yield Component("GeoNames", "towns", "CC-BY-4.0", texts)


def _packages(bundled: Collection[Path]) -> Iterator[Component]:
    sources = {path.resolve() for path in bundled}
    for package in metadata.distributions():
        files = {
            file.as_posix(): Path(str(file.locate())).resolve() for file in package.files or ()
        }
        if package.name == "dockplan" or sources.isdisjoint(files.values()):
            continue
        terms = package.metadata.get_all("License-Expression", [""])[0]
        texts = {
            name.split(".dist-info/")[-1].removeprefix("licenses/"): path
            for name, path in files.items()
            if ".dist-info/" in name and LICENCE_FILE.search(name)
        }
        if package.name.lower().replace("-", "_") in QT_PACKAGES:
            terms, texts = QT_TERMS, {**texts, **{path.name: path for path in TEXTS.iterdir()}}
        if not texts:
            terms, texts = "its authors give no text; see its METADATA", _declaration(files)
        yield Component(package.name, package.version, terms, texts)


def _declaration(files: dict[str, Path]) -> dict[str, Path]:
    """A package's own description, provided that it names a licence."""
    path = next(path for name, path in files.items() if name.endswith(".dist-info/METADATA"))
    named = re.search(r"Licen[cs]e[\w-]* ?:", path.read_text(encoding="utf-8"))
    return {path.name: path} if named else {}


def _system_libraries(bundled: Collection[Path]) -> Iterator[Component]:
    """Linux's libraries, by the package that each came in."""
    if sys.platform != "linux":
        return
    own = (Path(sys.prefix).resolve(), Path(sysconfig.get_path("stdlib")).resolve())
    libraries = [
        path
        for path in bundled
        if ".so" in path.suffixes and not path.name.startswith("libpython")
        if not any(path.resolve().is_relative_to(folder) for folder in own)
    ]
    found = {}
    for library in libraries:
        if component := _from_debian(library) or _from_rpm(library):
            found[component.name] = component
        else:
            print(f"Warning: no package owns {library}; add its licence yourself.", file=sys.stderr)
    yield from found.values()


def _from_debian(library: Path) -> Component | None:
    # The database may know the file under /lib or under /usr/lib.
    real = library.resolve()
    owners = _ask("dpkg-query", "--search", f"*/{real.parent.name}/{real.name}")
    if not owners:
        return None
    package = owners[0].split(": ")[0]
    name = package.split(":")[0]
    version = _ask("dpkg-query", "--show", "--showformat=${Version}", package)[0]
    notice = Path("/usr/share/doc", name, "copyright")
    if not notice.is_file():
        return Component(name, version, "", {})
    cited = re.findall(r"/usr/share/common-licenses/[\w.-]*\w", notice.read_text(errors="replace"))
    texts = {path.name: path for path in (notice, *map(Path, cited)) if path.is_file()}
    return Component(name, version, "", texts)


def _from_rpm(library: Path) -> Component | None:
    real = str(library.resolve())
    facts = _ask(
        "rpm", "--query", "--file", real, "--queryformat", "%{NAME}\n%{VERSION}\n%{LICENSE}"
    )
    listed = map(Path, _ask("rpm", "--query", "--file", real, "--licensefiles"))
    texts = {path.name: path for path in listed if path.is_file()}
    return Component(facts[0], facts[1], facts[2], texts) if facts and texts else None


def _ask(*command: str) -> list[str]:
    if not shutil.which(command[0]):
        return []
    answer = subprocess.run(command, capture_output=True, text=True)
    return [] if answer.returncode else answer.stdout.splitlines()
