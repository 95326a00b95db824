"""Rebuilds a deck from the echo of its cards in the main printout."""

from collections.abc import Iterator, Sequence
from typing import Any

from cardsim._core.cards import Card, kind_of
from cardsim._core.deck import Recovered, missing, set_name
from cardsim._core.findings import Finding, InputError, Severity, unusable
from cardsim._core.printout.figures import Printout, ReadLine
from cardsim._core.source import decode
from cardsim.twopas._input import cards
from cardsim.twopas._input.deck import read_deck
from cardsim.twopas._input.optional_cards import ALL_CARDS
from cardsim.twopas._input.user_defaults import FILE_NAME
from cardsim.twopas._report import echo, layouts

_KINDS = {kind_of(kind): kind for kind in ALL_CARDS}
_PRINTED_BY = {
    template: (_KINDS[kind], template is block.templates[0])
    for kind, block in echo.BLOCKS.items()
    for template in block.templates
}
_HEADING = layouts.FIRST_PAGE.templates[0]


def recover(printout: Printout) -> Recovered:
    name, lines = printout.name, printout.lines
    starts = [at for at, line in enumerate(lines) if line.template is _HEADING]
    if not starts:
        message = (
            "this printout has no echo of its cards that can be read, so the alignment, the "
            "passing zones, the vehicle types and the drivers are missing"
        )
        cure = "a TWOSUM file has none; convert it to tables, and write a study from those"
        raise unusable("no-echo", message, cure, name)
    found: list[Card] = []
    gaps: list[Finding] = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        found += _run(lines[start:end], gaps, name)
    text = "".join(f"{str(card).rstrip()}\n" for card in (*found, cards.StopCard()))
    deck = read_deck(decode(text.encode(), "<recovered deck>"))
    set_name(deck, "<recovered deck>")
    if any(isinstance(card, cards.RoadCard) and card.user_defaults for card in found):
        what = f"the run used {FILE_NAME}, whose constants are not printed"
        gaps.append(
            missing(what, "put that file beside the deck, or the built-in ones apply", name)
        )
    what = "the echo rounds each value, most often to two decimals"
    gaps.append(missing(what, "any further digits that the cards had are lost", name))
    return Recovered(deck, gaps)


def _run(lines: Sequence[ReadLine], gaps: list[Finding], name: str) -> Iterator[Card]:
    heading = {slot.name: text for slot, text in _HEADING.parse(lines[0].text) or ()}
    number = int(heading["run"]) if heading["run"].isdigit() else 1
    comments: list[str] = []
    echoed: list[tuple[type[Card], dict[str, Any]]] = []
    for line in lines[1:]:
        if line.template is echo.COMMENT.templates[0]:
            comments.append(line.text[1:77].rstrip())
        elif line.template in _PRINTED_BY:
            kind, is_first_line = _PRINTED_BY[line.template]
            if is_first_line or not echoed:
                echoed.append((kind, {}))
            echoed[-1][1].update(_values(line, name))
        elif line.template is not None:
            break
        elif line.text.strip():
            what = f"line {line.number} of the echo cannot be read"
            gaps.append(missing(what, "its card is left out", name))
    else:
        gaps.append(missing("the printout ends within the echo", "cards may be missing", name))
    if len(comments) < 2:
        # Blank comments leave no trace in a scan.
        comments = [heading["title"], *(text for text in comments if text != heading["title"]), ""]
        del comments[2:]
    yield from (cards.CommentCard(run_number=number or 1, text=text) for text in comments[:-1])
    yield cards.CommentCard(text=comments[-1])
    yield from (kind(**values) for kind, values in echoed)
    yield cards.BlankCard()


def _values(line: ReadLine, name: str) -> dict[str, Any]:
    assert line.template
    values: dict[str, Any] = {}
    for slot, text in line.template.parse(line.text) or ():
        try:
            value = {"A": str, "I": int, "F": float}[slot.edit](text)
        except ValueError:
            message = f"the echo of {slot.name} is {text!r}, so its value is missing"
            cure = "put the figure in a copy of the printout"
            finding = Finding(Severity.ERROR, "no-echo", message, cure, name, line.number)
            raise InputError([finding]) from None
        values[slot.name] = value if slot.index is None else [*values.get(slot.name, []), value]
    return values
