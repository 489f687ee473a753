"""What a user may have meant by a name that does not exist."""

import difflib
from collections.abc import Collection, Iterable


def nearest_name(name: str, names: Iterable[str]) -> str | None:
    """The one of `names` for which `name` may be a slip of the pen."""
    folded = {other.casefold(): other for other in names}
    matches = difflib.get_close_matches(name[:100].casefold(), folded, n=1, cutoff=0.7)
    return folded[matches[0]] if matches else None


def suggestion(unknown: str, known: Collection[str]) -> str:
    if meant := nearest_name(unknown, known):
        return f"did you mean {meant}?"
    return f"choose from {', '.join(known) or 'nothing'}"
