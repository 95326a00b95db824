"""Every fault is found, at its place, and none gives a traceback."""

import random

import pytest

import cardsim
from cardsim._core.findings import errors
from cardsim._core.source import decode
from cardsim.texas._input.deck import read_deck
from tests.samples import punched
from tests.texas.test_decks import NAMES, lines_of


def read(name, lines):
    """A sample's pair of decks, with the lines of one of them replaced."""
    pair = (f"{name.split('.')[0]}.{end}" for end in ("gdv", "sim"))
    texts = {each: "\n".join(lines if each == name else lines_of(each)) + "\n" for each in pair}
    return read_deck(*(decode(text.encode(), each) for each, text in texts.items()))


FAULTS = [
    ("a1.gdv", 1, 79, "V6.00", "version-moved"),
    ("a1.gdv", 2, 4, "7", "out-of-range"),
    ("a1.gdv", 3, 8, "1", "repeated"),
    ("a1.gdv", 6, 4, "9", "approach-count"),
    ("a1.gdv", 6, 5, "9999", "too-large", (7, 39, " 1000")),
    ("a1.gdv", 6, 16, "1", "classes-needed"),
    ("a1.gdv", 6, 20, "4", "classes-needed"),
    ("a1.gdv", 7, 4, "9", "unknown-approach"),
    ("a1.gdv", 7, 6, "400", "out-of-range"),
    ("a1.gdv", 7, 32, "POISSON", "out-of-range"),
    ("a1.gdv", 7, 32, "       ", "out-of-range"),
    ("a1.gdv", 7, 32, "ERLANG ", "headway-parameter"),
    ("a1.gdv", 7, 32, "UNIFORM  300  9.00", "headway-parameter"),
    ("a1.gdv", 7, 42, "O", "not-a-number"),
    ("a1.gdv", 7, 55, " 20.0", "speeds-reversed"),
    ("a1.gdv", 7, 63, " 25", "not-100-percent"),
    ("a1.gdv", 7, 60, " 15  0", "no-path"),
    ("a1.gdv", 8, 13, " 900", "lane-limits"),
    ("a1.gdv", 8, 23, "  ", "no-turns"),
    ("a1.gdv", 8, 22, "U", "no-path"),
    ("a1.gdv", 8, 22, "L", "out-of-range"),
    ("a1.gdv", 8, 33, "50", "not-100-percent"),
    ("a1.gdv", 8, 9, "   0 600", "traffic-in-bay"),
    ("a1.gdv", 8, 9, " 300 800", "dead-end", (8, 49, " 300 800")),
    ("a1.gdv", 9, 44, "  6.00", "headway-parameter"),
    ("a1.gdv", 25, 4, "1", "repeated"),
    ("a1.gdv", 30, 1, "OPTION2", "out-of-range"),
    ("a3.gdv", 8, 2, "25.3", "not-100-percent"),
    ("t-junction.gdv", 30, 2, "50.0", "not-100-percent"),
    ("t-junction.gdv", 33, 3, " 0", "out-of-range"),
    ("t-junction.gdv", 41, 15, "4", "out-of-range"),
    ("t-junction.gdv", 41, 30, "2", "out-of-range"),
    ("t-junction.gdv", 41, 35, "1    2", "out-of-range"),
    ("a1.sim", 2, 11, " 5.00", "out-of-range"),
    ("a1.sim", 2, 40, "8", "out-of-range"),
    ("a1.sim", 2, 5, "9000.0 0.10", "too-large"),
    ("a1.sim", 3, 1, "1", "lane-control"),
    ("a1.sim", 3, 16, "5", "lane-control"),
    ("a1.sim", 3, 17, "1", "lane-control"),
    ("a1.sim", 5, 6, "  ", "no-indication"),
    ("a1.sim", 5, 6, "AX", "out-of-range"),
    ("a1.sim", 5, 6, "UNS", "indication"),
    ("a1.sim", 5, 2, "3", "cam-stack"),
    ("a1.sim", 10, 13, "  0.0", "out-of-range"),
    ("a1.sim", 10, 58, "3", "unknown-phase"),
    ("a1.sim", 11, 42, "YES", "dual-left"),
    ("a1.sim", 12, 8, "3", "unknown-detector"),
    ("a1.sim", 14, 13, " 840 890", "detector-position"),
    ("a1.sim", 14, 24, "5", "unknown-lane"),
    ("a2.sim", 5, 4, "  ", "out-of-range"),
    ("t-junction.sim", 3, 4, "4", "lane-control"),
]
DOUBTS = [
    ("a1.gdv", 7, 9, "2840", "past-1977-limit"),
    ("a1.gdv", 7, 9, "1240", "long-path"),
    ("a1.gdv", 6, 5, "  11", "traffic-runs-out"),
    ("a1.sim", 2, 22, " 1.000", "unusual-value"),
    ("a1.sim", 3, 1, "7", "no-turn-on-red"),
    ("a1.sim", 6, 12, "AR", "no-amber"),
    ("a2.sim", 5, 6, "AR", "no-green"),
]


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: " ".join(map(str, fault[:5])))
def test_a_fault_is_an_error_at_its_line_with_a_cure(fault):
    name, line, column, text, code, *more = fault
    lines = lines_of(name)
    for edit in ((line, column, text), *more):
        lines = punched(lines, *edit)
    deck = read(name, lines)
    found = [
        each
        for each in errors(deck.check())
        if (each.file, each.line, each.code) == (name, line, code)
    ]
    assert found and found[0].cure and found[0].columns, deck.check()
    with pytest.raises(cardsim.DeckError):
        cardsim.run(deck)


