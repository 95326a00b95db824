"""DISFIT, the TEXAS Model's headway distribution fitter: its cards."""

from lazy_loader import attach_stub

# The public names are in __init__.pyi. Each is imported when it is first used.
__getattr__, __dir__, __all__ = attach_stub(__name__, __file__)
