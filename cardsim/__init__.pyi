from ._api import read, run
from ._archive.comparison import compare
from ._archive.conversion import Conversion, convert
from ._archive.migration import Migration, migrate
from ._archive.verification import verify
from ._batch.api import batch
from ._batch.result import BatchResult
from ._capacity.api import capacity
from ._capacity.estimate import Capacity
from ._core.deck import Deck
from ._core.findings import CardsimError, DeckError, Finding, InputError, Severity, SimulationError
from ._core.printout.compare import Comparison
from ._core.result import Result
from ._core.verification.verdict import Verification
from ._pictures.api import Report, report
from ._version import __version__

__all__ = [
    "BatchResult",
    "Capacity",
    "CardsimError",
    "Comparison",
    "Conversion",
    "Deck",
    "DeckError",
    "Finding",
    "InputError",
    "Migration",
    "Report",
    "Result",
    "Severity",
    "SimulationError",
    "Verification",
    "__version__",
    "batch",
    "capacity",
    "compare",
    "convert",
    "migrate",
    "read",
    "report",
    "run",
    "verify",
]
