"""Which figures of cardsim's TWOSIM report are judged. The allowances are the validation's."""

from cardsim._core.printout.figures import Figure, Labels
from cardsim._core.verification.evidence import EXACT, Evidence, Rule

_REPLICATIONS = 20
_SIMULATED = {
    "flow_vph": Rule(True, percent=5),
    "speed_mph": Rule(True, amount=2),
    "percent_time_following": Rule(True, amount=6),
    "percent_following": Rule(True, amount=6),
    "passes": Rule(True, amount=10, percent=30),
}
_ECHOES = ("settings", "passing_zones", "grades", "curves")
_ECHOED = {
    "directions": ("demand_vph",),
    "stations": ("position_ft",),
    "driveway": ("position_ft", "curb_radius_ft", "exit_percent", "flow_vph"),
}
# These pick a replication, and do not describe the study.
_SEEDS = ("seed", "replication")
_CAVEAT = (
    "No printout of the original TWOSIM exists. This one is in cardsim's own layout, so it shows "
    "which study cardsim ran, and nothing about the thesis's program."
)


def _rule(_place: Labels, figure: Figure) -> Rule | None:
    table, column = figure.table, figure.column
    if table in _ECHOES or column in _ECHOED.get(table, ()):
        return None if column in _SEEDS else EXACT
    return _SIMULATED.get(column) if table in ("directions", "stations") else None


EVIDENCE = Evidence(lambda _archived: _rule, _REPLICATIONS, caveat=lambda *_: _CAVEAT)
