"""One run of a study: its settings, its arithmetic and its rows."""
