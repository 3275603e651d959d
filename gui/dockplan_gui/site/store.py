"""The site's file, and the address book in it, which grows with the days."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject

from dockplan.facade.day import Instance, date_after, dated, is_at, validate, with_address_book
from dockplan.facade.files import read_day, write_instance
from dockplan.facade.maps import extract_in_memory
from dockplan_gui import settings
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error

_TASK = "site"

Change = Callable[[Instance], Instance]


def site_path() -> Path:
    """It is a day without orders, and so serves for --base too."""
    return settings.data_folder() / "site.dockplan"


def read_site() -> Instance:
    return read_day(site_path()).instance


def next_day_after(day: Instance) -> Instance:
    """The site with the date after that day's, if it is one of the site's own."""
    site = read_site()
    return dated(site, date_after(day.date if is_at(day, site) else "", date.today()))


class SiteStore(QObject):
    """Places that are added or corrected in one of the site's days go into its address book."""

    def __init__(self, document: Document, tasks: TaskRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._tasks = document, tasks
        self._waiting: list[Change] = []
        # Names that the open day has brought in, and takes out again if it loses them.
        self._brought: set[str] = set()
        document.edited.connect(self._learn)
        document.loaded.connect(self._brought.clear)

    @property
    def exists(self) -> bool:
        return site_path().is_file()

    def replace(self, site: Instance) -> bool:
        """Whether it was written."""
        self.finish()
        try:
            site_path().parent.mkdir(parents=True, exist_ok=True)
            write_instance(site_path(), site)
        except OSError as error:
            self._complain(error)
            return False
        return True

    def finish(self) -> None:
        """Wait until the file has every change."""
        while self._tasks.is_running(_TASK):
            self._tasks.finish(_TASK)

    def _learn(self, before: Instance) -> None:
        day = self._document.instance
        if (day.places is before.places and day.roads is before.roads) or not self.exists:
            return
        problems = self._document.problems
        wrong = {problem.index for problem in problems if problem.section == "places"}
        known = before.place_by_id
        met = [p for at, p in enumerate(day.places) if at not in wrong and known.get(p.id) != p]
        if extract := extract_in_memory(day.map):
            met = [p for p in met if p.position and extract.covers(p.position, 0.02)]
        forgotten = self._brought - day.place_by_id.keys()
        self._brought -= forgotten
        self._brought |= {place.id for place in met if place.id not in known}
        if any(problem.section == "roads" for problem in problems):
            day = replace(day, roads=None)

        def change(site: Instance) -> Instance:
            return with_address_book(site, day, met, forgotten) if is_at(day, site) else site

        self._waiting.append(change)
        if not self._tasks.is_running(_TASK):
            self._write()

    def _write(self) -> None:
        """The file is read afresh, as another window may have changed it."""
        changes, self._waiting = self._waiting, []

        def work(_: TaskContext) -> None:
            site = old = read_site()
            for change in changes:
                site = change(site)
            if site != old and not validate(site):
                write_instance(site_path(), site)

        if changes:
            self._tasks.start(_TASK, work, lambda _: self._write(), on_error=self._complain)

    def _complain(self, error: Exception) -> None:
        self._document.notify(f"The site was not updated. {describe_error(error)}", "error")
