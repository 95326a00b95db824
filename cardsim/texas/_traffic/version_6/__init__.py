"""Version 6's DVPRO, draw for draw. Start reading at `vehicles.py`."""
