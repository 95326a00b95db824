"""Tells a user who sets a name that a deck does not have, and so changes nothing."""

import inspect
import traceback
import warnings
from itertools import islice
from typing import TYPE_CHECKING


class Watched:
    """It warns and does not refuse, for a user may keep notes of their own on it."""

    # Hidden from mypy, which would then let any name be set.
    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: object) -> None:
            warn_if_stray(self, name)
            super().__setattr__(name, value)


def warn_if_stray(holder: object, name: str) -> None:
    """For ``__setattr__`` to call."""
    if name.startswith("_"):
        return
    frame, _ = next(islice(traceback.walk_stack(inspect.currentframe()), 2, None))
    setter = frame.f_globals.get("__name__", "")
    if not (setter.startswith("cardsim.") or name in dir(holder)):
        message = (
            f"a run does not read {name!r}, so setting it changes nothing. Set a field of a card; "
            "to change a study's key, edit its file or use cardsim.batch(vary=...)"
        )
        warnings.warn(message, stacklevel=3)
