"""Decks and printouts, in the forms in which they survive."""

from functools import cache

import pytest

import cardsim
from cardsim import _api
from cardsim._archive import tables
from cardsim._core.cards import fields_read
from tests.samples import punched
from tests.validation.archive.forms import DECK_FORMS, DECKS, PRINTOUT_FORMS, PRINTOUTS


def lines_of(program):
    return DECKS[program].read_text().splitlines()


def printout_of(path, **options):
    return cardsim.run(cardsim.read(path, **options)).printout()


@cache
def clean(program):
    return printout_of(DECKS[program])


@pytest.mark.quick_cases(11)
@pytest.mark.parametrize("form", DECK_FORMS)
@pytest.mark.parametrize("program", DECKS)
def test_a_deck_gives_the_same_printout_and_the_same_bytes(program, form, save):
    data = DECK_FORMS[form](lines_of(program))
    path = save(data)
    assert printout_of(path) == clean(program)
    assert cardsim.read(path).to_bytes() == data


@pytest.mark.parametrize("codec", ["utf-8", "latin-1", "cp437"])
@pytest.mark.parametrize("program", DECKS)
def test_an_accent_in_a_title_is_printed_in_any_code(program, codec, save):
    data = "\n".join([*punched(lines_of(program), 1, 6, "Cañón café "), ""]).encode(codec)
    assert "Cañón café" in printout_of(save(data))
    assert cardsim.read(save(data)).to_bytes() == data


def test_an_encoding_can_be_named(save, cli):
    lines = punched(lines_of("prifre"), 1, 1, "[A]!")
    path = save("".join(line.ljust(80) for line in lines).encode("cp500"))
    assert "[A]!" not in printout_of(path) and "[A]!" in printout_of(path, encoding="cp500")
    assert cli("run", path, "--encoding", "klingon").status == 2


@pytest.mark.parametrize("program", ["prifre", "twopas"])
def test_sequence_numbers_in_free_columns_change_nothing(program, save):
    cards = list(cardsim.read(DECKS[program]).cards())
    lines = [
        str(card)
        if any(field.last > 72 for field in fields_read(card))
        else f"{card!s:72}SEQ{n:05}"
        for n, card in enumerate(cards, 1)
    ]
    assert sum("SEQ0" in line for line in lines) > 5
    assert printout_of(save(lines)) == clean(program)


def test_keywords_may_be_in_lower_case(save):
    lines = [line[:2].lower() + line[2:] for line in lines_of("twopas")]
    assert printout_of(save(lines)) == clean("twopas")
    lines = lines_of("prifre")
    lines[2:8] = [line[:36].lower() + line[36:] for line in lines[2:8]]
    assert lines != lines_of("prifre") and printout_of(save(lines)) == clean("prifre")


def _at(number, change):
    return lambda lines: [change(x) if n == number else x for n, x in enumerate(lines, 1)]


@pytest.mark.parametrize(
    ("program", "damage", "cause"),
    [
        *((program, lambda lines: [f" {x}" for x in lines], "one column") for program in DECKS),
        ("twopas", _at(4, lambda line: line.replace("        ", "\t", 1)), "tab"),
        ("twopas", _at(8, lambda line: line.replace(".", ",")), "comma"),
        ("prifre", _at(4, lambda line: line.replace(".", ",")), "comma"),
        ("prifre", _at(4, lambda line: f"{line[:12]}\xa0{line[13:]}"), "no-break space"),
        ("prifre", _at(4, lambda line: f" {line}"), "one column too far right"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(program, damage, cause, save, cli):
    status, _, message = cli("run", save(damage(lines_of(program))))
    assert status != 0 and cause in message


def tables_of(path):
    return tables.of_printout(_api.read_printout(path, None))["runs"]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("form", PRINTOUT_FORMS)
@pytest.mark.parametrize("kind", PRINTOUTS)
def test_a_printout_gives_the_same_figures(kind, form, save):
    path = save(PRINTOUT_FORMS[form](PRINTOUTS[kind].read_text()))
    assert cardsim.compare(path, PRINTOUTS[kind]).equal
    assert str(tables_of(path)).split() == str(tables_of(PRINTOUTS[kind])).split()


def test_a_wrong_figure_in_a_scan_is_named(save):
    text = PRINTOUT_FORMS["scanned"](PRINTOUTS["twosum"].read_text())
    comparison = cardsim.compare(PRINTOUTS["twosum"], save(text.replace("15840.", "15480.", 1)))
    assert [str(figure) for figure in comparison.figures] == [
        "run 1, in settings, length: 15480, was 15840"
    ]
    assert len(comparison.lines) == 1 and comparison.spacing_ignored


def test_one_line_out_of_its_columns_is_a_difference_of_lines_alone(save):
    text = PRINTOUTS["twosum"].read_text().replace("  15840.", " 15840.", 1)
    comparison = cardsim.compare(PRINTOUTS["twosum"], save(text))
    assert (len(comparison.lines), comparison.figures) == (1, [])


@pytest.mark.parametrize("form", [str, PRINTOUT_FORMS["scanned"]])
def test_overflow_asterisks_stay_text(form, save):
    text = PRINTOUTS["twosum"].read_text().replace("  15840.", "********", 1)
    assert tables_of(save(form(text)))[0]["tables"]["settings"][0]["length_ft"] == "********"
