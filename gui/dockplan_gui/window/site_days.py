"""From the site to the next day, and back."""

from datetime import date
from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from dockplan.facade.day import Instance, dated, left_over, site_of, with_carried_over
from dockplan.facade.files import or_draft, read_day, write_instance
from dockplan.facade.wording import count, listing
from dockplan_gui.file_dialogs import Answer, ask, ask_target, write_in_background
from dockplan_gui.site.store import SiteStore, next_day_after, read_site, site_path
from dockplan_gui.tasks import TaskContext, TaskRunner
from dockplan_gui.window.files import SAVE_KINDS, Files


class SiteDays:
    def __init__(self, window: QWidget, files: Files, tasks: TaskRunner) -> None:
        self._window, self._files, self._tasks = window, files, tasks
        self._document = files.document
        self.store = SiteStore(files.document, tasks, window)

    def next_day(self) -> None:
        if not self.store.exists:
            self.edit_site()
            return
        self.store.finish()
        today, evaluation = self._document.instance, self._document.evaluation
        hint = "Import its orders (Ctrl+I), or type them."
        if evaluation and (stranded := [goods.order for goods in evaluation.stranded]):
            hint += f" Bought and not delivered, so not carried over: {listing(stranded)}."
        # A day that was not planned, such as a Saturday, passes on what it was offered.
        offered = self._document.left_over
        earlier = left_over(today, evaluation) if evaluation and today.orders else offered
        self._files.start_day(lambda: next_day_after(today), hint, earlier)

    def carry_over(self) -> None:
        document = self._document
        if earlier := document.left_over:
            day = with_carried_over(document.instance, earlier)
            orders = count(len(day.orders) - len(document.instance.orders), "order")
            document.apply(f"Carry over {orders}", instance=day)
            document.notify(f"Carried over {orders}, with the same hours and prices.", "good")

    def edit_site(self) -> None:
        def read(_: TaskContext) -> Instance:
            return or_draft(lambda: read_day(site_path())).instance

        document = self._document
        self.store.finish()
        if self.store.exists:
            self._tasks.start("read site", read, self._open_wizard)
        else:
            is_own = document.path is not None and not document.problems
            self._open_wizard(site_of(document.instance) if is_own else None)

    def adopt_day(self) -> None:
        day = self._document.instance
        question = "Replace the site's dock, fleet, address book and roads with this day's?"
        if self.store.exists and ask(self._window, question, Answer.Yes | Answer.No) != Answer.Yes:
            return
        if self.store.replace(site_of(day)):
            self._document.notify(f"Next day now starts from {day.dock.place}.", "good")

    def save_copy(self) -> None:
        def write(path: Path) -> None:
            write_instance(path, read_site())

        self.store.finish()
        if not self.store.exists:
            self._document.notify("There is no site yet: choose File > Site > My site.", "warning")
        elif path := ask_target(self._window, self._document, "Save the site", "site", *SAVE_KINDS):
            write_in_background(self._document, self._tasks, path, lambda _: write(path))

    def _open_wizard(self, site: Instance | None) -> None:
        from dockplan_gui.site.wizard import SiteWizard, blank_site

        is_new = not self.store.exists
        wizard = SiteWizard(self._window, site or blank_site(), self._tasks, is_new)

        def save(finished: Instance) -> None:
            if not self.store.replace(site_of(finished)):
                wizard.notice.say("The site could not be saved: the main window says why.", "error")
                return
            QDialog.accept(wizard)
            day = self._document.instance
            if is_new:
                self.next_day()
            elif day.date and not (day.orders or self._document.modified or self._document.path):
                same_day = dated(site_of(finished), date.fromisoformat(day.date))
                hint = "It has the site's changes."
                self._files.start_day(lambda: same_day, hint, self._document.left_over)
            else:
                self._document.notify("The site is saved. Next day starts from it.", "good")

        wizard.completed.connect(save)
        wizard.open()
