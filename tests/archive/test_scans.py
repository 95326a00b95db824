"""Scans. golden/scans/README.md gives the origin of each."""

import csv
import json
import random
import shutil
from collections import defaultdict

import pytest

import cardsim
from cardsim import _programs
from cardsim._core.printout.layout import Template
from cardsim._core.scans.characters import figure_in, words_of
from cardsim._core.scans.fitting import fitted
from cardsim._core.verification.verdict import Outcome
from cardsim._pictures.line_printer import pdf_of
from tests.guides import follow
from tests.samples import DECKS, GOLDEN, ROOT
from tests.validation.archive import paper

SCANS = ROOT / "golden/scans"
MARIN, MARIN_DECK = SCANS / "marin101-appendix-e.txt", DECKS / "marin101-appendix-e.dat"
SMALL, SMALL_DECK = SCANS / "tesseract-invented-2.txt", DECKS / "invented-2.dat"
PAGED = paper.printout_of(SMALL_DECK.read_text())
needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="it needs Tesseract")


def tables_of(path, tmp_path, **options):
    cardsim.convert(path, to=tmp_path / "scan.json", **options)
    return json.loads((tmp_path / "scan.json").read_text())["runs"][0]["tables"]


def outcome_of(*paths, **options):
    try:
        return Outcome.AGREES if cardsim.verify(*paths, **options) else Outcome.DIFFERS
    except cardsim.InputError as error:
        return Outcome(error.findings[0].code)


@pytest.mark.parametrize(
    ("word", "decimals", "text"),
    [
        *[("@.", 0, "0."), ("QO.", 0, "0."), ("(0)", None, "0"), ("1O5,", 0, "105.")],
        *[("-93", 2, ".93"), ("3554", 0, "3554."), ("12,5", 1, "12.5"), ("-O", None, "-0")],
        *[("S2.", 0, "?"), ("612", 1, "?"), ("1QO.", 0, "?"), ("07", None, "?"), ("1.25", 1, "?")],
    ],
)
def test_only_what_the_format_settles_is_repaired(word, decimals, text):
    assert figure_in(word, 6, decimals)[0] == text


@pytest.mark.parametrize(
    ("line", "texts"),
    [
        ("7 10. 20. 30. .50 9", "7 10. 20. 30. .50 9"),
        ("| 7 | 10. | 20. | 30. | .50 | 9 |", "7 10. 20. 30. .50 9"),
        ("7\t10.\t20.\t30.\t\t9", "7 10. 20. 30. ? 9"),
        ("7 10. 30. .50 9", "7 ? ? ? .50 9"),
        ("7 10.20000. 30. .50 9", "7 10. 20000. 30. .50 9"),
    ],
)
def test_a_lost_figure_moves_no_other(line, texts):
    row = Template(" {a:I2}{b:F6.0}{c:F6.0}{d:F6.0}{e:F5.2}{f:I4}")
    assert [each.text for each in fitted(row, words_of(line), 0).readings] == texts.split()


@pytest.mark.slow
def test_marins_scan_agrees_with_its_deck_and_not_with_a_wrong_one(save):
    found = cardsim.verify(MARIN, MARIN_DECK)
    assert found and found.tally.agree > 7000 and found.tally.differ == 0
    assert found.absent_pages[:44] == tuple(range(1, 45))
    wrong = MARIN_DECK.read_text().replace(" 7294", " 8023", 1)
    assert wrong != MARIN_DECK.read_text() and not cardsim.verify(MARIN, save(wrong))


def scanned_figure(row, by_row):
    """The converted figure for a row of appendix-e-scanned.csv."""
    table, column, part = row["table"], row["column"], int(row["slice"])
    if table == "subsections":
        return by_row[part, int(row["row"])].get(column.replace("density", "density_vpmpl"))
    if table == "totals":
        who = "pass" if "persons" in column else "veh"
        unit = "mi" if row["row"] == "distance" else "h"
        return by_row[part,].get(f"{'cumulative_' * ('cum' in column)}{row['row']}_{who}_{unit}")
    name = "time_centimin" if "non" in table else "priority_time_centimin"
    return by_row[part, int(row["row"]), int(column)].get(name)


