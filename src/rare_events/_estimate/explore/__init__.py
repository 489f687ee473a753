"""The first solves, and what they show."""