@pytest.mark.parametrize(("name", "line", "column", "text", "code"), DOUBTS)
def test_a_doubt_is_a_warning(name, line, column, text, code):
    findings = read(name, punched(lines_of(name), line, column, text)).check()
    assert (line, code, "warning") in [(each.line, each.code, each.severity) for each in findings]


@pytest.mark.parametrize("name", ["a1.gdv", "a1.sim", "a2.sim", "t-junction.gdv"])
def test_a_missing_or_doubled_card_is_an_error_and_nothing_is_lost(name):
    lines = lines_of(name)
    # A special vehicle more or less is still a sound deck.
    for at in range(len(lines) - (name == "t-junction.gdv")):
        for damaged in (lines[:at] + lines[at + 1 :], lines[: at + 1] + lines[at:]):
            deck = read(name, damaged)
            assert 1 <= len(errors(deck.check())) <= 8, (at, deck.check())
            assert [str(card) for card in deck.cards() if card._file == name] == damaged


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("name", [f"{stem}.{end}" for stem in NAMES for end in ("gdv", "sim")])
def test_one_damaged_character_is_reported_or_runs(name):
    draw, lines, refused = random.Random(name), lines_of(name), 0
    for _ in range(12):
        line = draw.randrange(1, len(lines))
        column = draw.randint(1, len(lines[line]) + 1)
        deck = read(name, punched(lines, line + 1, column, draw.choice("0159 -.OL\t")))
        if errors(deck.check()):
            refused += 1
        else:
            assert "SUMMARY STATISTICS FOR ALL" in cardsim.run(deck).printout()
    assert refused


def test_decks_that_do_not_belong_together_are_refused():
    assert errors(read("a1.sim", lines_of("a2.sim")).check())
    assert errors(read("a2.sim", lines_of("a1.sim")).check())


def test_a_message_shows_the_card_and_the_cure(cli, save):
    path = save(punched(lines_of("a1.gdv"), 7, 63, " 25"))
    status, out, err = cli("run", path)
    assert (status, out) == (1, "")
    assert f"{path}:7:60-71: error[not-100-percent]" in err
    assert "add up to 110 percent" in err and "^" * 12 in err
