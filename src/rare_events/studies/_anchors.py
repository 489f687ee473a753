"""The name by which a link finds a heading."""

import re


def anchor(heading: str) -> str:
    """As GitHub and the manual's site derive it: "The vMFN bias" → "the-vmfn-bias"."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
