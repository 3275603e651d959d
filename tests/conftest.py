import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# A fault inside a command should fail its test with the traceback, not with a polite message.
os.environ["DOCKPLAN_DEBUG"] = "1"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """No test leaves a prepared map among the user's."""
    monkeypatch.setenv("DOCKPLAN_HOME", str(tmp_path / "home"))
