"""Which of a site's rules have their columns in sight: those in use, and those asked for."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QToolButton

from dockplan.facade.day import RULE_NAMES, USUAL_HOURS, Field, fields_in_use, with_usual_hours
from dockplan.facade.wording import duration
from dockplan_gui.document import Document
from dockplan_gui.editor.fields import SECTIONS

_TITLES = {
    "rounds": "&Rounds: trucks that reload",
    "yards": "&Yards: where trucks start and end",
    "doors": "&Doors",
    "loads": "&Weight and volume",
    "equipment": "&Equipment",
    "closed": "&Closed hours",
    "arrival": "&Arrival minutes",
    "others": "Stops made by &others",
    "duty": "Drivers' &pay and limits",
    "breaks": "&Breaks",
    "details of orders": "&Notes",
    "details of trucks": "Drivers' &names",
    "details of places": "Address, phone and &notes",
    "details of day": "Date and &currency",
    "found": "What the &look-up found",
    "usual of places": "&Usual hours and minutes",
    "usual of day": "&Usual hours and minutes at stops",
}
_TITLES |= {rule: name.capitalize() for rule, name in RULE_NAMES.items() if rule not in _TITLES}


def topic_of(section: str, field: Field) -> str | None:
    """A rule shows in every table at once, and details table by table."""
    return f"{field.topic} of {section}" if field.topic in ("details", "usual") else field.topic


class Topics(QObject):
    """A topic stays in sight when its last value is cleared, until it is put away."""

    changed = Signal()
    asked_for = Signal(set)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._shown: set[str] = set()
        self._seen: dict[str, object] = {}
        self._used: dict[str, set[str]] = {}
        document.instance_changed.connect(self._follow_day)
        document.loaded.connect(self._start_afresh)
        self._follow_day()

    @classmethod
    def of(cls, document: Document) -> "Topics":
        return document.findChild(cls) or cls(document)

    @property
    def in_use(self) -> set[str]:
        return set().union(*self._used.values())

    def shows(self, section: str, field: Field) -> bool:
        return field.topic is None or topic_of(section, field) in self._shown

    def show(self, topics: Iterable[str | None], wanted: bool = True) -> None:
        named = set(filter(None, topics))
        self._set(self._shown | named if wanted else self._shown - named)
        if wanted:
            self.asked_for.emit(named)

    def button(self, *sections: str) -> QToolButton:
        button = QToolButton()
        button.setText("More")
        button.setAccessibleName("More columns and rules")
        button.setToolTip("Rounds, yards, weight, doors, drivers' hours and a site's other rules")
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(menu := QMenu(button))
        menu.aboutToShow.connect(partial(self._fill, menu, sections))
        return button

    def _fill(self, menu: QMenu, sections: tuple[str, ...]) -> None:
        menu.clear()
        topics = {topic_of(section, field) for section in sections for field in SECTIONS[section]}
        for topic in (topic for topic in _TITLES if topic in topics):
            action = menu.addAction(_TITLES[topic])
            action.setCheckable(True)
            action.setChecked(topic in self._shown)
            action.setEnabled(topic not in self.in_use)
            action.toggled.connect(partial(self.show, [topic]))
        if "trucks" in sections:
            menu.addSeparator()
            for region in USUAL_HOURS:
                text = (
                    f"Usual hours in the {region} for all trucks"
                    if region
                    else "No limits on hours"
                )
                menu.addAction(text, partial(self._set_hours, region))

    def _set_hours(self, region: str) -> None:
        day = with_usual_hours(self._document.instance, region)
        self._document.apply("Set the drivers' hours", instance=day)
        if region:
            duty, driving, stint, rest = (duration(minutes or 0) for minutes in USUAL_HOURS[region])
            self._document.notify(
                f"Every truck now has at most {duty} of duty and {driving} of driving, with a "
                f"break of {rest} after {stint}. This is a planning aid, not a check of the law."
            )

    def _follow_day(self) -> None:
        day = self._document.instance
        for section, fields in SECTIONS.items():
            records = (day,) if section in ("day", "dock") else getattr(day, section)
            if records is not self._seen.get(section):
                used = (topic_of(section, field) for field in fields_in_use(records, fields))
                self._seen[section], self._used[section] = records, set(filter(None, used))
        self._set(self._shown | self.in_use)

    def _start_afresh(self) -> None:
        self._set(self.in_use)

    def _set(self, shown: set[str]) -> None:
        if shown != self._shown:
            self._shown = shown
            self.changed.emit()
