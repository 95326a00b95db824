"""From a scan to a printout that a program's own reader can name.

In order: ``documents`` gets the text, by ``pdf_text`` or ``page_images``. ``recognition`` finds
its layouts. ``salvage`` picks each line's template, and ``fitting`` puts its words in the slots.
``tidying`` mends what only the neighbours show. ``retyping`` sets the lines in their columns again.
Only then may a deck come in: ``alignment`` finds each line in that deck's own printout.
"""
