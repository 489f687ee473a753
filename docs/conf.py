"""The site. Its source is the repository's root, so that the pages' relative links keep working."""

import importlib
import inspect
import re
from pathlib import Path

from sphinx.util import logging

project = "rare-events"
root_doc = "docs/index"
include_patterns = ["docs/**", "figures/gallery/**", "config/**.md", "CHANGELOG.md"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
napoleon_use_ivar = True
smartquotes_action = "D"  # dashes alone: quotation marks stay as they are typed
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = project
html_static_path = ["site"]
html_css_files = ["style.css"]
html_copy_source = html_show_copyright = False
# Without a web server, a browser may not fetch the pages that these summaries come from.
html_show_search_summary = False

# The sidebar. It stands here so that the pages stay plain Markdown.
CONTENTS = {
    "The reproduction": "findings ../figures/gallery/README ../figures/gallery/claims claims "
    "choices models flow-cell reviewing workflow ../config/README "
    "../config/claims/README",
    "Tutorials": "tutorials/first-probability tutorials/random-field tutorials/external-solver "
    "tutorials/further-questions tutorials/own-estimator",
    "Your own model": "own-model inputs solvers journal reuse results",
    "Methods": "methods/index estimate design methods/monte-carlo methods/importance-sampling "
    "methods/form methods/line-sampling methods/subset-simulation methods/sis methods/mlsis "
    "methods/enkf methods/cross-entropy methods/cbree openturns",
    "Reference": "reference command-line problem-file formats columns speed glossary",
    "Contributing": "contributing ../CHANGELOG",
}
PUBLIC_MODULES = [
    "rare_events",
    "rare_events.models",
    "rare_events.densities",
    "rare_events.bounds",
]


def sidebar():
    return "".join(
        f"\n```{{toctree}}\n:hidden:\n:caption: {part}\n\n" + "\n".join(pages.split()) + "\n```\n"
        for part, pages in CONTENTS.items()
    )


def public_names():
    """Every public name with its docstring, under a heading for each module."""
    text = ""
    for module in map(importlib.import_module, PUBLIC_MODULES):
        text += f"\n## `{module.__name__}`\n\n```{{eval-rst}}\n"
        for name in sorted(module.__all__):
            if inspect.isclass(member := getattr(module, name)):
                text += f".. autoclass:: {module.__name__}.{name}\n   :members:\n\n"
            elif not inspect.ismodule(member):
                text += f".. autofunction:: {module.__name__}.{name}\n\n"
        text += "```\n"
    return text


def complete_page(app, page, source):
    if page == root_doc:
        source[0] += sidebar()
    elif page == "docs/reference":
        source[0] += public_names()
    elif page.startswith("figures/"):
        app.env.metadata[page]["orphan"] = True  # the gallery links to its tables
        # Sphinx does not see anchors that are written in HTML.
        source[0] = re.sub(r'(#+ )<a id="([^"]+)"></a>', r"(\2)=\n\1", source[0])


def require_docstring(app, kind, name, member, options, lines):
    if kind in ("class", "exception", "function") and not "".join(lines).strip():
        logging.getLogger(__name__).warning("%s has no docstring", name)


def write_front_page(app, error):
    target = f"{root_doc}.html"
    page = f'<!doctype html><meta http-equiv="refresh" content="0; url={target}">'
    Path(app.outdir, "index.html").write_text(f'{page}<a href="{target}">{project}</a>\n')


def setup(app):
    app.connect("source-read", complete_page)
    app.connect("autodoc-process-docstring", require_docstring)
    app.connect("build-finished", write_front_page)
