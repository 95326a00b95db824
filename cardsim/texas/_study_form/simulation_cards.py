"""From a study's values to the simulation cards."""

from collections.abc import Iterator

from cardsim._core.cards import Card
from cardsim._core.fields import Text
from cardsim._core.study.document import Node
from cardsim._core.study.sections import Punch
from cardsim.texas._input import controller_cards as controller
from cardsim.texas._input import simulation_cards as cards
from cardsim.texas._input.base_cards import TitleCard
from cardsim.texas._study import Control, LaneControl
from cardsim.texas._study_form import simulation_keys as keys
from cardsim.texas._study_form.parts import counted, list_cards, refuse
from cardsim.texas._study_form.simulation_values import Lanes, inbound_lanes

_LONGEST_CARD = 200


def simulation_cards(root: Node, punch: Punch) -> Iterator[Card]:
    node, approaches = root["simulation"], root["approaches"]
    version, messages = node["version"] or root["version"], node["messages"]
    yield punch.card(TitleCard, node, title=node["title"], version=version)
    count = Node(len(messages) or None, messages.path)
    yield keys.PARAMETERS.card(punch, node, tape=node["tape"] or "NO", messages=count)
    controls = [_control(lane, each, punch) for each in approaches for lane in each["lanes"]]
    yield punch.card(cards.LaneControlCard, approaches, controls=controls)
    if node["control"].value not in cards.ALL_CONTROLS:
        return
    control = Control(node["control"].value)
    _refuse_unused(node, control, punch)
    if control >= Control.PRETIMED:
        yield from _cams(node, control, inbound_lanes(approaches.plain), punch)
    if control > Control.PRETIMED:
        own = _nema if control.has_nema_cards else _diamond if control.is_diamond else _actuated
        yield from own(node, punch)
        yield from _detectors(node, punch)
    yield from (keys.MESSAGE.card(punch, message) for message in messages)


def _cams(node: Node, control: Control, lanes: Lanes, punch: Punch) -> Iterator[Card]:
    phases, overlaps, nema = node["phases"], node["overlaps"], node["nema"]
    count = sum(len(phase["intervals"]) for phase in phases)
    if not count:
        refuse(punch, node["control"], "missing-key", "a signal needs phases", "add them")
    if control.has_nema_cards:
        yield punch.card(
            controller.NemaCountCard,
            nema,
            cams=Node(count + 2 * len(overlaps), phases.path),
            phases=counted(nema["phases"]),
            overlaps=counted(overlaps),
            rings=counted(nema["rings"]),
            groups=Node(max(map(len, nema["rings"]), default=0), nema["rings"].path),
        )
    else:
        yield punch.card(cards.CamCountCard, phases, count=count)
    for phase in phases:
        for each in phase["intervals"]:
            shown = _indications(each["indications"], lanes, punch)
            timed = {"phase": phase["number"], "seconds": each["length_s"]}
            yield punch.card(cards.CamCard, each, **timed, indications=shown)
    for overlap in overlaps:
        for each in overlap["intervals"]:
            shown, kind = _indications(each["indications"], lanes, punch), controller.OverlapCamCard
            yield punch.card(kind, each, overlap=overlap["letter"], indications=shown)


def _control(lane: Node, approach: Node, punch: Punch) -> Node:
    control, is_blocked = lane["control"], lane["blocked_from_ft"] or lane["blocked_to_ft"]
    if not control and not is_blocked and approach["direction"].value == "inbound":
        cure = 'add it, as in control = "stop"'
        refuse(punch, lane, "missing-key", "this inbound lane has no control", cure)
    return control or Node(LaneControl.NONE.value, control.path)


def _refuse_unused(node: Node, control: Control, punch: Punch) -> None:
    """The cards have no place for what the control does not use."""
    is_actuated = control > Control.PRETIMED
    has_phase_cards = is_actuated and not (control.is_diamond or control.has_nema_cards)
    timing = [name for name in (*keys.PHASE.keys, "detectors") if name != "number"]
    parts = [
        (control >= Control.PRETIMED, [node["phases"]]),
        (is_actuated, [node["detectors"], node["length_classes"]]),
        (control.is_diamond, [node["diamond"]]),
        (control.has_nema_cards, [node["nema"]]),
        (control.is_diamond or control.has_nema_cards, [node["overlaps"]]),
        (
            has_phase_cards or control < Control.PRETIMED,
            [phase[name] for phase in node["phases"] for name in timing],
        ),
        (
            control.has_nema_cards and control is not Control.HARDWARE,
            [*(each["phases"] for each in node["overlaps"]), node["nema"]["rings"]],
        ),
    ]
    for each in (each for is_used, nodes in parts if not is_used for each in nodes):
        if each.value not in (None, []):
            message = f"the control is '{cards.ALL_CONTROLS[control]}', which has no use for this"
            refuse(punch, each, "not-used", message, "remove it, or change the control")


