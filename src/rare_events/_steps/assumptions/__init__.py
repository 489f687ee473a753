"""Checks of what a method assumes about G, and the warnings that follow from them."""
