import runpy
from pathlib import Path

INSTALLER = runpy.run_path(str(Path(__file__).parents[2] / "packaging" / "windows_installer.py"))


def test_the_uninstaller_names_each_file_and_empties_a_folder_before_removing_it(tmp_path):
    (tmp_path / "_internal" / "Qt").mkdir(parents=True)
    for name in ("dockplan.exe", "_internal/Qt/a$b.dll", "_internal/Qt.txt"):
        (tmp_path / name).touch()
    assert INSTALLER["removal_script"](tmp_path).splitlines() == [
        r'Delete "$INSTDIR\dockplan.exe"',
        r'Delete "$INSTDIR\_internal\Qt.txt"',
        r'Delete "$INSTDIR\_internal\Qt\a$$b.dll"',
        r'RMDir "$INSTDIR\_internal\Qt"',
        r'RMDir "$INSTDIR\_internal"',
    ]
