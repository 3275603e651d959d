import os
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGING = Path(__file__).parents[2] / "packaging"


def test_glibc_versions_are_compared_as_numbers():
    newest_glibc = runpy.run_path(str(PACKAGING / "linux_bundle.py"))["newest_glibc"]
    assert newest_glibc("GLIBC_2.9 GLIBC_2.34 GLIBCXX_3.4 GLIBC_2.2.5 GLIBC_PRIVATE") == "2.34"


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are Linux's")
def test_the_entry_names_this_copy_and_can_be_removed(tmp_path):
    folder, data = tmp_path / "på lager & 100%", tmp_path / "data"
    shutil.copytree(PACKAGING / "linux", folder / "desktop")
    (folder / "desktop" / "dockplan.png").write_bytes(b"icon")
    install = ["sh", folder / "desktop" / "install.sh"]
    environment = {**os.environ, "XDG_DATA_HOME": str(data)}

    subprocess.run(install, env=environment, check=True, capture_output=True)
    lines = (data / "applications" / "dockplan.desktop").read_text(encoding="utf-8").splitlines()
    entry = dict(line.split("=", 1) for line in lines[1:])
    assert shlex.split(entry["Exec"]) == [str(folder / "dockplan-gui").replace("%", "%%"), "%f"]
    assert entry["MimeType"].rstrip(";") in (data / "mime/packages/dockplan.xml").read_text()

    subprocess.run([*install, "--remove"], env=environment, check=True, capture_output=True)
    assert not list(data.rglob("dockplan.*"))
