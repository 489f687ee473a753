"""The papers' claims, their measurement and their verdicts."""
