"""The text of a problem file without the values of `env`, which may be licence keys."""

from collections.abc import Iterator

import yaml

from rare_events._util.yaml_file._loader import Loader
from rare_events.problem_file._values import word

_MASK = "(masked)"


def masked(text: str) -> str:
    """A value that comes from an alias is masked where its anchor stands."""
    values = _env_values(yaml.compose(text, Loader), is_in_env=False)
    spans = {(node.start_mark.index, node.end_mark.index) for node in values}
    for start, end in sorted(spans, reverse=True):
        line_end = "\n" if text[start:end].endswith("\n") else ""  # a block takes it in
        text = text[:start] + _MASK + line_end + text[end:]
    return text


def _env_values(node: yaml.Node | None, is_in_env: bool) -> Iterator[yaml.ScalarNode]:
    if isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            yield from _env_values(value, is_in_env or word(key.value) == "env")
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _env_values(item, is_in_env)
    elif isinstance(node, yaml.ScalarNode) and is_in_env:
        yield node
