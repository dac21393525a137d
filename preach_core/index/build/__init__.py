"""One module per step of the paper's construction. `pipeline` runs them in order."""
