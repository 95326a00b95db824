"""Bytes to lines and back, losing nothing: encoding, line ends and padding are all kept."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cardsim._core import encodings, files
from cardsim._core.findings import Finding, Severity, unusable
from cardsim._core.fortran import LAST_DATA_COLUMN

# After one of these, the data may begin.
_OPENS_DATA = re.compile(
    r"""
      //\S*\s+DD\s+(\*|DATA)                                      # IBM
    | (7[/-]8[/-]9|[*/]?EOR|[*/]EOS|%EOR)\b | (LGO|EXECUTE)[.,(]  # CDC
    | [$](DATA|ENTRY)\b | @XQT\b                                  # IBSYS, WATFIV, Univac
    """,
    re.VERBOSE | re.IGNORECASE,
)
_OTHERS = re.compile(
    r"""
      //(\*|\s*$|\S*\s+(JOB|EXEC|DD)\b|\s+\w+=) | /\*(\s*$|[A-Z]+\b)
    | (6[/-]7[/-]8[/-]9|[*/%]?EO[FI]|[$](JOB|EOJ|EOF|END|STOP|EXEC|IBSYS)|@(RUN|FIN|EOF|ASG))\b
    | (JOB|RUN|FTN|FTN5|ATTACH|REQUEST|REWIND|ACCOUNT|USER|CHARGE|GET|EXIT|LOAD|MAP)(\.\s*$|[,(]\S)
    | \w{1,7}[,(](\w+,)*(T|CM)\d+[,.)]
    """,
    re.VERBOSE | re.IGNORECASE,
)
_MOST_BEFORE = 100


def _is_control(text: str) -> bool:
    return bool(_OPENS_DATA.match(text) or _OTHERS.match(text[:LAST_DATA_COLUMN]))


def data_range(texts: Sequence[str]) -> range:
    """The lines that are left without the control cards before and after them."""
    end = len(texts)
    for at in reversed(range(len(texts))):
        if _is_control(texts[at]):
            end = at
        elif texts[at].strip():
            break
    start = 0
    if texts and _is_control(texts[0]):
        # A card that is not known is also the system's, if one that opens the data follows it.
        opening = [at for at in range(min(end, _MOST_BEFORE)) if _OPENS_DATA.match(texts[at])]
        start = opening[-1] if opening else 0
        while start < end and _is_control(texts[start]):
            start += 1
    return range(start, end) if "".join(texts[start:end]).strip() else range(len(texts))


CONTROL_CHARACTER = re.compile("[\x00-\x1f\x7f-\x9f]")

# str.splitlines() would also break at form feeds and other control characters.
_LINE_END = re.compile(r"(\r\n|\r|\n)")
_EBCDIC_LINE_END = re.compile("(\r\n|\r\x85|[\r\n\x85])")
_NOT_IN_TEXT = re.compile("[\x00-\x08\x0e-\x1f\x7f]")
_STUDY = re.compile(r"""\s*["']?program["']?\s*=\s*["']""")
_PADDING = "\x00\x1a"
_BINARY_SAMPLE = 8192
_BINARY_SHARE = 0.03


class SizeLimit(NamedTuple):
    megabytes: int
    lines: int
    records: tuple[int, ...]  # the widths that a file with no line ends may have


DECK_LIMIT = SizeLimit(megabytes=5, lines=50_000, records=(80,))
PRINTOUT_LIMIT = SizeLimit(megabytes=50, lines=500_000, records=(133, 137, 132, 121, 80))


class Line(NamedTuple):
    number: int
    text: str
    ending: str


@dataclass(frozen=True)
class Encoding:
    """How a file spells its lines. ``before`` and ``after`` hold control cards and padding."""

    codec: str = "utf-8"
    byte_order_mark: bytes = b""
    newline: str = "\n"
    record: int = 0
    before: str = ""
    after: str = ""

    def encode(self, lines: Iterable[tuple[str, str | None]]) -> bytes:
        """Join (text, ending) pairs. A new line has no ending yet, and takes the file's own."""
        pairs = list(lines)
        parts = [text.ljust(self.record) + (ending or self.newline) for text, ending in pairs]
        if pairs and pairs[-1][1] == "":
            parts[-1] = pairs[-1][0].ljust(self.record)
        text = self.before + "".join(parts) + self.after
        return self.byte_order_mark + text.encode(self.codec)


@dataclass(frozen=True)
class Source:
    """A text file, split into lines."""

    name: str
    lines: list[Line]
    encoding: Encoding
    control_cards: int = 0

    @property
    def texts(self) -> list[str]:
        return [line.text for line in self.lines]

    def notes(self) -> list[Finding]:
        """What was decided about the file that its user may not expect."""
        notes = []
        if self.control_cards:
            span = f"lines {self.lines[0].number} to {self.lines[-1].number}"
            message = f"the job-control cards are passed over, and the data are {span}"
            notes.append(Finding(Severity.NOTE, "job-control", message, file=self.name))
        if self.encoding.codec == encodings.EBCDIC:
            message, cure = "the file is read as EBCDIC", "for another code page, use --encoding"
            notes.append(Finding(Severity.NOTE, "encoding", message, cure, self.name))
        return notes


def load(
    path: files.PathLike, limit: SizeLimit = DECK_LIMIT, encoding: str | None = None
) -> Source:
    return decode(files.read_bytes(path, limit.megabytes), os.fspath(path), limit, encoding)


def decode(
    data: bytes, name: str, limit: SizeLimit = DECK_LIMIT, encoding: str | None = None
) -> Source:
    """Split a file into lines; refuse one that is empty, too long, or not text."""
    mark, codec, text = encodings.decoded(data, name, encoding)
    body = _without_padding(text)
    if not body.strip():
        raise unusable("empty-file", "the file is empty", "check that it is the right file", name)
    sample = body[:_BINARY_SAMPLE]
    if len(_NOT_IN_TEXT.findall(sample)) > _BINARY_SHARE * len(sample):
        raise unusable(
            "binary-file",
            "this is a binary file, not text",
            "unpack it, or save it as plain text",
            name,
        )
    if max(map(body.count, "\n\r\x85")) > limit.lines:
        raise files.too_large(name, f"{limit.lines:,} lines")
    lines, record = _split(body, codec, limit.records)
    if len(lines) > limit.lines:
        raise files.too_large(name, f"{limit.lines:,} lines")
    kept = data_range([line.text for line in lines])
    before, after = (
        "".join(line.text + line.ending for line in part)
        for part in (lines[: kept.start], lines[kept.stop :])
    )
    after += text[record * len(lines) if record else len(body) :]
    newline = "" if record else lines[0].ending or "\n"
    spelling = Encoding(codec, mark, newline, record, before, after)
    return Source(name, lines[kept.start : kept.stop], spelling, len(lines) - len(kept))


def is_study(source: Source) -> bool:
    return source.name.lower().endswith(".toml") or any(map(_STUDY.match, source.texts[:200]))


def printable(text: str, stand_in: str = " ") -> str:
    """Text without control characters, which would steer a terminal or a printer."""
    return CONTROL_CHARACTER.sub(stand_in, text)


def _split(body: str, codec: str, widths: Sequence[int]) -> tuple[list[Line], int]:
    """The lines and, if they are records with no line ends, their width."""
    unbroken = body.rstrip("\r\n")
    line_end = _EBCDIC_LINE_END if "\x85" in body and " ".encode(codec) == b"@" else _LINE_END
    fitting = [width for width in widths if len(unbroken) > width and len(unbroken) % width == 0]
    if fitting and not line_end.search(unbroken):
        texts = [unbroken[at : at + fitting[0]] for at in range(0, len(unbroken), fitting[0])]
        return [Line(n, text, "") for n, text in enumerate(texts, 1)], fitting[0]
    pieces = line_end.split(body)
    pairs = zip(pieces[0::2], [*pieces[1::2], ""], strict=True)
    lines = [Line(n, *pair) for n, pair in enumerate(pairs, 1)]
    return lines if lines[-1].text else lines[:-1], 0


def _without_padding(text: str) -> str:
    """Cut the Ctrl-Z or NUL bytes with which old systems filled a file's last block."""
    kept = len(text.rstrip(_PADDING + "\r\n"))
    starts = [at for mark in _PADDING if (at := text.find(mark, kept)) >= 0]
    return text[: min(starts)] if starts else text
