"""Prints SIMPRO's pages about a signal and about messages."""

from collections.abc import Iterable, Iterator, Sequence

from cardsim._core.printout.layout import Block
from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.edition import GAP, Tables, rows_of
from cardsim.texas._report.version_6 import signal_layouts as layouts
from cardsim.texas._report.version_6.echo_layouts import CONTROL_NAMES
from cardsim.texas._report.version_6.pages import FORM_FEED, each, rows, show
from cardsim.texas._study import Control, Distribution

_DETECTORS_PER_PAGE, _COMBINATIONS_PER_PAGE = 6, 5
_RED_REST = {
    "skip": "ON",
    "recall": "OFF",
    "is_minor_movement": False,
    "is_dual_left": False,
    "connection": "AND",
    "extension_s": 0.0,
}
_NEMA_SETTINGS = (
    *(layouts.PHASE, layouts.NEMA_TIMING, layouts.WALK, layouts.NEMA_CALLS),
    *(layouts.WALK_CALLS, layouts.NEMA_SERVICE),
)
# What the statistics file says of a controller that has no such switches.
_NO_SWITCHES = _RED_REST | {"skip": "OFF", "connection": "OR"}
_ROADSIDE_SIGN = 1


def echo_pages(given: Row, tables: Tables) -> Iterator[list[str]]:
    control = Control(given["control"])
    if control > Control.PRETIMED:
        yield _phases(given, tables)
    if control.is_diamond:
        is_dallas = control >= Control.DALLAS_DIAMOND_3
        block = layouts.DALLAS_DIAMOND if is_dallas else layouts.TEXAS_DIAMOND
        yield rows(block, tables["diamond_controller"])
    if tables["rings"]:
        yield [*_rings(tables["rings"]), *_overlaps(tables["overlaps"])]
    if control.is_diamond or any(phase["detector_count"] for phase in tables["phases"]):
        detectors = (_detector(row, control, tables) for row in tables["detectors"])
        yield show(layouts.DETECTOR_TOTAL, given) + _paged(detectors, _DETECTORS_PER_PAGE)
    if messages := tables["messages"]:
        yield show(layouts.MESSAGE_TOTAL, given) + _paged(map(_message, messages), len(messages))


def statistics(given: Row, tables: Tables) -> Iterator[list[str]]:
    """The pages of a signal of any kind, each of which has a heading."""
    control = Control(given["control"])
    lines = show(layouts.OF_SIGNAL, controller=f"{CONTROL_NAMES[control][1]} SIGNAL")
    lines += show(layouts.PHASE_TOTAL, phases=phase_count(tables))
    lines += each((layouts.DILEMMA_ZONE, *[layouts.GAP_OUT] * control.has_nema_cards), given)
    parts = []
    for place, phase in enumerate(working_phases(given, tables)):
        if control.has_nema_cards:
            parts.append(_nema_statistics(phase, control))
        elif control.is_diamond:
            ends = (common.PHASE_ENDS, layouts.TIME_OUTS, layouts.RING_SHARE)
            parts.append(each((layouts.PHASE, layouts.TIMING, *ends), phase))
        elif _is_main_street(given, place):
            parts.append(each((layouts.MAIN_STREET, layouts.MAIN_STREET_GREENS), phase))
        else:
            settings = _actuated(phase, layouts.DETECTORS_BY_ROLE["detectors"])
            parts.append(settings + each((common.PHASE_ENDS, layouts.GREEN_SHARE), phase))
    per_page = 3 if control.is_diamond else 1 if control is Control.NEMA_VOLUME_DENSITY else 2
    yield lines + _paged(parts, per_page)
    if pairs := [show(layouts.COMBINATION, row) for row in tables["phase_combinations"]]:
        yield _paged(pairs, _COMBINATIONS_PER_PAGE, [""])[1:]


def phase_count(tables: Tables) -> int:
    return len(tables["phases"]) or max((cam["phase"] for cam in tables["cams"]), default=0)


