"""Estimate tiny failure probabilities P(G(U) ≤ 0) of expensive models."""

import lazy_loader

from rare_events import _moved

_moved.forward_old_imports()

# The public names are listed in __init__.pyi and load on first use, so short jobs start fast.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
