"""YAML's values as people mean them, within limits that keep any file quick to read."""

import re
from collections.abc import Callable, Hashable
from typing import Any

import yaml

MAX_DEPTH = 32
MAX_VALUES = 250_000  # with every alias written out

_TAG = "tag:yaml.org,2002:"
_INTEGER = re.compile(r"[-+]?[0-9]+(_[0-9]+)*$")
_FLOAT = re.compile(
    r"[-+]?([0-9]+(_[0-9]+)*\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$"
    r"|[-+]?\.(inf|Inf|INF)$|\.(nan|NaN|NAN)$"
)
_SafeLoader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def check_limits(text: str) -> None:
    """Measure the document as if its aliases were written out, before anything is built."""
    anchored: dict[str, tuple[int, int]] = {}  # the count of values in it, and its height
    open_nodes: list[tuple[str | None, int]] = []  # anchor, and the count when it opened
    heights = [0]
    values = 0
    for event in yaml.parse(text, Loader):
        line = event.start_mark.line + 1 if event.start_mark else 0
        if isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append((event.anchor, values))
            heights.append(0)
            values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            (anchor, start), height = open_nodes.pop(), heights.pop() + 1
            anchored[anchor or ""] = values - start, height
            heights[-1] = max(heights[-1], height)
        elif isinstance(event, yaml.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in open_nodes):
                raise ValueError(f"line {line}: the alias *{event.anchor} contains itself")
            size, height = anchored.get(event.anchor or "", (1, 0))
            heights[-1] = max(heights[-1], height)
            values += size
        elif isinstance(event, yaml.ScalarEvent):
            values += 1
        if len(open_nodes) + heights[-1] > MAX_DEPTH:
            raise ValueError(f"line {line}: nested deeper than the limit of {MAX_DEPTH} levels")
        if values > MAX_VALUES:
            raise ValueError(
                f"line {line}: more than the limit of {MAX_VALUES:,} values, aliases included"
            )


class Loader(_SafeLoader):
    """The safe loader without YAML 1.1's octals, base-60 numbers and dates."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [rule for rule in rules if rule[0].removeprefix(_TAG) in ("bool", "null", "merge")]
        for first, rules in _SafeLoader.yaml_implicit_resolvers.items()
    }

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._checked: set[yaml.Node] = set()

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        except (ValueError, LookupError, AttributeError):  # a value that does not fit its !!tag
            problem = f"cannot read this value as {node.tag.removeprefix(_TAG)}"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark) from None

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        # Only the keys written here count, and only once: merging then rewrites the node.
        if node not in self._checked:
            self._checked.add(node)
            self._check_keys([key for key, _ in node.value if key.tag != _TAG + "merge"])
        super().flatten_mapping(node)

    def _check_keys(self, nodes: list[yaml.Node]) -> None:
        seen = set()
        for node in nodes:
            if node.tag == _TAG + "bool" and node.value.lower() not in ("true", "false"):
                node.tag = _TAG + "str"
            if isinstance(key := self.construct_object(node), Hashable):
                if key in seen:
                    problem = f"the key {key!r} is given twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark)
                seen.add(key)


Loader.add_implicit_resolver(_TAG + "int", _INTEGER, list("-+0123456789"))
Loader.add_implicit_resolver(_TAG + "float", _FLOAT, list("-+.0123456789"))
Loader.add_constructor(_TAG + "int", lambda loader, node: int(loader.construct_scalar(node)))


class Verbatim(str):
    """The text of a value that YAML takes for a number, a truth value or nothing."""

    value: Any


class VerbatimLoader(Loader):
    """Leaves it to the caller whether `NO`, `007` or `1.10` is a value or a name."""


def _keeping_text(construct: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Verbatim]:
    def construct_verbatim(loader: VerbatimLoader, node: yaml.ScalarNode) -> Verbatim:
        text = Verbatim(loader.construct_scalar(node))
        text.value = construct(loader, node)
        return text

    return construct_verbatim


for _tag in (_TAG + kind for kind in ("bool", "int", "float", "null")):
    VerbatimLoader.add_constructor(_tag, _keeping_text(Loader.yaml_constructors[_tag]))
