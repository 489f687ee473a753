"""The page of verdicts: the counts, the failures at a glance, and then every claim."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from rare_events.studies._claims.verdicts import (
    NOT_COUNTED,
    NOT_REPRODUCED,
    REPRODUCED,
    VERDICTS,
    by_claim,
    overall,
)
from rare_events.studies._pages import check_text
from rare_events.studies.tables import Markdown, bold, escape, lines, link, markdown

# figures/gallery/ and figures/<scale>/ are equally deep.
DOCS = "../../docs"
_HEADINGS = (
    *("Place", "Claim", "Measured as", "Printed", "Ours", "Accepted", "Settings that agree"),
    *("Verdict", "Why"),
)
_READING = f"""## How to read the verdicts

A claim is one assertion of a paper. It is *reproduced* if our 95% interval, shown in brackets, lies
inside the accepted range, and *not reproduced* if it lies outside. Otherwise it is *inconclusive*.
A table is one claim: it fails with any of its cells, and holds only with all of them. Where a paper
gives words and no number, the accepted range is our reading of them.
[The rules in full]({DOCS}/claims.md).

- **Settings.** A comparison over many settings shows their geometric mean, or the plain mean of a
  share or a difference. A setting *agrees* if its own value lies in the accepted range, and
  *clearly* does *not* if its whole interval lies outside.
- **One clear exception fails a claim** that one thing is smaller than another. Its row then says
  "holds on average" if the pooled value agrees. A claim of a typical size ("about", "similar", a
  share of all runs) allows exceptions, and its row says "asserted only on average".
- **A range is too wide to confirm** a printed number if one end is more than twice the other. A
  value outside such a range still fails.
- **A run is unconverged** if it ended without meeting its method's stopping rule. It stays in every
  statistic, but a mean or an error over mostly unconverged runs is inconclusive.
- **The intervals** come from resampling our runs. That adds noise, which raises an absolute value
  or a maximum, so the interval of such a quantity need not contain the measured value.

The terms are these.

- SIS is sequential importance sampling and SuS subset simulation; MLSIS and MLSuS are their
  multilevel forms. The EnKF is the ensemble Kalman filter, CBREE consensus-based rare event
  estimation, and FORM the first-order reliability method.
- A kernel moves the samples: by adaptive conditional sampling (aCS), or by proposals from a fitted
  von Mises–Fisher–Nakagami density (vMFN). The EnKF's family is that of its final fit, Gaussian
  or vMFN.
- N is the number of samples in each step, which Article III and the lectures call J. δ is the
  target coefficient of variation of the weights, c the share of the samples that start a Markov
  chain, p₀ the conditional probability of a subset, α the width of the EnKF's localisation, and ρ
  the quantile of cross-entropy.
- P is the failure probability, h the mesh size and λ the correlation length.
- RMSE is the relative root mean square error; the trimmed one leaves out the largest 1% of the
  estimates. An estimate is far out if it lies more than three interquartile ranges above the upper
  quartile.
- Work is the squared RMSE times the cost, so a ratio of works compares costs at a typical equal
  error. "At the worst tolerance" is stricter: we read the ratio of costs off the cost–error curves
  at five errors, and take the largest. It exceeds 1 whenever the curves cross.
