"""One module per format, named after it. `formats/read.py` lists them.

Edge lists, CSV, adjacency lists, matrices and SIF all start in `delimited`, because they can be told apart only
once their lines are split into cells. `formats/table/` does the rest for them.
"""
