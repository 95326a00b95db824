"""Recognises the two decks, even damaged ones."""

import re
from collections.abc import Sequence

BANNER = re.compile(r"(GEOMETRY|DRIVER-VEHICLE|SIMULATION) PROCESSOR FOR (THE )?TEXAS TRAFFIC SIM")

_EDITOR_MARK = re.compile(r" ?#%&\$DATA(GDV|SIM)")
_OPENING_LINES = 400
_SURE = 2
_GEOMETRY_SIGNS = (
    re.compile(r"\A.*\n {3}[1-8]\b.*\n( {2}[ 1]\d){1,6}.*\n {3}[1-8]\b.*\n( {2}[ 1]\d){1,6}"),
    re.compile(r"^.{28,33}(CONSTAN|ERLANG|GAMMA|LOGNRML|NEGEXP|UNIFORM)\b", re.M | re.I),
    re.compile(r"^ ?(PRIMARY|OPTION1) +(NO)?PLOT", re.M | re.I),
    re.compile(r"^((YES|NO ) *){3}", re.M | re.I),
    re.compile(r"^[ \d]{20} [U ][L ][S ][R ](?<! {4})", re.M),
)
_SIMULATION_SIGNS = (
    re.compile(r"^[ \d.]{36,41}.?(YES|NO )", re.M | re.I),
    re.compile(r"\A(.*\n){1,3}(?=.*1)[1-7]{2,50}( .*)?$", re.M),
    re.compile(r"\A.*\n[ \d.]{38} [1-7]\b.*\n[1-7]{2}"),
    re.compile(r"^ \d[ \d.]{3}(A[GARP] |[LSR][GARP][GAR]|UNS){2}", re.M),
    re.compile(r"^[ \d]\d (PULSE|PRESENCE)", re.M),
    re.compile(r"\A.{80}V\d\.\d\d *\n[ \d.]{40}"),
)


def is_editor_file(texts: Sequence[str]) -> bool:
    return _EDITOR_MARK.match(texts[0]) is not None


def is_printout(texts: Sequence[str]) -> bool:
    """The statistics file opens with a banner too."""
    if texts and " - STATISTICS (V" in texts[0]:
        return False
    return any(BANNER.search(text) for text in texts[:_OPENING_LINES])


def is_deck(texts: Sequence[str]) -> bool:
    return max(_scores(texts)) >= _SURE


def is_simulation_deck(texts: Sequence[str]) -> bool:
    geometry, simulation = _scores(texts)
    return simulation > geometry


def is_geometry_deck(texts: Sequence[str]) -> bool:
    geometry, simulation = _scores(texts)
    return geometry > simulation


def _scores(texts: Sequence[str]) -> tuple[int, int]:
    if mark := _EDITOR_MARK.match(texts[0]) if texts else None:
        return (_SURE, 0) if mark[1] == "GDV" else (0, _SURE)
    opening = "\n".join(text[:200] for text in texts[:_OPENING_LINES])
    geometry, simulation = (
        sum(bool(sign.search(opening)) for sign in signs)
        for signs in (_GEOMETRY_SIGNS, _SIMULATION_SIGNS)
    )
    return geometry, simulation
