"""From Markdown to a PDF, through Typst. It needs no network and no font of the system."""

import json
import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import typst
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from rare_events.studies._anchors import anchor

_MARKDOWN = MarkdownIt("commonmark", {"typographer": True}).enable(["table", "smartquotes"])
_RELATION, _UNBROKEN = re.compile(" ([=≤×]) "), "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}"
_FUNCTIONS = {"em": "emph", "strong": "strong", "list_item": "list.item", "blockquote": "aside"}


def typeset(markdown: str, layout: Path, images: Mapping[str, str]) -> bytes:
    """`layout` defines `article`, and the text refers to each image by its key."""
    with TemporaryDirectory() as folder:
        for name, file in {"layout.typ": str(layout), **images}.items():
            shutil.copyfile(file, Path(folder, name))
        main = Path(folder, "main.typ")
        main.write_text(f'#import "layout.typ": *\n#show: article\n{as_typst(markdown)}', "utf-8")
        pdf, warnings = typst.compile_with_warnings(str(main), ignore_system_fonts=True)
    if warnings:
        raise ValueError("; ".join(map(str, warnings)))
    assert isinstance(pdf, bytes)
    return pdf


def as_typst(markdown: str) -> str:
    """Text becomes string literals, so none of it is markup. A block fenced as `typst` is."""
    return _convert(SyntaxTreeNode(_MARKDOWN.parse(markdown)))


def _convert(node: SyntaxTreeNode) -> str:
    inner = "".join(map(_convert, node.children))
    match node.type:
        case "root" | "inline" | "thead" | "tbody" | "tr":
            return inner
        case "text":
            return f"#{_string(_RELATION.sub(_UNBROKEN, node.content))}"
        case "softbreak":
            return " "
        case "paragraph":
            return inner if node.hidden else f"{inner}\n\n"
        case "bullet_list":
            return f"{inner}\n\n"
        case "heading":
            title = "".join(word.content for word in node.children[0].children)
            return f"#heading(level: {int(node.tag[1]) - 1})[{inner}] <{anchor(title)}>\n\n"
        case "link":  # a file of the repository is out of a PDF's reach
            target = str(node.attrs["href"])
            if target.startswith("#"):
                return f"#link(<{target[1:]}>)[{inner}]"
            return f"#link({_string(target)})[{inner}]" if target.startswith("https:") else inner
        case "code_inline":
            return f"#raw({_string(node.content)})"
        case "fence" if node.info == "typst":
            return node.content
        case "fence":
            return f"#raw(block: true, {_string(node.content.rstrip())})\n\n"
        case "th" | "td":
            return f"[{inner}], "
        case "table":
            return f"#ruled-table({len(node.children[0].children[0].children)}, {inner})\n\n"
        case kind if kind in _FUNCTIONS:
            return f"#{_FUNCTIONS[kind]}[{inner}]"
    raise ValueError(f"the article cannot typeset Markdown's {node.type}")


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
