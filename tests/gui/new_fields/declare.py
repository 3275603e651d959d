"""Runs `checks.py` on a Dockplan whose only change is four more declarations in `instance.py`."""

import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

import pytest

# By the line that each is put before, which follows the last field of its class.
DECLARATIONS = {
    "@dataclass(frozen=True)\nclass Stop:": """
    tolls: Annotated[float, Field(
        "money", "Tolls", "Paid for each tour.", "road toll", high=500,
        since=9, topic="duty")] = 0.0
    washed_at: Annotated[str | None, Field("place", "Washed at", since=9, topic="details")] = None
""",
    "@dataclass(frozen=True)\nclass Order:": """
    stairs: Annotated[int, Field("count", "{Side} stairs", "", "stairs,floors", since=9)] = 0
""",
    "    def stop(self, side: Side)": """
    deposit: Annotated[float, Field("money", "Deposit", per="order", since=9)] = 0.0
""",
}
usual_code = SourceFileLoader.get_code


def code_with_declarations(loader, name):
    if name != "dockplan.model.day.instance":
        return usual_code(loader, name)
    source = loader.get_source(name)
    for line, declarations in DECLARATIONS.items():
        assert source.count(line) == 1, line
        source = source.replace(line, declarations + line)
    return loader.source_to_code(source, loader.path)


if __name__ == "__main__":
    SourceFileLoader.get_code = code_with_declarations
    sys.exit(
        pytest.main(["-q", "-p", "no:cacheprovider", str(Path(__file__).parent / "checks.py")])
    )
