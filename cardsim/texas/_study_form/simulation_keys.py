"""The keys that stand for the simulation deck."""

from cardsim._core.cards import declared_fields
from cardsim._core.study.schema import Items, Key, Table
from cardsim._core.study.sections import key_of
from cardsim.texas._input import controller_cards as controller
from cardsim.texas._input import simulation_cards as cards
from cardsim.texas._input.base_cards import MOST_LANES_PER_APPROACH, counters_of
from cardsim.texas._ring_plans import MOST_GROUPS, MOST_RINGS
from cardsim.texas._study import (
    MOST_CAMS,
    MOST_DETECTORS,
    MOST_INBOUND_LANES,
    MOST_NEMA_PHASES,
    MOST_PHASES,
)
from cardsim.texas._study_form.geometry_keys import DISTRIBUTIONS
from cardsim.texas._study_form.parts import Part

# Each list of a NEMA phase, with the field that counts it.
NEMA_LISTS = counters_of(controller.NemaPhaseCard)
LENGTH_CLASS_FIELDS = tuple(declared_fields(controller.LengthClassCard))

PARAMETERS = Part(
    cards.ParameterCard,
    ("messages",),
    meanings={
        "print_movements": "print statistics by movement",
        "print_approaches": "print statistics by approach",
        "punch": "punch the statistics on cards",
    },
    words={"control": {word: code for code, word in cards.ALL_CONTROLS.items()}},
    required=("measured_min", "control"),
)
PHASE = Part(
    cards.PhaseCard,
    ("detector_count", "next_phase_count"),
    meanings={
        "skip": "it may be skipped",
        "recall": "it is always called",
        "minor_movement": "it never rests in green",
        "dual_left": "it serves two lefts, and the next two phases serve one each",
    },
    names={"connection": "called_by"},
    words={"connection": {"any detector": "OR", "all detectors": "AND"}},
    required=("number",),
)
DETECTOR = Part(
    cards.DetectorCard,
    ("lane_count", "length_classes"),
    words={"kind": {code.lower(): code for code in cards.ALL_KINDS}},
    required=("number", "kind", "begin_ft", "end_ft", "approach", "lanes"),
)

DIAMOND_PHASE = Part(controller.DiamondPhaseCard, required=("number",))
TIMERS, OPTIONS = Part(controller.DiamondTimersCard), Part(controller.DiamondOptionsCard)
NEMA_PHASE = Part(
    controller.NemaPhaseCard,
    NEMA_LISTS.values(),
    words={"pedestrian_distribution": DISTRIBUTIONS},
    required=("number",),
)
MESSAGE = Part(
    controller.MessageCard,
    words={
        "kind": {word: code for code, word in controller.MESSAGE_KINDS.items()},
        "order": {word: code for code, word in controller.MESSAGES.items()},
        "reaction_distribution": DISTRIBUTIONS,
    },
    required=("kind", "order"),
)

_SHOWN = Table(
    {
        "approach": Key(int, "inbound approach", required=True),
        "lanes": Items(Key(int, "lane"), "its lanes; by default all", 0, MOST_LANES_PER_APPROACH),
        "signal": Key(
            str,
            "what they show",
            required=True,
            words={word: code for code, word in cards.ALL_INDICATIONS.items() if code},
        ),
    }
)
_INDICATIONS = Items(_SHOWN, "a lane left out stays as it was", 0, MOST_INBOUND_LANES)
_INTERVAL = Table(
    {
        "length_s": key_of(cards.CamCard.seconds),
        "indications": _INDICATIONS,
    }
)
_PHASE = Table(
    {
        **PHASE.keys,
        "detectors": Items(
            Key(int, "detector"), "its detectors; a minus means NOT", 0, MOST_DETECTORS
        ),
        "intervals": Items(
            _INTERVAL,
            "if actuated: the green, an amber for each next phase, and then any all-red",
            1,
            MOST_CAMS,
        ),
    }
)
_PHASE_NUMBERS = Items(Key(int, "phase"), "its phases", 0, MOST_NEMA_PHASES)
_OVERLAP = Table(
    {
        "letter": Key(str, "letter, from A", required=True),
        "phases": _PHASE_NUMBERS,
        "intervals": Items(Table({"indications": _INDICATIONS}), "its green and its yellow", 2, 2),
    }
)
_DIAMOND = Table(
    {
        "phases": DIAMOND_PHASE.items("the timing of each phase", 1, MOST_PHASES),
        "timers": TIMERS.table("its timers"),
        "options": OPTIONS.table("its options"),
    },
    "version 6: a diamond interchange controller",
)
_NEMA = Table(
    {
        "rings": Items(
            Items(_PHASE_NUMBERS, "groups", 1, MOST_GROUPS),
            "for each ring, the phases of each group between barriers, in order of service",
            0,
            MOST_RINGS,
        ),
        "phases": NEMA_PHASE.items("the timing of each phase", 1, MOST_NEMA_PHASES),
    },
    "version 6: a NEMA controller",
)
_LENGTH_CLASS = Table(
    {
        "detector": Key(int, "detector", required=True),
        **{
            name: key_of(getattr(controller.LengthClassCard, name).fields[0])
            for name in LENGTH_CLASS_FIELDS
        },
    }
)
SIMULATION = Table(
    {
        "title": Key(str, "title"),
        "version": Key(str, 'only if it is not the geometry\'s: "V6.00", or "" for 1977'),
        **PARAMETERS.keys,
        "detectors": Items(
            Table({**DETECTOR.keys, "remark": Key(str, "remark")}),
            "loops of an actuated signal",
            0,
            MOST_DETECTORS,
        ),
        "length_classes": Items(_LENGTH_CLASS, "version 6: those of a detector that classifies"),
        "messages": MESSAGE.items("version 6: orders to vehicles", 0, cards.MOST_MESSAGES),
        "phases": Items(_PHASE, "a phase; the main street's comes first", 0, MOST_CAMS),
        "overlaps": Items(_OVERLAP, "version 6: an overlap", 0, MOST_NEMA_PHASES),
        "diamond": _DIAMOND,
        "nema": _NEMA,
    },
    "the control and the run; without it, only paths and traffic are worked out",
)
