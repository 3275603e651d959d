"""What an import has to say: notes, questions with more than one answer, and problems."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from dockplan.files.sheets.to_cells.encodings import CODE_PAGES
from dockplan.files.sheets.to_cells.grid import Book
from dockplan.model.errors import Problem
from dockplan.model.wording import listing

ENCODING = "encoding"

# Sheet, row number and column index.
Address = tuple[str, int, int]


@dataclass(frozen=True)
class Question:
    """Something that can be read in several ways. `options` gives each answer's wording."""

    key: str
    text: str
    options: Mapping[str, str]
    chosen: str

    def __str__(self) -> str:
        return f"{self.text} Chosen: {self.options[self.chosen]}."


@dataclass
class Findings:
    """Collects as a file is read. `answers` settles questions by their keys."""

    answers: Mapping[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    units: dict[str, Question] = field(default_factory=dict)  # by field, whether asked or not
    problems: list[Problem] = field(default_factory=list)
    bad_cells: dict[Address, str] = field(default_factory=dict)
    addresses: dict[Problem, Address] = field(default_factory=dict)

    def ask(self, key: str, text: str, options: Mapping[str, str], default: str) -> str:
        """The user's answer, or else the default. Either way the question is shown."""
        answer = self.answers.get(key, default)
        chosen = answer if answer in options else default
        return self.questions.setdefault(key, Question(key, text, options, chosen)).chosen

    def unit(self, name: str, options: Mapping[str, str], default: str, doubt: str = "") -> str:
        """The unit of a field. It can always be changed, but is asked for only where in `doubt`."""
        key = f"unit:{name}"
        chosen = answer if (answer := self.answers.get(key, default)) in options else default
        self.units[name] = Question(key, doubt, options, chosen)
        return self.ask(key, doubt, options, default) if doubt else chosen

    def reject(self, address: Address, where: str, message: str) -> None:
        """Only the first complaint about a cell is kept: later ones follow from it."""
        if address not in self.bad_cells:
            self.bad_cells[address] = message
            self.problems.append(Problem(message, where))
            self.addresses[self.problems[-1]] = address

    def warnings(self) -> tuple[str, ...]:
        return (*map(str, self.questions.values()), *self.notes)


def ask_encoding(book: Book, findings: Findings) -> None:
    """The answer takes effect when the file is loaded again with it."""
    if book.encodings:
        options = {page: f"{words} – {CODE_PAGES[page]}" for page, words in book.encodings}
        text = "The file is not UTF-8 and does not name its encoding. Check the spelling of names."
        findings.ask(ENCODING, text, options, book.encoding)


def rows_named(numbers: Sequence[int]) -> str:
    """row 4, or rows 4, 7 and 9."""
    return ("row " if len(numbers) == 1 else "rows ") + listing([str(n) for n in numbers])


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
