"""What every way of editing the plan shares: when it is allowed, its preview and its undo step."""

from dockplan.facade.plan import Preview
from dockplan_gui.document import Document
from dockplan_gui.views.cards import Card, Tone

_MOST_FAULTS_SHOWN = 3


def can_edit(document: Document) -> bool:
    return document.evaluation is not None and not document.running


def preview_card(preview: Preview) -> Card:
    gains = round(preview.profit_change, 2) >= 0 and not preview.is_refused
    lines: list[tuple[str, Tone]] = [(preview.effect, "good" if gains else "warning")]
    lines += [(fault.message, "error") for fault in preview.broken[:_MOST_FAULTS_SHOWN]]
    if (hidden := len(preview.broken) - _MOST_FAULTS_SHOWN) > 0:
        lines.append((f"And {hidden:,} more.", "error"))
    if not preview.broken:
        lines.append(
            ("Keeps every rule" if preview.feasible else "Breaks no further rule", "muted")
        )
    return Card(preview.title, tuple(lines))


def apply_preview(document: Document, preview: Preview | None) -> None:
    if preview is None:
        return
    if preview.is_refused:
        document.notify(f"Not changed. {preview.broken[0].message}", "warning")
    if preview.plan == document.plan:
        return
    document.apply(preview.title, plan=preview.plan, evaluation=preview.evaluation)
    faults = [fault.message for fault in preview.broken[:1]]
    text = " ".join([f"{preview.title}.", f"{preview.effect}.", *faults])
    document.notify(text, "warning" if faults else "info")
