"""The guide's pages are made once, and then read, measured and opened in a browser."""

import json
import re
import shutil
import subprocess
import sys
import zlib
from base64 import a85decode
from contextlib import chdir
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

import pytest

import cardsim
from cardsim._cli.main import main
from cardsim._core.pictures.illustrator import Film
from cardsim._pictures import page
from cardsim._pictures.contents import Contents, Section
from cardsim._pictures.line_printer import pdf_of
from tests.guides import blocks
from tests.pictures.looking import chromium, figures_of, needs_chromium, section_of
from tests.samples import DECKS, ROOT, lines_of

TITLE = r"<script>document.title=1</script> $\x$ &amp;"
SMALL = DECKS / "manual-check.dat"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("reports")
    with chdir(place), pytest.MonkeyPatch.context() as patch:
        patch.setattr("cardsim._core.tasks.cores", lambda: 1)
        for line in "".join(blocks("docs/guides/reports.md", "sh")).splitlines():
            assert main(line.split()[1:]) == 0, line
        study = f"format = 1\nprogram = 'twosim'\ntitle = '{TITLE}'\n[road]\nlength_mi = 1\n"
        study += "[traffic]\nflow_vph = 600\n"
        Path("study.toml").write_text(study)
        found = cardsim.capacity(cardsim.read("study.toml"), replications=3, workers=1)
        Path("capacity.json").write_text(found.to_json())
        assert main(["report", "capacity.json", "-o", "capacity.html"]) == 0
        assert main(["report", "study.toml", "-o", "study.html", "--seeds", "2"]) == 0
    return place


@pytest.mark.slow
@needs_chromium
def test_every_page_works_in_a_browser(folder, tmp_path):
    plots = {"marin": 6, "road": 3, "crossing": 6, "flows": 3, "capacity": 1, "study": 1}
    plots |= {"fits": 2}
    frames = "".join(f'<iframe id="{name}" src="{name}.html"></iframe>' for name in plots)
    probe = Path(__file__).with_name("probe.js").read_text()
    (folder / "probe.html").write_text(f"{frames}<pre></pre><script>{probe}</script>")
    address = (folder / "probe.html").as_uri()
    shown = chromium(tmp_path, "--virtual-time-budget=3000", "--dump-dom", address)
    seen = json.loads(unescape(re.search("<pre>(.*?)</pre>", shown)[1]))
    assert {name: each["images"] for name, each in seen.items()} == plots
    assert [name for name, each in seen.items() if not each["scripts"]] == []
    assert all(each["links"] == 0 and each["tables"] > 1 for each in seen.values())
    for name in ("study", "capacity"):
        assert seen[name]["title"] == seen[name]["heading"] == TITLE
    assert seen["crossing"]["moved"] and seen["crossing"]["seconds"] > 1


def test_the_guides_python_and_picture(folder):
    names = {}
    with chdir(folder):
        exec("".join(blocks("docs/guides/reports.md", "python")), names)
    assert names["page"] == (folder / "flows.html").read_text("utf-8")
    assert list(names["pictures"])[:2] == ["flow_vph.svg", "speed_mph.svg"]
    assert (folder / "marin/speed.png").read_bytes().startswith(b"\x89PNG")
    assert (ROOT / "docs/marin-speed.png").stat().st_size < 60_000


def test_a_page_shows_tables_and_printout_up_to_its_limits(monkeypatch, save):
    monkeypatch.setattr(page, "MOST_ROWS", 2)
    monkeypatch.setattr(page, "MOST_LINES", 30)
    report = cardsim.report(save([TITLE, *lines_of("manual-check")[1:]]))
    text = report.html()
    assert "<summary>subsections" in text
    assert "the first 2 rows" in text and "the first 30 lines" in text
    assert TITLE in unescape(text.partition("<pre>")[2])


def test_a_pdf_plot_is_the_same_each_time(folder):
    one, other = (cardsim.report(folder / "capacity.json").plots("pdf") for _ in range(2))
    assert one == other and b"CreationDate" not in one["capacity.pdf"]


