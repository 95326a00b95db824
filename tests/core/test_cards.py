import pytest

from cardsim import DeckError
from cardsim._core.card_checks import check_card
from cardsim._core.cards import Card, card_from
from cardsim._core.describe import card_reference, explain_card
from cardsim._core.fields import Int, Real, Series, Text
from cardsim._core.fortran import Blanks
from cardsim._core.source import Line


class Grade(Card, kind="grade card", evidence="invented for this test"):
    """A stretch of road."""

    direction = Int(1, 5, "direction", mnemonic="JD", choices={1: "east", 2: "west"})
    begin_ft = Real(6, 15, "start", unit="ft", at_least=0)
    percent = Real(16, 20, "grade", decimals=2, default=1.5, usual=(-10, 10))
    shares = Series(Real(21, 26, "share", decimals=4), 3)
    label = Text(41, 50, "label")


class LaterGrade(Grade, blanks=Blanks.IGNORED):
    hesitation_s = Real(81, 84, "hesitation")


def card(text, kind=Grade):
    return card_from(kind, Line(14, text, "\n"), "route9.dat")


def codes(text, kind=Grade):
    return [(finding.code, finding.columns) for finding in check_card(card(text, kind))]


def test_touching_fields_are_read_by_column():
    assert card("    1     5280.  4.00.01200.0256  5000").shares == [0.012, 0.0256, 0.5]


def test_a_blank_reads_as_zero_or_its_default_and_is_remembered():
    blank, zero = card("    1"), card("    1        0.   0.")
    assert (blank.begin_ft, blank.percent) == (zero.begin_ft, zero.percent) == (0, 1.5)
    assert blank.is_blank("begin_ft") and blank.is_blank("shares")
    assert not zero.is_blank("begin_ft")


def test_a_short_line_is_padded_and_each_program_has_its_own_rule_for_blanks():
    assert card("    1     12").begin_ft == 12000
    assert card("    1     12", LaterGrade).begin_ft == 12


def test_a_card_may_run_past_column_80():
    text = "    1".ljust(80) + " 2.5"
    assert card(text, LaterGrade).hesitation_s == 2.5
    assert codes(text, LaterGrade) == []
    assert codes(text) == [("unread-columns", (82, 84))]


def test_a_change_rewrites_only_its_own_columns():
    text = "00001 5.28D3      40".ljust(72) + "SEQ00140"
    grade = card(text)
    grade.percent = 4.5
    grade.shares[1] = 0.25
    assert str(grade) == text[:15] + "  4.5" + " " * 6 + "  0.25" + text[32:]
    grade.percent = grade.shares[1] = None
    assert str(grade) == text[:15] + " " * 5 + text[20:]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("direction", 123456),
        ("direction", 1.5),
        ("percent", 123456.7),
        ("percent", "4"),
        ("percent", 10**400),
        ("label", "MORE THAN TEN"),
        ("label", "A\nB"),
        ("shares", [0.1, 1234567.8]),
        ("shares", [1, 2, 3, 4]),
    ],
)
def test_a_value_that_cannot_fit_is_refused_and_changes_nothing(name, value):
    grade = card("    1     5280.")
    with pytest.raises(DeckError, match=rf"route9.dat:14:.*does-not-fit.*{name}"):
        setattr(grade, name, value)
    assert str(grade) == "    1     5280."


def test_a_misspelt_field_is_refused():
    with pytest.raises(AttributeError, match="percent"):
        Grade(precent=4)


def test_overlapping_fields_are_refused_when_declared():
    with pytest.raises(TypeError, match="overlaps"):

        class Faulty(Grade):
            extra = Int(20, 22, "extra")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("    1     5280.  4.0", []),
        ("    1     5280.    4", [("implied-decimal", (16, 20))]),
        ("    1 5280", [("left-justified", (6, 15))]),
        ("    1 5280.", []),
        ("    1     52 80", [("embedded-blank", (6, 15))]),
        ("    1     528O.", [("not-a-number", (14, 14))]),
        ("    1     5280. 40.0", [("unusual-value", (16, 20))]),
        ("    3       -1.", [("out-of-range", (1, 5)), ("out-of-range", (6, 15))]),
        ("    1\t5280.", [("tab", (6, 6))]),
        ("    1".ljust(40) + "A\x1bB", [("control-character", (42, 42))]),
        ("    1".ljust(55) + "7.", [("unread-columns", (56, 57))]),
        ("    1".ljust(72) + "00000140", []),
    ],
)
def test_checks_come_from_the_declaration(text, expected):
    assert codes(text) == expected


def test_the_explanation_and_the_reference_come_from_the_declaration():
    direction, _, percent, *_ = explain_card(card("    2     5280."))
    assert direction == ("1-5", "direction (JD)", "2", "direction: west")
    assert percent.value == "1.5 (blank, default)"
    assert "| 6-15 | F10.0 | `begin_ft` |  | ft |  | at least 0 | start |" in card_reference(
        [Grade]
    )
