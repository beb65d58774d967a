"""Tables as people save them, read into exact numbers and times.

splitting cuts lines into cells, layout finds the header, columns picks x and y, numbers and times
read the cells, table puts these together, and points reads `--at` to match.
"""
