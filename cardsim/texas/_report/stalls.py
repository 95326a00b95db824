"""Where traffic stood with nothing to hold it, as a table and in words."""

from collections.abc import Sequence

from cardsim._core.findings import counted
from cardsim._core.result import Row
from cardsim.texas._results import Stall


def stall_table(stalls: Sequence[Stall]) -> list[Row]:
    """The earliest is first."""
    return [
        stall._asdict()
        | {name: getattr(stall, name) or None for name in ("approach", "lane", "path")}
        for stall in sorted(stalls)
    ]


def stalls_in_words(stalls: Sequence[Stall]) -> str:
    """The earliest is named, for it is likely to have caused the others."""
    first, *others = sorted(stalls)
    road = (
        f"lane {first.lane} of approach {first.approach}"
        if first.approach
        else f"path {first.path}"
    )
    return (
        f"traffic stood with nothing to hold it from {first.since_s:,.0f} s on, "
        f"{first.position_ft:,.0f} ft along {road}"
        + (f", and at {counted(len(others), 'other place')}" if others else "")
    )
