"""The layout of version 6, from the listings of its rebuilt program."""