"""


@dataclass(frozen=True)
class ClaimsPage:
    """`outputs[source]` lists each figure and table with its `stem`, `label` and `file`."""

    checks: pd.DataFrame
    titles: dict[str, str]
    outputs: dict[str, list[dict[str, str]]]

    def counts(self) -> str:
        """The headline: the articles together, and the other sources apart."""
        claims = by_claim(self.checks)
        in_article = claims["source"].str.startswith("article")
        parts = {"the articles": claims[in_article], "the other sources": claims[~in_article]}
        return "\n".join(self._count(name, part) for name, part in parts.items() if len(part))

    def body(self) -> str:
        counted = self.checks[self.checks["verdict"] != NOT_COUNTED]
        sections = [self.counts(), self._failures(counted), _READING]
        for source, checks in counted.groupby("source", sort=False):
            rows = [row for claim in _claims(checks) for row in self._rows(claim)]
            sections.append(f"## {escape(self.titles[source])}\n\n{_table(rows)}")
        return "\n".join([*sections, self._asides()])

    def _count(self, name: str, claims: pd.DataFrame) -> str:
        rows = [
            [self.titles[source], *_tally(group)]
            for source, group in claims.groupby("source", sort=False)
        ]
        total, yes, no, undecided = tally = _tally(claims)
        if len(rows) > 1:
            rows.append([bold("Together"), *(bold(str(count)) for count in tally)])
        headings = ["Source", "Claims", *(f"{check_text.MARKS[v]} {v}" for v in VERDICTS)]
        return (
            f"**Of {total} claims in {name}, {yes} are reproduced, {no} are not and {undecided} "
            f"are inconclusive.**\n\n{markdown(pd.DataFrame(rows, columns=headings))}"
        )

    def _failures(self, counted: pd.DataFrame) -> str:
        rows = []
        for claim in _claims(counted):
            failed = claim[claim["verdict"] == NOT_REPRODUCED]
            if len(failed):
                check = next(failed.itertuples())
                share = f"{len(failed)} of {len(claim)} checks not reproduced" * (len(claim) > 1)
                rows.append(
                    {"Place": lines(self.titles[check.source], self._place(check))}
                    | {"Claim": check.statement}
                    | _numbers(check)
                    | {"Why": lines(share, check_text.remark(check), *_finding(check))}
                )
        note = (
            "Where several checks of a claim fail, the first is shown. The next section explains "
            "the columns and the terms.\n\n"
        )
        return f"## Not reproduced, at a glance\n\n{note}{_table(rows)}" if rows else ""

    def _rows(self, claim: pd.DataFrame) -> Iterator[dict[str, str]]:
        """A claim in one row, or with its checks beneath it."""
        first, *others = checks = list(claim.itertuples())
        head = {"Place": self._place(first), "Claim": first.statement}
        if not others:
            yield head | _numbers(first) | {"Verdict": lines(_verdict(first), *_finding(first))}
            return
        passed = f"{(claim['verdict'] == REPRODUCED).sum()} of {len(claim)} checks reproduced"
        verdict = lines(check_text.verdict(overall(claim["verdict"])), *_finding(first))
        yield head | {"Measured as": f"{passed}:", "Verdict": verdict}
        for check in checks:
            yield _numbers(check) | {
                "Verdict": lines(
                    f"↳\N{NO-BREAK SPACE}{check_text.MARKS[check.verdict]}", *_notes(check)
                )
            }

    def _asides(self) -> str:
        asides = self.checks[self.checks["verdict"] == NOT_COUNTED]
        rows = [
            {"Place": lines(self.titles[check.source], self._place(check))}
            | _numbers(check)
            | {"Why": check.remark}
            for check in asides[~asides["place"].str.startswith("Table")].itertuples()
        ]
        note = "The tables have further such values beside their cells.\n\n"
        return f"## Measured, but not counted\n\n{note}{_table(rows)}" if rows else ""

    def _place(self, check: Any) -> Markdown:
        """The place in the paper, with links to our figures and tables that show the claim."""
        items = self.outputs[check.source]
        files = {item["label"]: item["file"] for item in items}
        parts = re.split(r", (?=Figure|Table)", check.place)
        shown = [check.shown_in]
        if pd.notna(check.printed) or pd.notna(check.printed_as):
            shown.append("table")
        more = [item["label"] for item in items if item["stem"] in shown]
        labels = dict.fromkeys([*parts, *more])
        return lines(*(link(text, files[text]) if text in files else text for text in labels))


def _claims(checks: pd.DataFrame) -> Iterator[pd.DataFrame]:
    return (group for _, group in checks.groupby(["source", "claim"], sort=False))


def _tally(claims: pd.DataFrame) -> list[int]:
    return [len(claims), *(int((claims["verdict"] == name).sum()) for name in VERDICTS)]


def _numbers(check: Any) -> dict[str, str]:
    return {
        "Measured as": check_text.quantity(check),
        "Printed": check_text.printed(check),
        "Ours": lines(*check_text.ours_with_interval(check)),
        "Accepted": check_text.accepted(check),
        "Settings that agree": lines(*check_text.agreement(check)),
    }


def _verdict(check: Any) -> Markdown:
    return lines(check_text.verdict(check.verdict), *_notes(check))


def _notes(check: Any) -> list[str]:
    return [check_text.remark(check), check_text.unconverged(check)]


def _finding(check: Any) -> list[str]:
    """The claim's explanation in a few words, and the link to the long one."""
    texts = [check.note] if pd.notna(check.note) else []
    if pd.notna(check.finding):
        texts.append(link("Finding", f"{DOCS}/findings.md#{check.finding}"))
    return texts


def _table(rows: list[dict[str, str]]) -> str:
    """Without the columns that are empty throughout."""
    headings = [heading for heading in _HEADINGS if any(row.get(heading) for row in rows)]
    return markdown(pd.DataFrame(rows, columns=headings, dtype=object))
