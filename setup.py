"""What pyproject.toml cannot say: which packages there are, and how the kernels are compiled."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

ENGINE = Path("engine")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
}
# No fused multiply-add, so that a seed gives the same plan on every processor.
FLAGS = ["/O2"] if os.name == "nt" else ["-O2", "-g0", "-ffp-contract=off"]


def kernels() -> list[Extension]:
    """Every kernel module with a .pxd beside it, but those whose .py only names its types."""
    sources = sorted(path.with_suffix(".py") for path in ENGINE.glob("dockplan/kernel/**/*.pxd"))
    return [
        Extension(
            ".".join(source.relative_to(ENGINE).with_suffix("").parts),
            [source.as_posix()],
            extra_compile_args=FLAGS,
        )
        for source in sources
        if source.stem not in ("arrays", "segment", "totals")
    ]


if __name__ == "__main__":
    setup(
        packages=[*find_packages("engine"), *find_packages("gui"), "dockplan_resources"],
        package_dir={
            "": "engine",
            "dockplan_gui": "gui/dockplan_gui",
            "dockplan_resources": "resources",
        },
        package_data={"": ["py.typed"], "dockplan_resources": ["*/*.*"]},
        exclude_package_data={"": ["*.pyc"]},
        include_package_data=False,
        ext_modules=cythonize(
            kernels(),
            build_dir="build/cython",
            include_path=[str(ENGINE)],
            compiler_directives=DIRECTIVES,
        ),
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
