"""The seed of each run and of each draw in a script."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any


def stable_seed(root_seed: int, name: str, setting: Mapping[str, Any], run: int) -> int:
    """A seed that depends on nothing else: not on scale, job split, order or spelling (1, 1.0)."""
    values = {key: float(v) if type(v) is int else v for key, v in setting.items()}
    text = json.dumps([root_seed, name, values, run], sort_keys=True)
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:16])
