"""An input of every kind, with the reader that must survive any damage to it."""

from collections.abc import Callable
from functools import partial

import cardsim
from cardsim import _programs
from cardsim._archive.conversion import study_bytes
from tests.validation.archive.damage import read_deck, read_printout
from tests.validation.archive.forms import DECKS, PRINTOUT_FORMS, PRINTOUTS, ROOT

_OPENING_LINES = 150


def samples() -> dict[str, tuple[bytes, Callable[[bytes], None]]]:
    found = {f"{name} deck": (path.read_bytes(), read_deck) for name, path in DECKS.items()}
    for name, path in DECKS.items():
        if _programs.program(name).study_form():
            study = study_bytes(cardsim.read(path))
            found[f"{name} study"] = study, partial(read_deck, name="study.toml")
    for name, path in (PRINTOUTS | {"texas": ROOT / "golden/texas/a1.lst"}).items():
        text = "".join(path.read_text().splitlines(keepends=True)[:_OPENING_LINES])
        found[f"{name} printout"] = text.encode(), read_printout
        found[f"{name} scan"] = PRINTOUT_FORMS["scanned"](text).encode(), read_printout
    return found
