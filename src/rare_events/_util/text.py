"""From the bytes that a person's editor or spreadsheet saved to their text."""

from bs4 import UnicodeDammit


def decoded(content: bytes) -> str:
    """By its byte-order mark, or else in the first of these encodings that fits."""
    encodings = ["utf-8", "cp1252", "latin-1"]
    return str(UnicodeDammit(content or b"\n", user_encodings=encodings).unicode_markup)
