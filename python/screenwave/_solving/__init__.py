"""`Solver` and `Solution`."""
