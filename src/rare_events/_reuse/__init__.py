"""Paying for a solve once: known solves, curves, designs and the modes of a system.

They are one mechanism. Earlier solves teach the surrogate of `estimate`, for which a constant is
one more input, and fresh solves correct what it predicts. docs/reuse.md describes it.
"""
