"""Prints SIMPRO's tables."""

from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.edition import GAP, Tables
from cardsim.texas._report.of_1977 import simulation_layouts as layouts
from cardsim.texas._report.of_1977.pages import Pages, show
from cardsim.texas._results import Results
from cardsim.texas._study import Control, Simulation

_TURN_CODES = {"left": "U AND LEFT", "straight": "STRAIGHT", "right": "RIGHT"}


def print_simulation(results: Results, tables: Tables) -> list[str]:
    geometry_title, simulation = results.study.title, results.study.simulation
    if not simulation or not results.outcome:
        return []
    parameters = tables["parameters"][0]
    first = [
        *show(layouts.BANNER),
        *show(layouts.TITLES, geometry_title=geometry_title, title=simulation.title),
        *show(layouts.PARAMETERS, parameters),
    ]
    pages = Pages(layouts.PAGE, simulation.title)
    _control(pages, simulation, tables)
    _single_vehicles(pages, tables)
    _statistics(pages, simulation, tables)
    if simulation.phases:
        pages.new_page()
        pages.add(show(layouts.OF_SIGNAL, controller=simulation.control.name[:4]))
        _phases(pages, simulation, tables, with_ends=True)
    pages.new_page()
    pages.add(show(layouts.SYSTEM, tables["system"][0]))
    # Zero, so that the same call gives the same bytes.
    pages.add(show(layouts.COMPUTER_TIME, tm_s=0, cost=0, rate=0))
    return first + pages.finished()


def _control(pages: Pages, simulation: Simulation, tables: Tables) -> None:
    parameters = tables["parameters"][0]
    pages.add(show(common.LANE_CONTROLS, parameters), show(common.LANE_CONTROL_KEY))
    if simulation.cams:
        pages.add(show(layouts.CAM_TOTAL, parameters))
    for cam in tables["cams"]:
        pages.add(show(layouts.CAM if simulation.phases else layouts.TIMED_CAM, cam))
    if simulation.phases:
        pages.new_page()
        _phases(pages, simulation, tables, with_ends=False)
        pages.add(show(layouts.DETECTOR_TOTAL, parameters))
    for detector in tables["detectors"]:
        pages.add(show(common.DETECTOR, detector), GAP)


def _phases(pages: Pages, simulation: Simulation, tables: Tables, with_ends: bool) -> None:
    if not with_ends:
        pages.add(show(layouts.PHASE_TOTAL, tables["parameters"][0]))
    for at, phase in enumerate(tables["phases"]):
        if at == 0 and simulation.control is Control.SEMI_ACTUATED:
            blocks = [layouts.MAIN_STREET_HEADING] * (not with_ends) + [layouts.MAIN_STREET]
            blocks += [layouts.MAIN_STREET_GREENS] * with_ends
        else:
            blocks = [layouts.PHASE] + [layouts.PHASE_DETECTORS] * bool(phase["detectors"])
            blocks += [common.PHASE_ENDS] * with_ends
        pages.add(*(show(block, phase) for block in blocks), GAP)


def _single_vehicles(pages: Pages, tables: Tables) -> None:
    events = [(row["vehicle"], layouts.ELIMINATED, row) for row in tables["eliminated_vehicles"]]
    events += [(row["vehicle"], layouts.DIVERTED, row) for row in tables["diverted_vehicles"]]
    if events:
        pages.new_page()
    for _, block, row in sorted(events, key=lambda event: event[0]):
        pages.add(show(block, row))
    if tables["logged_trips"]:
        pages.new_page()
        pages.add(show(layouts.LOG_COLUMNS))
    for row in sorted(tables["logged_trips"], key=lambda row: row["exit_s"]):
        pages.add(show(layouts.LOG, row))


def _statistics(pages: Pages, simulation: Simulation, tables: Tables) -> None:
    speed, given = {"slow_speed_mph": simulation.slow_speed_mph}, tables["parameters"][0]
    *approaches, whole = tables["approaches"]
    for approach in approaches:
        for row in _of(tables["movements"], approach) if given["prints_movements"] else ():
            if row["vehicles"]:
                pages.new_page()
                pages.add(show(layouts.OF_MOVEMENT, row, turn=_TURN_CODES[row["turn"]]))
                pages.add(show(layouts.MOVEMENT_STATISTICS, row | speed))
                pages.add(show(layouts.MOVEMENT_SHARE, row))
        if given["prints_approaches"]:
            pages.new_page()
            pages.add(
                show(layouts.OF_APPROACH, approach), show(layouts.STATISTICS, approach | speed)
            )
            pages.add(show(layouts.TURNS, approach))
            pages.add(*(show(layouts.QUEUE, row) for row in _of(tables["queues"], approach)), [""])
            _entries(pages, approach)
    pages.new_page()
    pages.add(show(layouts.OF_ALL), show(layouts.STATISTICS, whole | speed))
    _entries(pages, whole)


def _of(rows: list[Row], approach: Row) -> list[Row]:
    return [row for row in rows if row["approach"] == approach["approach"]]


def _entries(pages: Pages, row: Row) -> None:
    if row["eliminated"]:
        pages.add(show(layouts.LOST, row))
    pages.add(show(layouts.ENTRY_SPEED, row))
