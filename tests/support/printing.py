"""Reads the printed sheets back as text."""

import shutil
import subprocess

import pytest

from dockplan_gui.reports.pdf import write_pdf

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not here")


def pages_of(folder, day, plan):
    write_pdf(folder / "plan.pdf", day, plan)
    text = subprocess.check_output(["pdftotext", "-layout", folder / "plan.pdf", "-"]).decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]
