"""A page as a client gets it: compared, on paper, and on a phone."""

import json
import re
from collections import Counter
from html import unescape

import pypdfium2
import pytest

import cardsim
from cardsim._core.pictures.drawing import whiskers
from cardsim._core.pictures.illustrator import Estimate
from tests.pictures.looking import chromium, figures_of, needs_chromium, section_of
from tests.samples import DECKS, ROOT

CROSSROADS = ROOT / "decks/texas/crossroads.toml"
FIGURE = re.compile(r"\d[\d,]*\.\d+")


def test_several_studies_open_with_their_ranking(save):
    wider = save((DECKS / "bottleneck.toml").read_text().replace("5700", "6600"), "wider.toml")
    first = section_of(DECKS / "bottleneck.toml", wider).panels[0]
    best, other = first.rows
    assert (first.heading, best["Alternative"], best["Verdict"]) == (
        "Comparison",
        "wider",
        "better",
    )
    saving = other["Passenger-hours"].mean - best["Passenger-hours"].mean
    assert best["Difference"].mean == pytest.approx(-saving) and "from bottleneck" in first.note


def test_a_grid_has_a_curve_for_each_design_and_the_whole_comes_first(save):
    study = save(
        CROSSROADS.read_text().replace("control =", "measured_min = 10\ncontrol =", 1), "x.toml"
    )
    grid = {"control": ["signal", "actuated", "all-way stop"], "growth_factor": [0.5, 1]}
    result = cardsim.batch(study, vary=grid, workers=1)
    whole, *approaches = figures_of(section_of(result))["total_delay_s"].axes
    assert (whole.get_title("left"), len(approaches)) == ("approach all", 4)
    drawn = sorted(mean for line in whole.get_lines() for mean in line.get_ydata())
    assert drawn == sorted(row["mean"] for row in result.ranking) and len(drawn) == 6


def test_a_saving_names_its_baseline_and_says_if_that_is_not_normal_operation():
    deck = DECKS / "marin101.dat"
    section = section_of(deck)
    assert section.headlines[-1]["Saved against"] == "2 priority lanes, occupancy set 1"
    assert all(
        "Normal operation was not run" in x for x in (section.words, cardsim.run(deck).summary())
    )
    assert "was not run" not in cardsim.run(DECKS / "marin101-appendix-e.dat").summary()


def test_a_freeway_has_its_clock_times_and_ramp_queues():
    figures = figures_of(section_of(DECKS / "bottleneck.toml"))
    assert figures["speed"].axes[0].yaxis.get_major_formatter()(15, 0) == "7:15"
    section = section_of(DECKS / "invented-2.dat")
    [axes] = figures_of(section)["ramp-queues"].axes
    queues = [row["total_queue_veh"] for row in section.tables["ramp_delays"]]
    assert list(axes.get_lines()[0].get_ydata()) == [0, *queues]
    assert axes.get_xlabel() == "Minutes from the start"


def test_no_whisker_goes_below_zero():
    assert whiskers([Estimate(2, -5, 9)])[1].tolist() == [[2], [7]]


@pytest.mark.slow
@needs_chromium
@pytest.mark.parametrize(("deck", "paper"), [("marin101.dat", "A4"), ("invented-6.dat", "letter")])
def test_printing_keeps_every_figure_and_strands_no_heading(deck, paper, tmp_path):
    page = cardsim.report(DECKS / deck).html()
    (tmp_path / "page.html").write_text(page.replace("@page {", f"@page {{ size: {paper};"))
    chromium(tmp_path, "--print-to-pdf=page.pdf", "--no-pdf-header-footer", "page.html")
    pdf = pypdfium2.PdfDocument(tmp_path / "page.pdf")
    sheets = [sheet.get_textpage().get_text_bounded() for sheet in pdf]
    cells = " ".join(
        re.findall(r"<td[^>]*>([^<]*)", page) + re.findall("<pre>(.*?)</pre>", page, re.S)
    )
    wanted = Counter(FIGURE.findall(unescape(cells)))
    assert wanted.total() > 1000 and not wanted - Counter(FIGURE.findall(" ".join(sheets)))
    headings = {*re.findall(r"<h2>(.*?)</h2>", page)} - {"Plots"}
    last_lines = [text.strip().rpartition("\n")[2] for text in sheets]
    assert [line for line in last_lines if line in headings or re.search(r"\d rows?$", line)] == []


@pytest.mark.slow
@needs_chromium
def test_printing_keeps_every_file_of_an_archives_index(tmp_path):
    entries = cardsim.migrate(DECKS, tmp_path).entries
    chromium(tmp_path, "--print-to-pdf=index.pdf", "--no-pdf-header-footer", "index.html")
    sheets = pypdfium2.PdfDocument(tmp_path / "index.pdf")
    text = re.sub(r"\W", "", "".join(each.get_textpage().get_text_range() for each in sheets))
    cells = [cell for entry in entries for cell in (entry.file, entry.title, entry.detail)]
    assert len(entries) > 10 and [x for x in cells if re.sub(r"\W", "", x) not in text] == []


@pytest.mark.slow
@needs_chromium
def test_on_a_phone_every_headline_and_plot_is_in_view(tmp_path):
    (tmp_path / "freeway.html").write_text(cardsim.report(DECKS / "marin101-appendix-e.dat").html())
    (tmp_path / "both.html").write_text(cardsim.report(CROSSROADS, CROSSROADS, seeds=2).html())
    cardsim.migrate(ROOT / "decks/occshift", tmp_path / "out")
    pages = ("freeway.html", "both.html", "out/index.html")
    script = """onload = () => document.querySelector("pre").append(JSON.stringify(
        [...document.querySelectorAll("iframe")].map((frame) => Math.max(
            ...[...frame.contentDocument.querySelectorAll(".headline td, img, #files td")]
                .map((each) => each.getBoundingClientRect().right)))))"""
    frames = "".join(f'<iframe width="390" src="{name}"></iframe>' for name in pages)
    (tmp_path / "probe.html").write_text(f"{frames}<pre></pre><script>{script}</script>")
    shown = chromium(tmp_path, "--virtual-time-budget=3000", "--dump-dom", "probe.html")
    widths = json.loads(re.search("<pre>(.*?)</pre>", shown)[1])
    assert len(widths) == 3 and all(300 < width <= 390 for width in widths)