def _indications(items: Node, lanes: Lanes, punch: Punch) -> list[Node]:
    shown: dict[tuple[int, int], Node] = {}
    for item in items:
        approach = item["approach"].value
        for lane in item["lanes"].plain or [n for a, n in lanes if a == approach] or [1]:
            name = f"lane {lane} of approach {approach}"
            if (approach, lane) not in lanes:
                cure = "correct the approach or the lane"
                refuse(punch, item, "unknown-lane", f"there is no inbound {name}", cure)
            elif (approach, lane) in shown:
                refuse(punch, item, "repeated", f"{name} is given twice", "keep one")
            shown[approach, lane] = item["signal"]
    return [shown.get(lane, Node(None, items.path)) for lane in lanes]


def _actuated(node: Node, punch: Punch) -> Iterator[Card]:
    yield punch.card(cards.PhaseCountCard, node["phases"], count=len(node["phases"]))
    for phase in node["phases"]:
        detectors, following = phase["detectors"], phase["next_phases"]
        yield keys.PHASE.card(
            punch, phase, detector_count=counted(detectors), next_phase_count=counted(following)
        )
        if len(detectors):
            yield punch.card(cards.PhaseDetectorsCard, detectors, detectors=detectors)


def _diamond(simulation: Node, punch: Punch) -> Iterator[Card]:
    node, overlaps = _needed(simulation, "diamond", punch), simulation["overlaps"]
    if len(overlaps) != controller.DIAMOND_OVERLAPS:
        refuse(punch, overlaps, "count", "a diamond controller has two overlaps", "give A and B")
    yield punch.card(cards.PhaseCountCard, node["phases"], count=len(node["phases"]))
    yield from (keys.DIAMOND_PHASE.card(punch, phase) for phase in node["phases"])
    yield keys.TIMERS.card(punch, node["timers"])
    yield keys.OPTIONS.card(punch, node["options"])


def _nema(simulation: Node, punch: Punch) -> Iterator[Card]:
    node = _needed(simulation, "nema", punch)
    for phase in node["phases"]:
        counts = {count: counted(phase[name]) for name, count in keys.NEMA_LISTS.items()}
        yield keys.NEMA_PHASE.card(punch, phase, **counts)
    if not len(node["rings"]) and simulation["control"].value != Control.HARDWARE:
        refuse(punch, node["rings"], "missing-key", "a NEMA controller needs its rings", "add them")
    for ring in node["rings"]:
        if len(ring) != max(map(len, node["rings"])):
            message = "this ring has fewer groups than another"
            refuse(punch, ring, "count", message, "give [] for a group in which it has no phase")
        yield from (punch.card(controller.SequenceCard, group, phases=group) for group in ring)
    for each in simulation["overlaps"] if len(node["rings"]) else ():
        yield punch.card(
            controller.OverlapCard, each, overlap=each["letter"], phases=each["phases"]
        )


def _needed(simulation: Node, name: str, punch: Punch) -> Node:
    if not simulation[name]:
        message = f"this control needs a table [simulation.{name}]"
        refuse(punch, simulation["control"], "missing-key", message, "add it")
    return simulation[name]


def _detectors(node: Node, punch: Punch) -> Iterator[Card]:
    detectors, classes = node["detectors"], node["length_classes"]
    sorters = [each["number"].value for each in detectors if each["kind"].value == cards.CLASSIFIER]
    for number in (each["detector"] for each in classes):
        if number.value not in sorters:
            message = f"there is no detector {number.value} that classifies"
            refuse(punch, number, "not-used", message, 'give that detector kind = "classify"')
    yield punch.card(cards.DetectorCountCard, detectors, count=len(detectors))
    for item in detectors:
        own = [each for each in classes if each["detector"].value == item["number"].value]
        count = Node(len(own) or None, classes.path)
        card = keys.DETECTOR.card(punch, item, lane_count=len(item["lanes"]), length_classes=count)
        free = Text(len(str(card).rstrip()) + 2, _LONGEST_CARD, "remark")
        punch.put(card, free, item["remark"], item)
        yield card
        columns = {name: [each[name] for each in own] for name in keys.LENGTH_CLASS_FIELDS}
        yield from list_cards(punch, controller.LengthClassCard, classes, **columns)