@pytest.mark.slow
def test_marins_figures_are_converted_as_scanned(tmp_path):
    tables, by_row = tables_of(MARIN, tmp_path), defaultdict(dict)
    for name, keys in {
        "subsections": ["subsection"],
        "trips": ["origin", "destination"],
        "totals": [],
    }.items():
        for row in tables[name]:
            by_row[row.get("slice"), *map(row.get, keys)] |= row
    with (GOLDEN / "appendix-e-scanned.csv").open() as file:
        rows = list(csv.DictReader(file))
    same = sum(scanned_figure(row, by_row) == float(row["scanned"]) for row in rows)
    assert len(rows) == 5689 and same >= 5600


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(SCANS.glob("[aj]*.txt")), ids=lambda path: path.stem)
def test_a_rough_scan_gives_figures_and_never_faults_its_deck(path, tmp_path):
    name = path.stem.partition("-")[0]
    decks = sorted((ROOT / "decks").glob(f"t*/{name}.[gsi][din][vmp]"))
    assert tables_of(path, tmp_path).keys() - {"marks"}
    assert outcome_of(path, *decks) is not Outcome.DIFFERS


@pytest.mark.parametrize("other", ["a2", "a3"])
def test_a_rough_scan_still_faults_another_deck(other):
    assert not cardsim.verify(SCANS / "a1-geopro.txt", ROOT / f"decks/texas/{other}.gdv")


def test_repairs_are_marked_and_the_illegible_is_empty(save, tmp_path):
    tables = tables_of(save(SMALL.read_text().replace("7596. ®. .47", "75S6. ®. .47")), tmp_path)
    row = tables["subsections"][0]
    assert (row["capacity_vph"], row["weaving_vph"], row["time_min"]) == (None, 0, 0.93)
    assert row["illegible"] == "capacity_vph" and "time_min" in row["repaired"].split()
    marks = {x["column"]: (x["state"], x["scanned"]) for x in tables["marks"] if x["line"] == 28}
    assert marks["capacity_vph"] == ("illegible", "75S6.") and marks["time_min"][1] == "-93"


