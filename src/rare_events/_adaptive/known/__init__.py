"""Paying for a solve once: known solves, and what a result keeps of its own.

Earlier solves teach the surrogate of `estimate`, for which a constant is
one more input, and fresh solves correct what it predicts. docs/reuse.md describes it.
"""
