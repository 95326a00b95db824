"""Rebuilds the decks from the echo in a printout."""

from collections.abc import Iterator

from cardsim._core.deck import Recovered, missing, set_name
from cardsim._core.findings import DeckError, errors, unusable
from cardsim._core.printout.figures import Printout
from cardsim.texas._echo import simulation
from cardsim.texas._echo.geometry import geometry_cards
from cardsim.texas._echo.records import Echo, too_little
from cardsim.texas._input.deck import Deck, reading_of
from cardsim.texas._input.dialect import Dialect
from cardsim.texas._input.dialects import OF_1977, VERSION_6
from cardsim.texas._report.common_layouts import MIXES
from cardsim.texas._report.edition import DVPRO, GEOPRO, SIMPRO
from cardsim.texas._report.reader import replicate_in

Gap = tuple[str, str]


def recover(printout: Printout) -> Recovered:
    geopro, dvpro, simpro = (Echo.of(printout, name) for name in (GEOPRO, DVPRO, SIMPRO))
    dialect, obstacle = _dialect(geopro, dvpro, simpro), _obstacle(simpro, printout.is_scanned)
    if not geopro and obstacle:
        reason = obstacle if simpro else "DVPRO's alone has no coordinates"
        raise too_little(f"GEOPRO's printout is not here, and {reason}", printout.name)
    if dvpro.get("seed") == 0:
        message = "this is a 1977 deck that cardsim printed in version 6's layout"
        raise unusable("not-recoverable", message, "recover it from its own layout", printout.name)
    try:
        deck = Deck(geometry_cards(geopro, dvpro, dialect.mark) if geopro else ())
        if not obstacle:
            study = reading_of(deck).study
            cards = simulation.simulation_cards(
                simpro, dialect.mark, study.layout if study else None
            )
            deck.simulation.extend(cards)
    except DeckError as error:
        message = f"the echo does not fit its cards: {error.findings[0].message}"
        raise too_little(message, printout.name) from None
    set_name(deck, printout.name)
    for fault in errors(deck.check()):
        message = f"the echo makes no deck that runs: {fault.field}: {fault.message}"
        raise too_little(message, printout.name)
    gaps = [*_absent_parts(geopro, dvpro, obstacle), *_unprinted(geopro, dvpro, simpro, dialect)]
    if replicate := replicate_in(printout):
        gaps.append((f"this is replicate {replicate}", f"run the deck with --seed {replicate}"))
    if printout.is_scanned:
        gaps.append(("the spacing of the titles is lost", "their words are kept"))
    return Recovered(deck, [missing(*gap, printout.name) for gap in gaps])


def _dialect(geopro: Echo, dvpro: Echo, simpro: Echo) -> Dialect:
    """1977's layout shows no version, but only version 6 has so many classes built in."""
    if any(each.shows_added for each in (geopro, dvpro, simpro)):
        return VERSION_6
    if not dvpro or dvpro["vehicle_classes"] != len(VERSION_6.classes.vehicles):
        return OF_1977
    usual_mix = any(line.template is MIXES[False].templates[0] for line in dvpro.lines)
    is_built_in = usual_mix or "NO" in (dvpro["own_vehicles"], dvpro["own_driver_mix"])
    return VERSION_6 if is_built_in else OF_1977


def _obstacle(simpro: Echo, is_scanned: bool) -> str:
    """Why no simulation deck can be made."""
    if not simpro:
        return "SIMPRO's printout is not here"
    shown = [cam["punched"] for cam in simulation.cams(simpro)]
    if is_scanned and any(0 < len(each) < len(shown[0]) for each in shown):
        return "the cams have lost their spacing, which says what lanes they change"
    return ""


def _absent_parts(geopro: Echo, dvpro: Echo, obstacle: str) -> Iterator[Gap]:
    if not geopro:
        yield "GEOPRO's printout, with the layout, is not here", "no geometry deck is made"
    elif not dvpro:
        instead = "the approaches have no traffic, and the classes are those built in"
        yield "DVPRO's printout, with the volumes and the classes, is not here", instead
    if obstacle:
        yield obstacle, "no simulation deck is made"


def _unprinted(geopro: Echo, dvpro: Echo, simpro: Echo, dialect: Dialect) -> Iterator[Gap]:
    if geopro and geopro.get("frames") is None:
        yield "with no plot, its frames, scales and paper are not printed", "they are left blank"
    if any(each.shows_added for each in (geopro, simpro)):
        yield "version 6 prints a date over columns 61-80 of a title", "they are left blank"
        if simpro.get("clearance_3_5_s") is not None and not geopro:
            yield "SIMPRO counts a free U-turn bay among a detector's lanes", "check their numbers"
    elif dialect is VERSION_6:
        yield "1977's layout leaves out the fields that version 6 added", "they are left blank"
        if geopro and dvpro:
            yield "the seeds of the approaches are not printed", "the usual ones are used"
        if simpro:
            yield "the hesitation of the first driver in a queue is not printed", "it is 2 s"
