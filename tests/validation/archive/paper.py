"""Printouts of random decks, put on paper and read back by Tesseract."""

import random
from collections import Counter, defaultdict
from contextlib import suppress
from itertools import count, islice
from pathlib import Path

import numpy as np
from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFilter, ImageFont

import cardsim
from cardsim import _api
from cardsim._archive.replications import Decks, Effort
from cardsim._archive.verification import examine
from cardsim._core.scans.page_images import recognised
from cardsim._core.source import decode
from tests.validation.prifre.random_decks import random_deck

MOST_PAGES = 7
KINDS = ("its own deck", "another deck", "one capacity 10% off", "one flow 10% off")
# Both come with matplotlib. Their dotted zeros are misread much as slashed ones are.
FONTS = [
    font_manager.FontProperties(family="DejaVu Sans Mono", weight=w) for w in ("normal", "bold")
]


def printout_of(deck):
    return cardsim.run(_api.deck_of([decode(deck.encode(), "deck")])).printout(paged=True)


def short_decks(first_seed):
    """Seeds and decks, of those random ones whose printouts are short enough to read quickly."""
    for seed in count(first_seed):
        deck = random_deck(seed)
        try:
            if deck.count("\n") < 200 and printout_of(deck).count("\f") < MOST_PAGES:
                yield seed, deck
        except cardsim.CardsimError:
            continue


def page_images(paged, seed):
    """Skewed by up to 0.6 degrees, blurred and grainy, at 200 to 260 dots an inch."""
    rng = random.Random(seed)
    size = rng.randint(34, 44)
    font = ImageFont.truetype(font_manager.findfont(rng.choice(FONTS)), size)
    blur, pitch = rng.uniform(0.6, 1.5), round(1.3 * size)
    for page in paged.split("\f"):
        lines = page.split("\n")
        image = Image.new("L", (round(size * 0.602 * 142), pitch * (len(lines) + 6)), 245)
        draw = ImageDraw.Draw(image)
        for number, line in enumerate(lines, 3):
            draw.text((2 * size, pitch * number), line, font=font, fill=30)
        image = image.rotate(rng.uniform(-0.6, 0.6), Image.Resampling.BICUBIC, fillcolor=245)
        grain = np.random.default_rng(seed).normal(0, 8, image.size[::-1])
        grey = np.asarray(image.filter(ImageFilter.GaussianBlur(blur))) + grain
        yield Image.fromarray(grey.clip(0, 255).astype(np.uint8))


def _changed(deck, row, first, last, rng):
    lines = deck.split("\n")
    value = int(lines[row][first:last])
    factor = rng.choice([0.9, 1.1]) if value * 1.1 < 10 ** (last - first) - 1 else 0.9
    text = f"{round(value * factor):{last - first}d}"
    lines[row] = lines[row][:first] + text + lines[row][last:]
    return "\n".join(lines)


def with_capacity_off(deck, seed):
    """One subsection's capacity is 10% higher or lower."""
    rng = random.Random(seed)
    rows = [at for at, line in enumerate(deck.split("\n")) if "SUBSECTION" in line]
    return _changed(deck, rng.choice(rows), 6, 11, rng)


def with_flow_off(deck, seed, least=20):
    """One flow, from one origin to one destination in one slice, is 10% higher or lower.

    It is any of at least ``least`` an hour, since 10% of less may not change a printed figure.
    """
    rng, lines = random.Random(seed), deck.split("\n")
    start = next(at for at, line in enumerate(lines) if line.startswith("TIME SLICE"))
    cells = [
        (at, column)
        for at, line in enumerate(lines)
        if at > start and line.replace(" ", "").isdigit()
        for column in range(0, len(line), 4)
        if int(line[column : column + 4].strip() or 0) >= least
    ]
    row, column = rng.choice(cells)
    return _changed(deck, row, column, column + 4, rng)


def trial(folder, seed, deck, other):
    """The verdicts on one deck's scan, against that deck and against three wrong ones."""
    scan = Path(folder, f"{seed}.txt")
    if not scan.exists():
        pages = list(page_images(printout_of(deck), seed))
        scan.write_text("\f".join(recognised(pages, len(pages), scan.name)), "utf-8")
    printout, verdicts = _api.read_printout(scan, None), {}
    decks = (deck, other, with_capacity_off(deck, seed), with_flow_off(deck, seed))
    for kind, text in zip(KINDS, decks, strict=True):
        (path := Path(folder, "deck")).write_text(text)
        # The changed deck may be one that cannot be run.
        with suppress(cardsim.SimulationError, cardsim.DeckError):
            verdicts[kind] = examine(printout, Decks((str(path),)), Effort()).outcome
    return verdicts


def trials(folder, first_seed, how_many):
    """How often each kind of deck got each verdict."""
    decks, counts = list(islice(short_decks(first_seed), how_many)), defaultdict(Counter)
    for at, (seed, deck) in enumerate(decks):
        for kind, outcome in trial(folder, seed, deck, decks[at - 1][1]).items():
            counts[kind][outcome] += 1
    return counts
