import subprocess
import sys
from pathlib import Path


def test_a_declaration_is_all_that_a_new_field_needs():
    """The checks have a process of their own, as the declarations are read on import."""
    script = Path(__file__).with_name("declare.py")
    run = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
