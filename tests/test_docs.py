import re

import pytest

import cardsim
from cardsim import _programs
from docs import generate
from tests.guides import PAGES, blocks, follow
from tests.samples import DECKS, ROOT


@pytest.mark.parametrize("name", generate.PAGES)
def test_a_generated_page_is_current(name):
    current = generate.text_of(name)
    assert (ROOT / "docs" / name).read_text() == current, "run: python -m docs.generate"


@pytest.fixture
def followed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cardsim._core.tasks.cores", lambda: 1)
    return lambda page: follow(f"docs/{page}", cli)


def test_the_python_guide_runs(followed, cli):
    cli("examples", "decks")
    assert followed("python.md")["comparison"].figures
    assert cardsim.read("new.dat").check() == []


@pytest.mark.slow
def test_the_migration_guide_runs(followed):
    followed("migrating.md")
    assert cardsim.verify("archive/old.out", "recovered.toml").agrees


def test_the_twopas_page_runs(followed):
    assert followed("twopas.md")["result"].runs[0].tables["inputs"][0]["flow_vph"] == 600


@pytest.mark.slow
def test_the_capacity_page_runs(followed):
    assert followed("capacity.md")["found"].reached


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("page", "made"),
    [
        ("prifre.md", "marin101.json"),
        ("texas.md", "busier.sim"),
        ("twosim.md", "climb.csv"),
        ("freeway-companions.md", "new.dat"),
        ("texas-companions.md", "headways.dat"),
        ("texas-version-6.md", "copy_sim"),
    ],
)
def test_a_programs_page_runs(page, made, followed, tmp_path):
    followed(page)
    assert (tmp_path / made).stat().st_size


def test_the_study_on_its_page_runs(save):
    [study] = blocks("docs/studies.md", "toml")
    rows = cardsim.run(cardsim.read(save(study, "a.toml"))).runs[0].tables["directions"]
    assert [row["flow_vph"] for row in rows] == pytest.approx([450, 300], rel=0.1)


def test_the_readme_shows_a_piece_of_the_real_printout():
    [piece] = blocks("README.md", "text")
    assert len(piece.split()) > 20
    assert piece in (ROOT / "golden/prifre/marin101.lst").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_has_a_title_and_its_links_lead_somewhere(page):
    text = page.read_text()
    assert re.search(r"^# ", text, re.M)
    targets = re.findall(r"\]\(([^)#:]+)[)#]", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_prifre_table_is_documented():
    tables = cardsim.run(cardsim.read(DECKS / "invented-2.dat")).runs[0].tables
    page = (ROOT / "docs/json.md").read_text()
    assert [name for name in tables if f"| `{name}`" not in page] == []


@pytest.mark.parametrize("top", ["decks", "golden"])
@pytest.mark.parametrize("program", _programs.NAMES)
def test_every_deck_and_golden_file_is_labelled(top, program):
    folder = ROOT / top / program
    labels = (folder / "README.md").read_text()
    names = {path.name for path in folder.iterdir()} - {"README.md"}
    assert names and [name for name in names if f"`{name}`" not in labels] == []
