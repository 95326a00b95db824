import doctest
import inspect
import re
from importlib import import_module
from string import Formatter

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


@pytest.mark.parametrize("program", ["texas", "twopas"])
def test_a_validation_page_has_its_templates_words(program):
    template = (ROOT / f"benchmarks/{program}_validation.md").read_text()
    page = (ROOT / f"docs/programs/{program}/validation.md").read_text()
    assert [words for words, *_ in Formatter().parse(template) if words not in page] == []


@pytest.fixture
def followed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cardsim._core.tasks.cores", lambda: 1)
    return lambda page: follow(f"docs/{page}", cli)


def test_the_python_guide_runs(followed, cli):
    cli("examples", "decks")
    assert followed("guides/python.md")["comparison"].figures
    assert cardsim.read("new.dat").check() == []


@pytest.mark.slow
def test_the_migration_guide_runs(followed):
    followed("guides/migrating.md")
    assert cardsim.verify("archive/old.out", "recovered.toml").agrees


def test_the_twopas_page_runs(followed):
    assert (
        followed("programs/twopas/README.md")["result"].runs[0].tables["inputs"][0]["flow_vph"]
        == 600
    )


@pytest.mark.slow
def test_the_capacity_page_runs(followed):
    assert followed("guides/capacity.md")["found"].reached


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("page", "made"),
    [
        ("guides/sumo.md", "designs.html"),
        ("guides/counts.md", "cycles.csv"),
        ("guides/levels-of-service.md", "crossroads.txt"),
        ("programs/prifre/README.md", "marin101.json"),
        ("programs/texas/README.md", "busier.sim"),
        ("programs/twosim/README.md", "climb.csv"),
        ("programs/prifre/companions.md", "new.dat"),
        ("programs/texas/companions.md", "headways.dat"),
        ("programs/texas/version-6.md", "copy_sim"),
    ],
)
def test_a_programs_page_runs(page, made, followed, tmp_path):
    followed(page)
    assert (tmp_path / made).stat().st_size


PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (cardsim, *(import_module(f"cardsim.{name}") for name in _programs.NAMES))
    for name in getattr(module, "__all__", ())
    if callable(getattr(module, name))
}


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("name", [name for name in PUBLIC if ">>>" in (PUBLIC[name].__doc__ or "")])
def test_a_docstrings_example_runs(name, followed, cli):
    cli("examples", "decks")
    text, names = PUBLIC[name].__doc__, {"cardsim": cardsim}
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, names, name, None, None)
    )
    assert tried and not failed


def test_a_docstring_names_every_argument_and_attribute():
    unnamed = []
    for name, thing in PUBLIC.items():
        assert thing.__doc__, name
        if inspect.isfunction(thing):
            assert ">>>" in thing.__doc__, name
            parts = inspect.signature(thing).parameters
        else:
            parts = inspect.get_annotations(thing)
        unnamed += [(name, x) for x in parts if x[0] != "_" and x not in thing.__doc__]
    assert unnamed == []


def test_the_readmes_figures_are_those_of_the_programs_pages():
    rows = re.findall(
        r"^\| \[\w+\]\((docs/programs/\w+)/.*?\)(.*)", (ROOT / "README.md").read_text(), re.M
    )
    assert len(rows) == 4
    for folder, row in rows:
        pages = " ".join(
            " ".join(page.read_text().split()) for page in (ROOT / folder).glob("*.md")
        )
        figures = re.findall(r"\d+ of \d+|\d+\.\d%|\d{3}(?= random)", row)
        assert figures and [each for each in figures if each not in pages] == []


def test_the_study_on_its_page_runs(save):
    [study] = blocks("docs/guides/studies.md", "toml")
    rows = cardsim.run(cardsim.read(save(study, "a.toml"))).runs[0].tables["directions"]
    assert [row["flow_vph"] for row in rows] == pytest.approx([450, 300], rel=0.1)


def test_the_readme_shows_a_piece_of_the_real_printout():
    [piece] = blocks("README.md", "text")
    assert len(piece.split()) > 20
    assert piece in (ROOT / "golden/prifre/marin101-appendix-e.lst").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_a_page_has_a_title_and_its_links_lead_somewhere(page):
    text = page.read_text()
    assert re.search(r"^# ", text, re.M)
    targets = re.findall(r"\]\(([^)#:]+)[)#]", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []
    for target, anchor in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", text):
        assert anchor in anchors_in(page.parent / target if target else page), target


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_prifre_table_is_documented():
    tables = cardsim.run(cardsim.read(DECKS / "invented-2.dat")).runs[0].tables
    page = (ROOT / "docs/reference/json.md").read_text()
    assert [name for name in tables if f"| `{name}`" not in page] == []


@pytest.mark.parametrize("top", ["decks", "golden"])
@pytest.mark.parametrize("program", _programs.NAMES)
def test_every_deck_and_golden_file_is_labelled(top, program):
    folder = ROOT / top / program
    labels = (folder / "README.md").read_text()
    names = {path.name for path in folder.iterdir()} - {"README.md"}
    assert names and [name for name in names if f"`{name}`" not in labels] == []
