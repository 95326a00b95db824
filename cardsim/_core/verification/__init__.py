"""Whether a deck gives an archived printout."""