def working_phases(given: Row, tables: Tables) -> Iterator[Row]:
    """As the controller times them. A vehicle interval is at least a step."""
    for phase in tables["phases"]:
        for reset in rows_of(tables["phase_resets"], phase=phase["phase"]):
            phase = phase | reset | (_RED_REST if reset["rests_in_red"] else {})
        least = {"initial_s": 0.0, "extension_s": given["step_s"]}
        least = {"passage_s": given["step_s"]} if "passage_s" in phase else least
        yield phase | {name: max(phase[name], value) for name, value in least.items()}


def filed_phases(given: Row, tables: Tables) -> Iterator[Row]:
    """The working phases of any controller, in the terms of a full-actuated one."""
    for phase in working_phases(given, tables):
        if "passage_s" in phase:
            initial_s = max(phase["minimum_green_s"] - phase["passage_s"], 0.0)
            run_min = given["start_up_min"] + given["measured_min"]
            last = "maximum_2_s" if 0 < phase["maximum_2_from_min"] <= run_min else "maximum_1_s"
            timing = {"initial_s": initial_s, "extension_s": phase["passage_s"]}
            phase = phase | timing | {"maximum_s": phase[last]}
        yield _NO_SWITCHES | {"time_outs": 0, "time_out_s": 0.0} | phase


def _paged(parts: Iterable[Sequence[str]], per_page: int, gap: Sequence[str] = GAP) -> list[str]:
    """These pages have no heading."""
    return [
        line
        for place, part in enumerate(parts)
        for line in (*[FORM_FEED] * (place > 0 and place % per_page == 0), *gap, *part)
    ]


def _is_main_street(given: Row, place: int) -> bool:
    return bool(given["control"] == Control.SEMI_ACTUATED and place == 0)


def _phases(given: Row, tables: Tables) -> list[str]:
    control = Control(given["control"])
    heading = [layouts.DILEMMA_ZONE, *[layouts.GAP_OUT] * control.has_nema_cards]
    heading += [layouts.SLEEP] * (control is Control.HARDWARE)
    parts = []
    for place, phase in enumerate(tables["phases"]):
        if control.has_nema_cards:
            parts.append(_nema(phase, control))
        elif control.is_diamond:
            parts.append(each((layouts.PHASE, layouts.TIMING), phase))
        elif _is_main_street(given, place):
            parts.append(each((layouts.MAIN_STREET_HEADING, layouts.MAIN_STREET), phase))
        else:
            rests = rows_of(tables["phase_resets"], phase=phase["phase"], rests_in_red=True)
            parts.append(_actuated(phase, layouts.DETECTORS) + rows(layouts.RED_REST, rests))
    per_page = 5 if control.is_diamond else 2 if control is Control.NEMA_VOLUME_DENSITY else 3
    lines = [*show(layouts.PHASE_TOTAL, given), "", *each(heading, given), *_paged(parts, per_page)]
    for reset in rows_of(tables["phase_resets"], rests_in_red=False):
        lines += each((block for name, block in layouts.RESETS.items() if name in reset), reset)
    return lines


def _listed(blocks: tuple[Block, Block], phase: Row, name: str) -> list[str]:
    return show(blocks[len(phase[name]) > layouts.ONE_LINE], phase) if phase[name] else []


def _actuated(phase: Row, lists: tuple[Block, Block]) -> list[str]:
    wiring = [layouts.CONNECTION, layouts.DETECTOR_COUNT] * bool(phase["detectors"])
    lines = each((layouts.PHASE, layouts.TIMING, layouts.SWITCHES, *wiring), phase)
    return lines + _listed(lists, phase, "detectors")


def _nema(phase: Row, control: Control) -> list[str]:
    blocks = [layouts.PHASE, layouts.WALK, layouts.WALK_CALLS]
    if phase["minimum_green_s"]:
        blocks = [*_NEMA_SETTINGS]
    if control is Control.NEMA_VOLUME_DENSITY:
        blocks += [layouts.HAS_VOLUME_DENSITY, *[layouts.VOLUME_DENSITY] * phase["volume_density"]]
    if phase["pedestrians_per_h"]:
        parameters, named = layouts.PEDESTRIAN_PARAMETERS, phase["pedestrian_distribution"]
        blocks += [layouts.PEDESTRIANS, parameters.get(named, layouts.NO_PARAMETER)]
    remark = "" if phase["calls_after_max_out"] else layouts.CHANGED
    return each(blocks, phase | {"call_remark": remark}) + _nema_detectors(phase)


