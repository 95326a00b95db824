"""What DISFIT is given."""

from typing import NamedTuple

LAST_CLASS_S = 50  # longer headways share one open class


class Study(NamedTuple):
    title: str
    headways_s: tuple[float, ...]
