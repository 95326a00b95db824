"""The signal as the rest of the engine sees it. Each controller has its own record in it."""

from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.actuated import Actuated
from cardsim.texas._engine.signals.detectors import Detectors
from cardsim.texas._engine.signals.diamond import Diamond
from cardsim.texas._engine.signals.heads import Heads
from cardsim.texas._engine.signals.nema import Nema
from cardsim.texas._engine.signals.pretimed import Pretimed
from cardsim.texas._engine.signals.rings import Rings
from cardsim.texas._study import MOST_INBOUND_LANES, Aspect, Control, Turn

# A signal group is one movement of one inbound lane.
_GROUPS = (MOST_INBOUND_LANES, len(Turn))


class Signal(Record):
    control: Control = field("", "the kind of controller")
    step_s: float = field("s", "length of a step")
    steps: int = field("", "taken so far")
    has_changed: bool = field("", "other cams were lit in the last step")
    aspects: Table[Table[Aspect]] = field("", "now shown, by inbound lane and turn", shape=_GROUPS)
    previous: Table[Table[Aspect]] = field("", "as shown in the last step", shape=_GROUPS)
    detectors: Detectors = field("", "what the controller senses")
    heads: Heads = field("", "what it shows")
    pretimed: Pretimed = field("", "for that control")
    actuated: Actuated = field("", "for a semi-actuated or a full-actuated control")
    rings: Rings = field("", "for a NEMA or a diamond controller")
    nema: Nema = field("", "for that control")
    diamond: Diamond = field("", "for that control")
