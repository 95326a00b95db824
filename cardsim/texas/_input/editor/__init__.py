"""The files of version 6's editor, NAME_gdvdata and NAME_simdata, and the decks made of them."""
