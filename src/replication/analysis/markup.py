"""Pieces of the Markdown in tables and pages."""

from rare_events.studies.tables import Markdown, escape


def link(text: str, target: str) -> Markdown:
    return Markdown(f"[{escape(text)}]({target})")


def lines(*texts: str) -> Markdown:
    """The texts that are not empty, one below the other in a cell."""
    return Markdown("<br>".join(escape(text) for text in texts if text))


def unbroken(text: str) -> str:
    """Keep a number on one line."""
    return text.replace(" ", "\N{NO-BREAK SPACE}")
