"""The layout of 1977: its words, at the columns of version 6."""