def test_the_line_printer_overprints_and_runs_over_the_fold():
    paged = "A (B) \\\r___\n\u20ac\u03a9\x07\n\f" + "LINE\n" * 90
    data = pdf_of(paged)
    streams = re.findall(rb">>\nstream\n(.*?~>)", data, re.S)
    sheets = [zlib.decompress(a85decode(stream, adobe=True)) for stream in streams]
    assert [sheet.count(b"(LINE)") for sheet in sheets] == [0, 84, 6]
    assert re.search(rb"(\d+ \d+) Tm \(A \\\(B\\\) \\\\\) Tj[^(]* \1 Tm \(___\)", sheets[0])
    assert rb"(\200? )" in sheets[0]
    assert pdf_of(paged) == data and b"D:20000101000000" in data


def test_text_stays_text_in_every_part_of_a_page():
    text = "<b x='1' y=\"2\">{{ 7 * 7 }}&amp;\x1b\udc80"
    film = Film(text, 0, 1, [], {text: (0, 0, 1)}, [(text, text)] * 2, [])
    rows = [{text: text}]
    section = Section(text, text, rows, text, [text], list, {text: rows}, film)
    html = page.page_of(Contents(text, [section], text), [[page.Picture(text, text, b"")]])
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(html.encode().decode())
    assert "b" not in dict(tags) and not any("x" in attributes for _, attributes in tags)
    assert sum(each.count(text[:-2] + " ?") for each in texts) == 17
    [data] = (attributes["data-film"] for _, attributes in tags if "data-film" in attributes)
    assert json.loads(data)["caption"] == text


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("deck.dat", "nothing was asked for"),
        ("deck.dat -o deck.dat", "would be overwritten"),
        ("deck.dat -o a --printout-pdf a", "another output"),
        ("deck.dat -o a.pdf", "the page is HTML"),
        ("deck.dat -o a --seeds 0", "number of seeds"),
        ("deck.dat -o a --plot-format png", "without --plots"),
        ("deck.dat -o nowhere/a", "cannot write"),
        ("flows.json deck.dat -o a", "stands alone"),
        ("flows.json -o a --seeds 3", "already made"),
        ("flows.json -o a --printout-pdf b", "no printout"),
    ],
)
def test_a_bad_call_writes_nothing(arguments, told, folder, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SMALL, "deck.dat")
    shutil.copy(folder / "flows.json", "flows.json")
    status, _, err = cli("report", *arguments.split())
    assert status == 2 and told in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["deck.dat", "flows.json"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("flows", '"format": 1', '"format": 2'),
        ("flows", '"format"', '"runs"'),
        ("flows", '"mean": ', '"mean": NaN, "x": '),
        ("flows", '"mean": ', '"mean": "high", "x": '),
        ("flows", '"table": [', '"table": [7, '),
        ("flows", '"table": [', '"table": [], "x": ['),
        ("flows", "]", ""),
        ("capacity", '"trials"', '"tries"'),
        ("capacity", '"confidence_interval_vph": [', '"confidence_interval_vph": [1, '),
    ],
)
def test_damaged_json_is_refused(name, old, new, folder, save):
    text = (folder / f"{name}.json").read_text().replace(old, new, 1)
    with pytest.raises(cardsim.InputError, match="bad-results"):
        cardsim.report(save(text, "damaged.json"))


def test_a_batch_with_no_numeric_field_is_drawn_as_points(folder, save):
    document = json.loads((folder / "flows.json").read_text())
    document["table"] = [
        row | {"set_flow_vph": f"${row['set_flow_vph']}$", "measure": "../speed"}
        for row in document["table"]
        if row["measure"] == "speed_mph"
    ]
    [axes] = figures_of(section_of(save(json.dumps(document))))["measure-1"].axes
    drawn = sorted(mean for bars in axes.containers for mean in bars.lines[0].get_xdata())
    assert drawn == sorted(row["mean"] for row in document["table"])


def test_other_commands_do_not_load_matplotlib():
    code = """
import contextlib, sys
from cardsim._cli.main import main
for call in (["--help"], ["report", "--help"], ["check", sys.argv[1]], ["run", sys.argv[1]]):
    with contextlib.suppress(SystemExit):
        main(call)
sys.exit("matplotlib" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", code, SMALL], capture_output=True, cwd=ROOT)
    assert done.returncode == 0 and done.stdout
