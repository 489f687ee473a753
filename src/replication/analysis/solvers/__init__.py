"""Our fast solvers, held against scikit-fem."""
