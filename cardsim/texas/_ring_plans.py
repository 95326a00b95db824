"""The part of a study that sets a NEMA or a Texas diamond controller."""

from dataclasses import dataclass

MOST_RINGS = MOST_GROUPS = 4
# The left intersection's ring, and then the right one's.
TEXAS_PHASES = (1, 2, 3, 5, 6, 7)
# The same six, as Dallas numbers them.
DALLAS_PHASES = (2, 4, 1, 5, 6, 8)
# In the order of their cards.
DIAMOND_DETECTORS = ("D1", "D2", "D2A", "D3", "D13", "D5", "D56", "D6", "D7", "D7A")


@dataclass(frozen=True, kw_only=True)
class Overlap:
    """``green`` and ``amber`` are what each inbound lane is shown, as in a cam."""

    phases: tuple[int, ...]
    green: tuple[str, ...]
    amber: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class NemaPhase:
    """``detectors`` both call and extend it. A dual-entry phase or a switch time of 0 is none."""

    number: int
    minimum_green_s: float
    passage_s: float
    maximum_1_s: float
    maximum_2_s: float
    maximum_2_from_min: float
    amber_s: float
    all_red_s: float
    red_revert_s: float
    walk_s: float
    pedestrian_clearance_s: float
    dual_entry_phase: int
    keeps_calls: bool
    maximum_recall: bool
    minimum_recall: bool
    pedestrian_recall: bool
    pedestrian_recycle: bool
    conditional_service: bool
    volume_density: bool
    added_initial_s: float
    longest_initial_s: float
    time_to_reduce_s: float
    time_before_reduction_s: float
    least_gap_s: float
    pedestrian_distribution: str
    pedestrians_per_h: int
    pedestrian_parameter: float
    detectors: tuple[int, ...]
    call_only_detectors: tuple[int, ...]
    extend_only_detectors: tuple[int, ...]

    @property
    def is_for_pedestrians(self) -> bool:
        return not self.minimum_green_s

    @property
    def has_walk(self) -> bool:
        return self.walk_s + self.pedestrian_clearance_s > 0


@dataclass(frozen=True, kw_only=True)
class NemaPlan:
    """``rings`` has, for each ring and each group between barriers, the phases in order."""

    phases: tuple[NemaPhase, ...]
    rings: tuple[tuple[tuple[int, ...], ...], ...]
    overlaps: tuple[Overlap, ...]
    simultaneous_gap_out: bool


@dataclass(frozen=True, kw_only=True)
class DiamondPhase:
    number: int
    initial_s: float
    extension_s: float
    amber_s: float
    all_red_s: float
    maximum_s: float


@dataclass(frozen=True, kw_only=True)
class DiamondPlan:
    """``phases`` are in the order of ``TEXAS_PHASES``, whatever their own numbers.

    Timers and options go by the Texas numbers, and are those of its own figure.
    """

    figure: int
    phases: tuple[DiamondPhase, ...]
    overlaps: tuple[Overlap, ...]
    clearance_3_5_s: float
    advance_1_7_s: float
    advance_2_6_s: float
    transfer_2_s: float
    transfer_7_s: float
    d3_extends_3_7: bool
    d13_extends_3_7: bool
    d5_extends_2_5: bool
    d56_extends_2_5: bool
    # Of figure 3.
    reverses_2: bool = False
    reverses_7: bool = False
    # Of figures 6 and 7. A leaves 1-6 to its detectors, B does so for 2-7, and C skips a phase.
    least_1_6_s: float = 0.0
    longest_1_6_s: float = 0.0
    advance_2_7_s: float = 0.0
    option_a: bool = False
    option_b: bool = False
    option_c: bool = False
