"""How TEXAS's files are recognised: by their contents, and by their names in a project."""

import re
from collections.abc import Sequence
from pathlib import Path

from cardsim._core.findings import unusable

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


_NEEDED = ("gdvdata", "simdata", "gdv", "sim", "geolist.txt", "dvplist.txt", "simplst.txt")
_STATISTICS = "SIMPRO's statistics file, which `cardsim run --simstat` writes"
_VEHICLES = "DVPRO's vehicles for SIMPRO, which cardsim generates again"
_BY_PRODUCTS = {
    "fort8": "GEOPRO's paths for SIMPRO, which cardsim works out again",
    "fort9": _VEHICLES,
    "geoplot": "GEOPRO's plot file; `cardsim run --plots` draws the same geometry",
    "simstat": _STATISTICS,
    "simslst": "SIMPRO's short summary, whose figures are in its listing",
    "sprdsht.csv": "SIMPRO's statistics for a spreadsheet, whose figures are in its listing",
    "simerr.txt": "SIMPRO's error messages",
    "posdat": "the positions for the animation; `cardsim run --trajectories` writes such figures",
}
_ENDINGS = "|".join(map(re.escape, (*_NEEDED, *_BY_PRODUCTS)))
_NAME = re.compile(rf"(?:(.*)_)?({_ENDINGS})", re.DOTALL)
_OPENINGS = {
    re.compile(rb"SIMULATION PROCESSOR .* - STATISTICS \(V"): _STATISTICS,
    re.compile(rb".*\n[ \d]{8}V\d\.\d\d[ \d]{11}\s*\n[ \d]{4}"): _VEHICLES,
}


def deck_paths(geometry: Path, count: int) -> list[Path]:
    """The simulation deck goes beside the geometry deck, as NAME.sim or NAME_sim."""
    if geometry.name.lower().endswith(("gdvdata", "simdata")):
        message = "this is the name of a file of TEXAS's editor, which cardsim cannot make"
        raise unusable("not-convertible", message, "name a deck, such as NAME_gdv", str(geometry))
    second = geometry.with_suffix(".sim")
    for ending, of_second in (("_gdv", "_sim"), ("_GDV", "_SIM")):
        if geometry.name.endswith(ending):
            second = geometry.with_name(geometry.name.removesuffix(ending) + of_second)
    if count > 1 and second == geometry:
        message = "this study has two decks, and this is the name of the second"
        raise unusable("overwrite", message, "name the geometry deck, such as a.gdv", str(geometry))
    return [geometry, second][:count]


def project_of(file_name: str) -> str:
    found = _NAME.fullmatch(file_name.lower())
    return (found[1] or "") if found else ""


def by_product(file_name: str, opening: bytes) -> str:
    found = _NAME.fullmatch(file_name.lower())
    by_content = (what for pattern, what in _OPENINGS.items() if pattern.match(opening))
    return _BY_PRODUCTS.get(found[2] if found else "") or next(by_content, "")
