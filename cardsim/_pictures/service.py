"""Levels of service, as a page shows them."""

from collections.abc import Sequence

from cardsim._core import service
from cardsim._core.frames import columns_of
from cardsim._core.result import Row
from cardsim._pictures.contents import Panel

_NOT_SHOWN = ("over_capacity", "deck", "title", "los")
_HEADINGS = {
    "total_delay_s": "Total delay, s",
    "queue_95_veh": "95th-percentile queue, vehicles",
    "followers_per_mi": "Followers a mile",
    "percent_time_following": "Time following, %",
    "speed_mph": "Speed, mph",
}
_OTHER_HEADINGS = {
    "flow_vph": "Flow, veh/h",
    "volume_vph": "Volume, veh/h",
    "stopped_delay_s": "Stopped delay, s",
    "total_time_veh_h": "Vehicle-hours",
    "total_time_pass_h": "Passenger-hours",
}
_IN_TIME = "slice"


def panels_of(rows: Sequence[Row]) -> list[Panel]:
    """Time slices are set side by side. What is the same in every row is left out."""
    if not rows:
        return []
    names = [n for n in columns_of(rows) if n not in _NOT_SHOWN]
    is_timed = _IN_TIME in names
    shown = [n for n in names if n in _HEADINGS or len({str(row.get(n)) for row in rows}) > 1]
    shown = [n for n in shown if not (is_timed and n in (_IN_TIME, "density_pcpmpl"))]
    heading = "Level of service" + ", slice by slice" * is_timed
    lines: dict[str, Row] = {}
    for row in rows:
        cells = {heading_of(n): row.get(n) if n in _HEADINGS else _text(row.get(n)) for n in shown}
        line = lines.setdefault(str(cells), cells | {heading: ""})
        line[heading] = f"{line[heading]} {row['los'] or '-'}".lstrip()
    scales = ", ".join(dict.fromkeys(r["scale"] for r in rows if r["scale"] != service.NO_SCALE))
    note = f"{service.BASIS} Scales: {scales or 'none'}."
    if not all(row["los"] for row in rows):
        note += " A dash is where the manual defines no level, or nothing was measured."
    return [Panel("Levels of service", list(lines.values()), note)]


def heading_of(name: str) -> str:
    plain = (_HEADINGS | _OTHER_HEADINGS).get(name)
    return plain or name.removeprefix("set_").replace("_", " ").capitalize()


def _text(value: object) -> str | None:
    return None if value is None else str(value)
