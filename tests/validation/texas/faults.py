"""Ways to make a TEXAS deck wrong but valid. Each changes a pair of decks in place."""

from collections.abc import Callable, Iterator
from typing import Any

from cardsim import texas
from cardsim._core.source import decode
from cardsim._core.study.document import Document
from cardsim._core.study.study_file import StudyFile, StudyForm
from cardsim.texas._study import Control, LaneControl
from cardsim.texas._study_form.form import FORM

Values = dict[str, Any]
# It is also given the number of the trial.
Fault = Callable[[texas.Deck, int], None]


def _through_study(change: Callable[[Values], None]) -> Fault:
    """A study keeps the counts and the order of the cards in step."""

    def fault(deck: texas.Deck, _trial: int) -> None:
        values = dict(FORM.describe(deck))
        change(values)
        text = StudyForm(FORM.schema, lambda _: values, FORM.build).text(deck)
        new = StudyFile(Document(decode(text.encode(), "fault.toml")), "texas", FORM).deck
        assert isinstance(new, texas.Deck)
        deck.geometry[:], deck.simulation[:] = new.geometry, new.simulation

    return fault


def scale_flows(deck: texas.Deck, factor: float, ranks: slice) -> None:
    """The approaches are ranked from the busiest."""
    for card in by_flow(deck)[ranks]:
        card.volume_vph = round(factor * card.volume_vph)


def by_flow(deck: texas.Deck) -> list[texas.ApproachCard]:
    loaded = (card for card in deck.find(texas.ApproachCard) if card.volume_vph)
    return sorted(loaded, key=lambda card: -card.volume_vph)


def _busiest(factor: float) -> Fault:
    return lambda deck, _trial: scale_flows(deck, factor, slice(1))


def _each_in_turn(factor: float) -> Fault:
    def fault(deck: texas.Deck, trial: int) -> None:
        rank = trial % len(by_flow(deck))
        scale_flows(deck, factor, slice(rank, rank + 1))

    return fault


def _every(factor: float) -> Fault:
    return lambda deck, _trial: scale_flows(deck, factor, slice(None))


def _control(values: Values) -> None:
    run = values["simulation"]
    is_stop = run["control"] == Control.ALL_WAY_STOP
    control = Control.UNCONTROLLED if is_stop else Control.ALL_WAY_STOP
    sign = LaneControl.UNCONTROLLED if is_stop else LaneControl.STOP
    run |= {"control": control.value, "phases": [], "detectors": []}
    for approach in values["approaches"]:
        for lane in approach["lanes"]:
            lane["control"] = lane["control"] and sign.value


def _approaches(values: Values, direction: str) -> list[Values]:
    """Those with the fewest lanes come first."""
    own = (each for each in values["approaches"] if each["direction"] == direction)
    return sorted(own, key=lambda each: len(each["lanes"]))


def _lane_lists(values: Values, approach: Values) -> Iterator[Values]:
    """The signal's indications and detectors for an approach."""
    run = values["simulation"]
    intervals = (interval for phase in run["phases"] for interval in phase["intervals"])
    for each in (*(x for one in intervals for x in one["indications"]), *run["detectors"]):
        if each["approach"] == approach["number"]:
            yield each


def _outbound_lane_more(values: Values) -> None:
    lanes = _approaches(values, "outbound")[0]["lanes"]
    lanes.append(lanes[0] | {"turns": ["straight"]})


def _inbound_lane_more(values: Values) -> None:
    """A new curb lane takes the last turn of the old one."""
    approach = _approaches(values, "inbound")[0]
    lanes = approach["lanes"]
    for each in _lane_lists(values, approach):
        if len(lanes) in each["lanes"]:
            each["lanes"] = [*each["lanes"], len(lanes) + 1]
    curb = lanes[-1]
    lanes.append(curb | {"turns": curb["turns"][-1:], "percent_entering": None})
    curb["turns"] = curb["turns"][:-1] or ["straight"]
    if curb["control"] == LaneControl.RIGHT_ON_RED:
        curb["control"] = LaneControl.SIGNAL.value


def _inbound_lane_fewer(values: Values) -> None:
    """The curb lane's neighbour takes its turns and its traffic."""
    approach = _approaches(values, "inbound")[-1]
    lanes = approach["lanes"]
    for each in _lane_lists(values, approach):
        each["lanes"] = [number for number in each["lanes"] if number < len(lanes)]
    for interval in (x for phase in values["simulation"]["phases"] for x in phase["intervals"]):
        interval["indications"] = [each for each in interval["indications"] if each["lanes"]]
    curb = lanes.pop()
    lanes[-1]["turns"] = list(dict.fromkeys([*lanes[-1]["turns"], *curb["turns"]]))
    lanes[-1]["percent_entering"] += curb["percent_entering"] or 0


FLOW_FAULTS: dict[str, Fault] = {
    f"{name} 20% {word}": change(factor)
    for name, change in (
        ("every flow", _every),
        ("the busiest approach's flow", _busiest),
        ("any one approach's flow", _each_in_turn),
    )
    for word, factor in (("higher", 1.2), ("lower", 0.8))
}
FAULTS = FLOW_FAULTS | {
    "control type": _through_study(_control),
    "one inbound lane more": _through_study(_inbound_lane_more),
    "one inbound lane fewer": _through_study(_inbound_lane_fewer),
    "one outbound lane more": _through_study(_outbound_lane_more),
}
