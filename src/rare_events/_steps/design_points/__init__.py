"""The design point, and where lines cross the surface G = 0."""
