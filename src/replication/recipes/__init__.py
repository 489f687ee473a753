"""Estimators and models that only studies use. Each file defines the function of its own name."""
