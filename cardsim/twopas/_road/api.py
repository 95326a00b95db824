"""The road tools in Python. They import what they need, because every command loads this."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from cardsim._core.findings import DeckError, errors, unusable
from cardsim.twopas._input.deck import Deck
from cardsim.twopas._input.jobs import Job


def build_deck(**run: Any) -> Deck:
    """Build a deck of one run from a description of the road.

    Parameters
    ----------
    **run
        The keys that ``[[runs]]`` has in a TOML study. A table is a dict.

    Returns
    -------
    Deck
        An ordinary deck. Any warnings are issued as Python's own.

    Raises
    ------
    DeckError
        If the description has errors.

    Examples
    --------
    >>> flows = [{"flow_vph": 500}, {"flow_vph": 350}]
    >>> climb = {"grades": [{"start_ft": 0, "percent": 4}]}
    >>> deck = cardsim.twopas.build_deck(length_mi=2, road=climb, directions=flows)
    >>> deck.jobs[0].road.length_ft
    10560.0
    """
    import warnings

    from cardsim._core.source import decode
    from cardsim._core.study.document import Document
    from cardsim._core.study.plain import plain_toml
    from cardsim._core.study.schema import FORMAT
    from cardsim._core.study.study_file import StudyFile
    from cardsim.twopas._study_form import FORM

    text = plain_toml({"format": FORMAT, "program": Deck.program, "runs": [run]})
    study = StudyFile(Document(decode(text.encode(), "<road>")), Deck.program, FORM)
    findings = [
        replace(f, file="", line=None, columns=None, card_text=None) if f.file == "<road>" else f
        for f in study.check()
    ]
    if errors(findings):
        raise DeckError(findings)
    for finding in findings:
        warnings.warn(str(finding), stacklevel=2)
    assert isinstance(study.deck, Deck)
    return study.deck


def sight_distances(
    job: Job,
    positions_ft: Iterable[float],
    direction: int = 1,
    *,
    limit_ft: float = 2000,
    **view_ft: float,
) -> list[float]:
    """Work out how far a run's grades and curves let a driver see.

    Parameters
    ----------
    job
        A run of a deck.
    positions_ft
        Where the driver is, measured along direction 1.
    direction
        The way that the driver faces: 1 or 2.
    limit_ft
        The furthest that is looked.
    **view_ft
        ``clearance_left_ft``, ``clearance_right_ft``, ``eye_height_ft`` and
        ``object_height_ft``, as in a study's road.

    Returns
    -------
    list of float
        The sight distance at each position, in feet.

    Examples
    --------
    >>> job = cardsim.read("decks/twopas/july98.inp").jobs[0]
    >>> [round(feet) for feet in cardsim.twopas.sight_distances(job, [0], limit_ft=500)]
    [500]
    """
    from cardsim.twopas._behaviour import Behaviour
    from cardsim.twopas._input.studies import study_of
    from cardsim.twopas._road.sight import View, sight_along

    view, positions, length = View(**view_ft), list(positions_ft), job.road.length_ft
    if faults := errors(Deck([job]).check()):
        raise DeckError(faults)
    if direction not in (1, 2):
        raise unusable("bad-value", f"there is no direction {direction!r}", "give 1 or 2")
    if not all(value > 0 for value in (*view, limit_ft)):
        raise unusable(
            "bad-value", "a clearance, height or limit is not above 0", "give it in feet"
        )
    if not all(0 <= position <= length for position in positions):
        raise unusable("off-road", "a position is off the road", f"give 0 to {length:,.10g} ft")
    study = study_of(job, Behaviour())
    sight = sight_along(study.grades_percent, study.curves, length, direction, view, limit_ft)
    return [sight(position) for position in positions]
