"""One module per format. `formats/read.py` lists them."""
