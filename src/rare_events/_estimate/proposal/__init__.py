"""Importance densities, fitted to a surrogate or to samples of G itself."""
