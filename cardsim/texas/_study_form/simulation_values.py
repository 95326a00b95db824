"""From a sound simulation deck to a study's values."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from cardsim._core.cards import fields_read, finding_on, punched_value
from cardsim._core.findings import DeckError, Severity
from cardsim._core.fortran import LAST_DATA_COLUMN
from cardsim.texas._input.controller_cards import OverlapCard, SequenceCard
from cardsim.texas._input.geometry_reader import joined
from cardsim.texas._input.simulation_cards import CamCard, DetectorCard
from cardsim.texas._input.simulation_reader import DetectorCards, SimulationCards
from cardsim.texas._input.unsupported import UNSUPPORTED
from cardsim.texas._study_form import simulation_keys as keys
from cardsim.texas._study_form.parts import Values, listed

Lanes = list[tuple[int, int]]


def inbound_lanes(approaches: list[Values]) -> Lanes:
    """Approach and lane, in the order of a cam's indications."""
    return [
        (approach["number"], lane)
        for approach in approaches
        if approach["direction"] == "inbound"
        for lane in range(1, len(approach["lanes"]) + 1)
    ]


def indications(codes: Sequence[str], lanes: Lanes) -> list[Values]:
    shown: dict[tuple[int, str], list[int]] = {}
    for (approach, lane), code in zip(lanes, codes, strict=False):
        if code:
            shown.setdefault((approach, code), []).append(lane)
    return [{"approach": a, "lanes": own, "signal": code} for (a, code), own in shown.items()]


def describe_simulation(cards: SimulationCards, lanes: Lanes, geometry_version: str) -> Values:
    version = cards.title.version if cards.dialect.mark else ""
    values = keys.PARAMETERS.values(cards.parameters) | {
        "title": cards.title.title,
        "version": None if version == geometry_version else version,
        "detectors": [_detector(each.card) for each in cards.detectors],
        "length_classes": [row for each in cards.detectors for row in _length_classes(each)],
        "messages": list(map(keys.MESSAGE.values, cards.messages)),
        "phases": list(_phases(cards, lanes)),
        "overlaps": list(_overlaps(cards, lanes)),
    }
    if diamond := cards.diamond:
        values["diamond"] = {
            "phases": list(map(keys.DIAMOND_PHASE.values, diamond.phases)),
            "timers": keys.TIMERS.values(diamond.timers),
            "options": keys.OPTIONS.values(diamond.options),
        }
    if nema := cards.nema:
        values["nema"] = {
            "rings": [[listed(card, SequenceCard.phases) for card in ring] for ring in nema.rings],
            "phases": list(map(keys.NEMA_PHASE.values, nema.phases)),
        }
    return values


def _detector(card: DetectorCard) -> Values:
    """Version 6 punches zeros after the lanes of every detector."""
    remark = str(card)[fields_read(card)[-1].last : LAST_DATA_COLUMN].lstrip(" 0").rstrip()
    is_kept = remark[:1].isalpha() and remark.isprintable()
    values = keys.DETECTOR.values(card) | {"remark": remark if is_kept else None}
    return values | {name: values.get(name) or None for name in ("delay_s", "extension_s")}


def _length_classes(cards: DetectorCards) -> Iterator[Values]:
    columns = (joined(cards.length_classes, name) for name in keys.LENGTH_CLASS_FIELDS)
    for row in zip(*columns, strict=True):
        yield dict(zip(keys.LENGTH_CLASS_FIELDS, row, strict=True), detector=cards.card.number)


def _phases(cards: SimulationCards, lanes: Lanes) -> Iterator[Values]:
    for at, (number, cams) in enumerate(groupby(cards.cams, lambda card: card.phase)):
        values: Values = {"number": number}
        if cards.phases:
            phase = cards.phases[at]
            if phase.card.number != number:
                message = "a study cannot hold phase cards in another order than their cams"
                cure = "put the cams in the order of the phase cards"
                finding = finding_on(phase.card, Severity.ERROR, UNSUPPORTED, message, cure)
                raise DeckError([finding])
            values = keys.PHASE.values(phase.card) | {"detectors": phase.detectors}
        intervals = [
            {
                "length_s": punched_value(cam, CamCard.seconds),
                "indications": indications(cam.indications, lanes),
            }
            for cam in cams
        ]
        yield values | {"intervals": intervals}


def _overlaps(cards: SimulationCards, lanes: Lanes) -> Iterator[Values]:
    of_nema = cards.nema.overlaps if cards.nema else ()
    phases = {card.overlap: listed(card, OverlapCard.phases) for card in of_nema}
    for letter, cams in groupby(cards.overlap_cams, lambda card: card.overlap):
        intervals = [{"indications": indications(cam.indications, lanes)} for cam in cams]
        yield {"letter": letter, "phases": phases.get(letter), "intervals": intervals}
