"""What the rules in workflow/rules/ say, for captions and pages, read without Snakemake."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

_RULE = re.compile(r"^rule (\w+):\n((?:(?: .*)?\n)*)", re.MULTILINE)
_SCRIPT = re.compile(r"^ +script:\s+[\"'](.+?)[\"']", re.MULTILINE)


class WrittenRule(NamedTuple):
    file: Path
    script: Path | None
    text: str

    def arguments(self, function: str) -> list[str]:
        """The names that the rule passes to a helper, as in `summaries("a", "b")`."""
        calls = re.findall(rf"\b{function}\((.*?)\)", self.text, re.DOTALL)
        return re.findall(r"[\"'](\w+)[\"']", " ".join(calls))


@cache
def written_rules(root: Path) -> dict[str, WrittenRule]:
    rules = {}
    for file in sorted((root / "workflow" / "rules").glob("*.smk")):
        code = re.sub(r"(?m)(^|\s)#.*", "", file.read_text("utf-8")) + "\n"
        for name, text in _RULE.findall(code):
            script = _SCRIPT.search(text)
            rules[name] = WrittenRule(file, script and (file.parent / script[1]).resolve(), text)
    return rules
