"""The parts of a TOML study: its keys, and the way from cards to values and back."""
