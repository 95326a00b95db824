"""Measurements that take too long, or vary too much, to be tests."""

import warnings

# Their decks are built from values that do not fit their fields.
warnings.filterwarnings("ignore", ".* cannot hold .* is used")
