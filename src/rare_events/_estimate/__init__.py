"""The parts of `estimate`: the descent, the search for modes, and the adaptive proposal."""