def _nema_statistics(phase: Row, control: Control) -> list[str]:
    blocks = [layouts.PEDESTRIAN_PHASE, layouts.WALK_CALLS]
    ends = [layouts.PEDESTRIAN_INTERVALS]
    if phase["minimum_green_s"]:
        blocks, ends = [*_NEMA_SETTINGS], [common.PHASE_ENDS, layouts.RING_SHARE]
    if control is Control.NEMA_VOLUME_DENSITY:
        blocks += [layouts.HAS_VOLUME_DENSITY]
        blocks += [layouts.VOLUME_DENSITY, layouts.VOLUME_DENSITY_TIMES] * phase["volume_density"]
    return each(blocks, phase | {"call_remark": ""}) + _nema_detectors(phase) + each(ends, phase)


def _nema_detectors(phase: Row) -> list[str]:
    lines = show(layouts.DETECTOR_COUNT, phase) if phase["detector_count"] else []
    for name, lists in layouts.DETECTORS_BY_ROLE.items():
        lines += _listed(lists, phase, name)
    return lines


def _rings(sequences: Sequence[Row]) -> Iterator[str]:
    rings, groups = sequences[-1]["ring"], sequences[-1]["group"]
    yield from show(layouts.RING_TOTALS[rings == 1, groups == 1], rings=rings, groups=groups)
    widths = [
        3 * max(1, *(len(row["phases"]) for row in rows_of(sequences, group=group)))
        for group in range(1, groups + 1)
    ]

    def frame(edge: str, fields: Iterable[str]) -> list[str]:
        return show(layouts.RING_FRAME, edge=edge, rest="".join(field + edge for field in fields))

    def head(text: str, narrow: str, width: int) -> str:
        return (narrow if width == 3 else " " * ((width - 5) // 2) + text).ljust(width)

    yield from frame(" ", (head("GROUP", "GR", width) for width in widths))
    yield from frame(" ", (head(f"{n:3}", f"{n:2}", width) for n, width in enumerate(widths, 1)))
    rule = frame("|", ("-" * width for width in widths))
    yield from rule
    for ring in range(1, rings + 1):
        listed = (
            "".join(f"{n:2} " for n in row["phases"]) for row in rows_of(sequences, ring=ring)
        )
        fields = (f"{text:{width}}|" for text, width in zip(listed, widths, strict=True))
        yield from show(layouts.RING, ring=ring, groups="".join(fields)) + rule


def _overlaps(overlaps: Sequence[Row]) -> Iterator[str]:
    if overlaps:
        yield from show(layouts.OVERLAP_TOTAL, overlaps=len(overlaps))
    for row in overlaps:
        yield from ["", *show(layouts.OVERLAP, row, phase_count=len(row["phases"]))]


def _detector(row: Row, control: Control, tables: Tables) -> list[str]:
    classes = rows_of(tables["length_classes"], detector=row["detector"])
    blocks = [common.DETECTOR, *[layouts.DETECTOR_TIMES] * control.has_nema_cards]
    blocks += [layouts.LENGTH_CLASS_TOTAL] * bool(classes)
    return each(blocks, row) + rows(layouts.LENGTH_CLASS, classes)


def _message(row: Row) -> list[str]:
    blocks = [
        layouts.MESSAGE,
        layouts.MESSAGE_PARAMETERS.get(row["order"]),
        layouts.MESSAGE_TIMES,
        layouts.ON_PATH if row["approach"] < 0 else layouts.ON_APPROACH,
        layouts.MESSAGE_PLACE,
        None
        if row["kind"] == _ROADSIDE_SIGN
        else layouts.ONE_VEHICLE
        if row["vehicle"]
        else layouts.ALL_VEHICLES,
        layouts.REACTION,
        None
        if row["reaction_distribution"] == Distribution.CONSTANT
        else layouts.REACTION_PARAMETER,
    ]
    names = {
        "kind_name": layouts.MESSAGE_KINDS[row["kind"]],
        "order_name": layouts.MESSAGE_ORDERS[row["order"]],
    }
    return each(filter(None, blocks), row | names | {"path": -row["approach"]})
