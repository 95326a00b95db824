"""The files of a version 6 project, which are all named NAME_something."""

import re
from pathlib import Path

from cardsim._core.findings import unusable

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
