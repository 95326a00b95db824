"""TEXAS decks and printouts as they survive."""

import re

import pytest

import cardsim
from cardsim._api import read_printout
from cardsim._core.printout.figures import by_key
from cardsim._core.printout.pages import render_paged
from cardsim.texas._study_form.form import FORM
from tests.texas.test_decks import NAMES, lines_of
from tests.texas.test_recovery import printout
from tests.texas.test_study import meaning
from tests.validation.texas.evidence import sample


def joined(lines, ending="\n", codec="ascii"):
    return "".join(line + ending for line in lines).encode(codec)


def numbered(lines):
    """Titles, inbound approach cards and cards of two lanes have fields past column 72."""
    is_full = re.compile(r".{73}|.{31}[A-Z]{5}.*\.|[ \d]{20} [ULSR ]{4}.{15}[ \d]{19}\d").match
    return [
        line if at == 0 or is_full(line) else f"{line:<72}TEX{at * 10:05}"
        for at, line in enumerate(lines)
    ]


FORMS = {
    "crlf": lambda lines: joined(lines, "\r\n"),
    "cr": lambda lines: joined(lines, "\r"),
    "no last newline": lambda lines: joined(lines)[:-1],
    "byte-order mark": lambda lines: joined(lines, codec="utf-8-sig"),
    "utf-16": lambda lines: joined(lines, "\r\n", "utf-16"),
    "ctrl-z": lambda lines: joined(lines) + b"\x1a",
    "nul padding": lambda lines: joined(lines) + b"\0" * 50,
    "padded": lambda lines: joined(line.ljust(80) for line in lines),
    "stripped": lambda lines: joined(line.rstrip() for line in lines),
    "blank lines after": lambda lines: joined([*lines, "", "   ", ""]),
    "records": lambda lines: joined((line.ljust(80) for line in lines), ""),
    "ebcdic": lambda lines: joined((line.ljust(80) for line in lines), "", "cp037"),
    "sequence numbers": lambda lines: joined(numbered(lines)),
    "lower case": lambda lines: joined([lines[0], *(line.lower() for line in lines[1:])]),
    "job control": lambda lines: joined(
        ["TEXAS,T100,CM70000.", "LGO.", "7/8/9", *lines, "6/7/8/9"]
    ),
}


@pytest.mark.quick_cases(7)
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", NAMES)
def test_a_deck_means_the_same_and_is_written_back(save, tmp_path, name, form):
    data = [FORMS[form](lines_of(f"{name}.{end}")) for end in ("gdv", "sim")]
    deck = cardsim.read(save(data[0], "first"), save(data[1], "second"))
    assert [each for each in deck.check() if each.severity.name != "NOTE"] == []
    assert meaning(deck) == meaning(sample(name))
    assert FORM.text(deck).upper() == FORM.text(sample(name)).upper()
    deck.write(tmp_path / "x", tmp_path / "y")
    assert [(tmp_path / each).read_bytes() for each in "xy"] == data


def figures(path):
    """Without its columns, a cam still has its indications in order."""
    found = by_key(read_printout(path, None).lines).items()
    return [(key[0], key[3], figure.text.split()) for key, figure in found if figure.text]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: render_paged(text.splitlines()),
        lambda text: render_paged(text.splitlines()).replace("\f", ""),
        lambda text: re.sub(" +", " ", text),
    ],
    ids=["form feeds", "no carriage control", "blanks collapsed"],
)
@pytest.mark.parametrize("name", ["a2", "a3"])
def test_a_printout_gives_the_same_figures(save, name, change):
    text = printout(name)
    assert figures(save(change(text), "changed.lst")) == figures(save(text, "clean.lst"))
