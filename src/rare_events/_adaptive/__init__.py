"""`estimate`, `curve` and `design`. docs/design.md explains how they work."""
