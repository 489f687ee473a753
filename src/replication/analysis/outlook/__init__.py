"""The analysis of the studies that answer open questions of the thesis."""