FORMS = {
    "markdown": lambda line: "| " + " | ".join(line.split()) + " |",
    "tabs": lambda line: "\t".join(line.split()),
    "stutter": lambda line: f"{line}\n{line}",
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_give_the_same_figures(form, save, tmp_path):
    changed = save([FORMS[form](line) for line in SMALL.read_text().splitlines() if line])
    assert tables_of(changed, tmp_path)["subsections"] == tables_of(SMALL, tmp_path)["subsections"]
    assert cardsim.verify(changed, SMALL_DECK)


def test_pages_may_be_lost_repeated_and_out_of_order(save):
    pages = ["INSTITUTE" + page for page in SMALL.read_text().split("INSTITUTE")[1:]]
    found = cardsim.verify(save("".join(pages[n] for n in (3, 0, 1, 1))), SMALL_DECK)
    assert found and found.absent_pages == (3,)


@pytest.mark.parametrize("seed", range(3))
def test_lone_wrong_digits_are_misreadings(seed, save):
    rng = random.Random(seed)
    text = "\n".join(" ".join(line.split()) for line in PAGED.split("\n"))
    text = "".join(rng.choice("358") if x.isdigit() and rng.random() < 0.01 else x for x in text)
    found = cardsim.verify(save(text), SMALL_DECK)
    assert found and found.tally.misread == len(found.misread) > 0


@pytest.mark.parametrize("change", [paper.with_capacity_off, paper.with_flow_off])
@pytest.mark.parametrize("seed", range(3))
def test_a_real_difference_is_told_from_misreadings(change, seed, save):
    found = cardsim.verify(SMALL, save(change(SMALL_DECK.read_text(), seed)))
    assert not found and found.tally.differ == len(found.worst) > 1


@pytest.mark.slow
def test_too_illegible_is_a_verdict_of_its_own(save, cli, tmp_path):
    smudged = SMALL.read_text().translate(str.maketrans("23456789", "ZESSGTBg"))
    (tmp_path / "in").mkdir()
    scan = save(smudged, "in/run.txt")
    status, _, said = cli("verify", scan, shutil.copy(SMALL_DECK, tmp_path / "in/run.dat"))
    assert status == 2 and "too illegible to judge" in said
    assert {x.status for x in cardsim.migrate(tmp_path / "in", tmp_path / "out").entries} == {
        "too illegible"
    }


@pytest.mark.parametrize("program", [each for each in _programs.NAMES if each != "texas"])
def test_every_programs_scan_is_read(program, save):
    decks = (path for path in (ROOT / "decks" / program).iterdir() if path.suffix != ".md")
    deck = {"twopas": ROOT / "decks/twopas/trucks-30.inp"}.get(program) or min(decks)
    printed = cardsim.run(cardsim.read(deck)).printout(paged=True).split("\n")
    text = "\n".join(" ".join(line.split()) for line in printed).replace(".0", ",O")
    found = cardsim.verify(save(text.replace("ER", "FR")), deck, program=program)
    assert found and found.tally.agree > 20


def test_the_page_marks_each_kind_of_figure(cli, save, tmp_path):
    text = SMALL.read_text().replace("7148. ©. .56", "7143. ©. .56").replace("INVENTED", "<b>")
    assert cli("verify", save(text), SMALL_DECK, "--page", tmp_path / "p.html").status == 0
    page = (tmp_path / "p.html").read_text()
    for mark in (
        '"misread" title="likely misread">7143.<',
        '"repaired"',
        '"illegible"',
        "&lt;b&gt;",
    ):
        assert mark in page
    assert (
        cli("compare", GOLDEN / "invented-2.lst", save(text), "--page", tmp_path / "p.html").status
        == 1
    )
    assert 'title="differs">7148.<' in (tmp_path / "p.html").read_text()


def test_a_pdf_with_text_is_read_as_it_stands(save):
    found = cardsim.verify(save(pdf_of(PAGED), "a.pdf"), SMALL_DECK)
    assert found and found.exact_figures == 422


def test_images_need_tesseract_and_have_limits(cli, tmp_path, monkeypatch):
    next(paper.page_images("TITLE", 1)).save(tmp_path / "page.png")
    monkeypatch.setenv("PATH", "")
    assert "apt install tesseract-ocr" in cli("verify", tmp_path / "page.png", SMALL_DECK).err
    monkeypatch.setattr("cardsim._core.scans.page_images.MOST_PAGES", 0)
    assert "[too-large]" in cli("verify", tmp_path / "page.png", SMALL_DECK).err


@pytest.mark.slow
@needs_tesseract
@pytest.mark.parametrize("form", ["folder", "scan.pdf"])
def test_page_images_are_read(form, tmp_path):
    first, second = paper.page_images("\f".join(PAGED.split("\f")[:2]), 3)
    if form == "folder":
        (tmp_path / form).mkdir()
        first.rotate(90, expand=True).save(tmp_path / form / "9.png")
        second.save(tmp_path / form / "10.tif")
    else:
        first.save(tmp_path / form, save_all=True, append_images=[second], resolution=240)
    found = cardsim.verify(tmp_path / form, SMALL_DECK)
    assert found and found.absent_pages == (3, 4)


@pytest.mark.slow
@needs_tesseract
def test_tesseracts_scans_of_random_decks(tmp_path):
    own, *wrong = paper.trials(tmp_path, 0, 5).values()
    assert own == {Outcome.AGREES: 5}
    assert sum(each[Outcome.DIFFERS] for each in wrong) >= 13


def test_the_guide_runs(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SMALL, "scan.txt")
    follow("docs/guides/scans.md", cli)
    assert (tmp_path / "scan.html").exists()


@pytest.mark.parametrize("units", ["us", "metric"])
def test_twopass_summary_pages_are_a_printout(units, save, tmp_path):
    deck = ROOT / "decks/twopas/trucks-30.inp"
    pages = [cardsim.run(cardsim.read(deck), seed).summary_pages(units) for seed in (None, 99)]
    own, other = save(pages[0], "own"), save(pages[1], "other")
    assert cardsim.verify(own, deck).replications == 0 and cardsim.verify(other, deck)
    assert not cardsim.verify(own, ROOT / "decks/twopas/july98.inp", replications=4)
    assert any("speed" in each.name for each in cardsim.compare(own, other).figures)
    assert cardsim.convert(own, to=tmp_path / "t.json").findings == []
