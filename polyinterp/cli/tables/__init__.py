"""Tables as people save them, read into exact numbers and times.

splitting, layout and header turn lines into a grid of text; columns picks x and y; marks, numbers
and times read the cells; table puts these together, and points reads `--at` to match.
"""
