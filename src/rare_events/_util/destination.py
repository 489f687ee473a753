"""All that the code which writes figures and tables must know of a workflow's job."""

from pathlib import Path
from typing import Protocol


class Destination(Protocol):
    @property
    def scale(self) -> str: ...

    @property
    def changes(self) -> str: ...

    def output(self, kind: str) -> Path: ...
