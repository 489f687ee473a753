"""Tables as CSV, for programs, and as pages, for people."""

import html
import re
from typing import Any

import pandas as pd
from markdown_it import MarkdownIt

from rare_events._csv_file import write_csv
from rare_events.studies.job import Job
from rare_events.studies.notation import number

_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><style>
body { font: 15px/1.45 sans-serif; max-width: 82em; margin: 2em auto; padding: 0 1em }
p, li { max-width: 56em } a { color: #005a8f } h2, h3 { margin-top: 2em }
img { max-width: 100%; max-height: 60em }
table { display: block; overflow-x: auto; border-collapse: collapse; font-size: 14px }
th, td { border-bottom: 1px solid #ccc; padding: 0.35em 0.7em; vertical-align: top }
th { border-top: 2px solid; border-bottom: 1px solid; text-align: left }
td.failed { background: #fde6d8 }
</style>
"""
FAILED = "✗"


class Markdown(str):
    """Text that is already formatted, and so is not escaped again."""


def save_table(job: Job, table: pd.DataFrame, body: str | None = None) -> None:
    """Write `table` as CSV, and a page with the caption and `body`, which defaults to the table."""
    write_csv(job, table)
    heading = f"# {escape(job.settings['label'])}\n\n{escape(job.settings['caption'])}\n\n"
    write_page(job, heading + scale_remark(job) + (markdown(table) if body is None else body))


def write_page(job: Job, text: str) -> None:
    """Write Markdown, and the same as HTML."""
    job.output("md").write_text(text, encoding="utf-8")
    job.output("html").write_text(as_html(text), encoding="utf-8")


def as_html(text: str) -> str:
    """A whole page. Its links to other generated pages lead to their HTML form."""
    body = MarkdownIt("commonmark").enable("table").render(text)
    body = re.sub(r'(href="\w[\w/]*)\.md\b', r"\1.html", body)
    body = re.sub(rf"<td>(?=(<strong>)?{FAILED}|↳.{FAILED})", '<td class="failed">', body)
    title = re.sub(r"\\(.)", r"\1", text.partition("\n")[0].removeprefix("# "))
    return f"{_HEAD}<title>{html.escape(title)}</title>\n{body}"


def scale_remark(job: Job) -> str:
    remark = f"{bold(job.changes)}\n\n" if job.changes else ""
    if job.scale in ("paper", "published"):
        return remark
    return f"**Scale `{job.scale}`: fewer runs and settings than the paper.**\n\n{remark}"


def markdown(table: pd.DataFrame) -> str:
    rows = [table.columns, *table.itertuples(index=False)]
    text = ["| " + " | ".join(map(_cell, row)) + " |" for row in rows]
    text.insert(1, "|" + "---|" * table.shape[1])
    return "\n".join(text) + "\n"


def escape(text: str) -> Markdown:
    """Keep text as text on a Markdown page."""
    if isinstance(text, Markdown):
        return text
    return Markdown(
        re.sub(r"([\\`*_|<>\[\]$&~])", r"\\\1", re.sub(r"[ \t\r\n]+", " ", text.strip()))
    )


def bold(text: str) -> Markdown:
    return Markdown(f"**{escape(text)}**" if text else "")


def link(text: str, target: str) -> Markdown:
    return Markdown(f"[{escape(text)}]({target})")


def lines(*texts: str) -> Markdown:
    """The texts that are not empty, one below the other in a cell."""
    return Markdown("<br>".join(escape(text) for text in texts if text))


def unbroken(text: str) -> str:
    """Keep a number on one line."""
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return escape(value)
    if pd.isna(value):
        return ""
    return (
        number(value)
        if isinstance(value, float)
        else f"{value:,}"
        if type(value) is int
        else escape(str(value))
    )
