"""A processor's printout, in either layout, cut into the records of its tables."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from cardsim._core.cards import declared_fields
from cardsim._core.fields import Series
from cardsim._core.findings import InputError, unusable
from cardsim._core.printout.figures import Figure, Printout, ReadLine
from cardsim._core.printout.layout import Block
from cardsim.texas._input.base_cards import TexasCard, is_added, room_of
from cardsim.texas._input.echo import column_of
from cardsim.texas._input.shapes import BANNER
from cardsim.texas._report.edition import SIMPRO, is_continuation
from cardsim.texas._report.editions import EDITIONS, VERSION_6
from cardsim.texas._report.reader import edition_of, is_title

C = TypeVar("C", bound=TexasCard)

_SECTIONS = [
    (name, heading, blocks)
    for edition in EDITIONS.values()
    for name, listing in edition.listings.items()
    for heading, blocks in listing.sections.items()
]
_HEADINGS = {heading.templates[0] for name, heading, _ in _SECTIONS if name != SIMPRO}
# A block's first line, with the table and the column that it starts with.
_OPENERS = {
    block.templates[0]: (block.table, block.templates[0].slots[0].name)
    for _, _, blocks in _SECTIONS
    for block in blocks
    if block.templates[0].slots
}
_BLANK = "-0"


def too_little(message: str, file: str) -> InputError:
    cure = "give the whole printout, or mend that part of it"
    return unusable("not-recoverable", message, cure, file)


def list_cards(kind: type[C], **lists: Sequence[Any]) -> Iterator[C]:
    """The cards of lists that go on from one to the next."""
    room = room_of(kind)
    for at in range(0, max(map(len, lists.values())), room):
        yield kind(**{name: own[at : at + room] for name, own in lists.items()})


@dataclass(frozen=True)
class Echo:
    """Some lines of one processor. ``echo[column]`` is a figure in them, or a list of figures.

    Only version 6's layout ``shows_added`` fields, those that 1977's cards lack.
    """

    lines: list[ReadLine]
    processor: str
    file: str
    shows_added: bool

    @classmethod
    def of(cls, printout: Printout, processor: str) -> "Echo":
        lines = [line for line in printout.lines if line.place[0][1] == processor]
        lines = lines if any(line.figures for line in lines) else []
        return cls(lines, processor, printout.name, edition_of(lines) is VERSION_6)

    def __bool__(self) -> bool:
        return bool(self.lines)

    def __getitem__(self, column: str) -> Any:
        for at, line in enumerate(self.lines):
            slots = line.template.slots if line.template else ()
            if slot := next((slot for slot in slots if slot.name == column), None):
                if slot.index is not None:
                    return list(self._items(at, column))
                return self._value(self._figure(line, column, slot.edit != "A"), line)
        where = f", from line {self.lines[0].number} on" if self.lines else ""
        name = column.replace("_", " ")
        raise too_little(f"{self.processor}'s printout lacks its '{name}'{where}", self.file)

    def get(self, column: str, default: Any = None) -> Any:
        slots = (slot for line in self.lines if line.template for slot in line.template.slots)
        return self[column] if any(slot.name == column for slot in slots) else default

    def values(
        self, kind: type[TexasCard], optional: Collection[str] = (), /, **given: Any
    ) -> dict[str, Any]:
        """A card's fields: those ``given``, and the others from their echoes.

        A field that is not ``optional`` must be there, so that a lost line is not taken for a
        blank.
        """
        found = {}
        for name, item in declared_fields(kind).items():
            field = item.fields[0] if isinstance(item, Series) else item
            if name in given:
                found[name] = given[name]
            elif field.is_alias or (is_added(field) and not self.shows_added):
                continue
            else:
                column = column_of(item)
                found[name] = self.get(column) if name in optional else self[column]
        return {name: value for name, value in found.items() if value is not None}

    def card(self, kind: type[C], optional: Collection[str] = (), /, **given: Any) -> C:
        return kind(**self.values(kind, optional, **given))

    @property
    def title(self) -> str:
        """From the second page, since SIMPRO's first has none of its own."""
        pages = [at for at, line in enumerate(self.lines) if BANNER.search(line.text)][:3]
        ends = [*pages[2:], len(self.lines)]
        page = self.lines[pages[:2][-1] : ends[0]] if pages else []
        title = next((line.text for line in page if is_title(line)), "")
        return (title[1:] if title[:1] == " " else title)[:80]

    def under(self, *headings: Block) -> "Echo":
        """The first table that has one of these headings."""
        openers, lines = [heading.templates[0] for heading in headings], list[ReadLine]()
        for line in self.lines:
            if lines and line.template in _HEADINGS:
                break
            if lines or line.template in openers:
                lines.append(line)
        return self._with(lines)

    def before_statistics(self) -> "Echo":
        """SIMPRO's statistics show some of its input again."""
        kept = ("program", "phase", "detector", "overlap", "message")
        ends = (at for at, x in enumerate(self.lines) if any(n not in kept for n, _ in x.place))
        return self._with(self.lines[: next(ends, None)])

    def only(self, table: str) -> "Echo":
        return self._with([x for x in self.lines if any(f.table == table for f in x.figures)])

    def each_line(self) -> list["Echo"]:
        return [self._with([line]) for line in self.lines]

    def label(self, place: int) -> str:
        """A part of the key of the first row."""
        return self.lines[0].figures[0].row[place][1]

    def records(self, table: str, column: str) -> list["Echo"]:
        """Each starts where a row of the table does, with that column, and runs up to the next."""
        opener = table, column
        starts = [
            at
            for at, x in enumerate(self.lines)
            if x.template
            and _OPENERS.get(x.template) == opener
            and (x.figures or "WARNING" not in x.text)
        ]
        ends = [*starts[1:], None]
        return [self._with(self.lines[a:b]) for a, b in zip(starts, ends, strict=False)]

    def counted(self, total: int, table: str, column: str, noun: str = "") -> list["Echo"]:
        found = self.records(table, column)
        if len(found) != total:
            noun = noun or table.replace("_", " ")
            message = f"{self.processor}'s printout counts {total} {noun}, but shows {len(found)}"
            raise too_little(message, self.file)
        return found

    def _with(self, lines: list[ReadLine]) -> "Echo":
        return Echo(lines, self.processor, self.file, self.shows_added)

    def _items(self, at: int, column: str) -> Iterator[Any]:
        for line in self.lines[at:]:
            if line is not self.lines[at] and not (
                line.template and is_continuation(line.template)
            ):
                return
            yield from (self._value(each, line) for each in line.figures if each.column == column)

    def _figure(self, line: ReadLine, column: str, is_number: bool) -> Figure:
        """The key of a row is no figure of its own, so the line is parsed again."""
        slots = (line.template.parse(line.text) if line.template else None) or ()
        texts = (text for slot, text in slots if slot.name == column)
        figures = (each.text for each in line.figures if each.column == column)
        keys = (text for each in line.figures for name, text in each.row if name == column)
        return Figure(
            "", (), column, next(figures, None) or next(keys, None) or next(texts, ""), is_number
        )

    def _value(self, figure: Figure, line: ReadLine) -> Any:
        if not figure.is_number:
            return figure.text
        if not figure.text or figure.value is None:
            raise too_little(f"{figure.text!r} on line {line.number} is illegible", self.file)
        if figure.text == _BLANK:
            return None
        return int(figure.value) if figure.value.is_integer() else figure.value
