"""The rules that decide a check, and a claim from its checks. docs/claims.md states them."""

import json
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from rare_events.studies._claims.definitions import Check
from rare_events.studies._claims.measures import Evidence, Measurer
from rare_events.studies._claims.replicates import NotRun, Replicated
from rare_events.studies.job import Job
from rare_events.studies.notation import describe
from rare_events.studies.study import Setting

REPRODUCED, NOT_REPRODUCED, INCONCLUSIVE = VERDICTS = (
    "reproduced",
    "not reproduced",
    "inconclusive",
)
NOT_COUNTED = "not counted"
OF_THE_CLAIM = ("claim", "place", "statement", "shown_in", "finding", "note")
MEASURED = (
    *("quantity", "printed", "ours", "standard_error", "lower", "upper"),
    *("accepted_lower", "accepted_upper"),
)
COUNTS = ("settings", "settings_agreeing", "settings_contradicting")
COLUMNS = (
    *(*OF_THE_CLAIM, *MEASURED, "verdict", "remark", *COUNTS),
    *("runs", "unconverged", "exact", "percent", "printed_as", "where", "study", "selected"),
)
Range = tuple[float, float]
_RISK = 0.05
_WIDEST = 2.0  # the largest ratio of the ends of a range around a printed number
_SETTINGS_NAMED = 3


def accepted_range(claim: Check) -> Range:
    if "accept" not in claim or "aside" in claim:
        return math.nan, math.nan
    accept = claim["accept"]
    if "relative" in accept or "absolute" in accept:
        margin = accept.get("absolute", 0.0) + accept.get("relative", 0.0) * abs(claim["printed"])
        return claim["printed"] - margin, claim["printed"] + margin
    return accept.get("above", -math.inf), accept.get("below", math.inf)


def verdict(interval: Range, accepted: Range) -> str:
    if accepted[0] <= interval[0] and interval[1] <= accepted[1]:
        return REPRODUCED
    if interval[1] < accepted[0] or accepted[1] < interval[0]:
        return NOT_REPRODUCED
    return INCONCLUSIVE


def overall(verdicts: Iterable[str]) -> str:
    """A claim fails with any of its checks, and holds only with all of them."""
    found = set(verdicts)
    return next((v for v in (NOT_REPRODUCED, INCONCLUSIVE, REPRODUCED) if v in found), NOT_COUNTED)


def judge(name: str, claim: Check, measure: Measurer) -> dict[str, Any]:
    """The row of one check of the claim `name`; `claim` holds the keys that apply to it."""
    row = {key: claim.get(key) for key in COLUMNS if key != "ours"}
    row |= {"claim": name, "percent": claim.get("percent", False)}
    row["where"] = json.dumps(claim.get("where", {}))
    if isinstance(study := claim["ours"].get("study"), str):
        row |= {"study": study, "selected": json.dumps(claim["ours"].get("where", {}))}
    row["accepted_lower"], row["accepted_upper"] = accepted_range(claim)
    try:
        row |= _measure(claim, measure)
    except NotRun:
        row |= {"verdict": INCONCLUSIVE, "remark": "not run at this scale"}
    return row | ({"verdict": NOT_COUNTED, "remark": claim["aside"]} if "aside" in claim else {})


def _measure(check: Check, measure: Measurer) -> dict[str, Any]:
    (value, *replicates), parts, evidence = measure(check["ours"])
    accepted, interval = accepted_range(check), _interval(replicates, _RISK)
    with np.errstate(invalid="ignore"):
        error = np.std(np.subtract(replicates, value))
    row = {"ours": value, "lower": interval[0], "upper": interval[1], "exact": evidence.exact}
    row["standard_error"] = error if interval[0] < interval[1] else 0.0
    if evidence.runs and not evidence.exact:
        row["unconverged"], row["runs"] = np.sum(list(evidence.runs.values()), axis=0)
    against = _contradicting(parts, accepted)
    if len(parts.values) > 1 and "aside" not in check:
        agreeing = sum(verdict((x, x), accepted) == REPRODUCED for x in parts.values[:, 0])
        row |= zip(COUNTS, (len(parts.values), agreeing, len(against)), strict=True)
    row["verdict"], row["remark"] = _decide(check, interval, against, evidence)
    return row


def _decide(
    check: Check, interval: Range, against: list[Setting], evidence: Evidence
) -> tuple[str, str]:
    """The verdict and its reason: the first rule that applies."""
    accepted = accepted_range(check)
    pooled = verdict(interval, accepted)
    if evidence.scant:
        return INCONCLUSIVE, "too few runs at this scale"
    if evidence.mostly_unconverged:
        return INCONCLUSIVE, "most runs did not converge"
    if "undecidable" in check:
        return INCONCLUSIVE, check["undecidable"]
    if pooled == NOT_REPRODUCED:
        return pooled, ""
    if against and not check.get("on_average"):
        opening = "holds on average, but fails" if pooled == REPRODUCED else "fails"
        return NOT_REPRODUCED, f"{opening} {_name(against)}"
    if "printed" in check and _too_wide(accepted):
        return INCONCLUSIVE, "the accepted range is too wide to confirm"
    if pooled == INCONCLUSIVE:
        return pooled, "our interval crosses an end of the range"
    return pooled, "asserted only on average" if against else ""


def _interval(replicates: Any, risk: float) -> Range:
    with np.errstate(invalid="ignore"):
        lower, upper = np.quantile(replicates, [risk / 2, 1 - risk / 2])
    return lower, upper


def _contradicting(parts: Replicated, accepted: Range) -> list[Setting]:
    """The settings that fail on their own. They share the risk, so that chance names none."""
    risk = _RISK / len(parts.values)
    return [
        setting
        for setting, values in zip(*parts, strict=True)
        if verdict(_interval(values[1:], risk), accepted) == NOT_REPRODUCED
    ]


def _too_wide(accepted: Range) -> bool:
    nearer, farther = sorted(map(abs, accepted))
    if math.isinf(farther):
        return False
    return accepted[0] < 0 < accepted[1] or round(farther / max(nearer, 1e-300), 9) > _WIDEST


def _name(settings: list[Setting]) -> str:
    names = [f"({name})" for name in map(describe, settings[:_SETTINGS_NAMED]) if name]
    if not names:
        return "in some settings"
    rest = len(settings) - len(names)
    return "at " + ", ".join(names) + f" and {rest} more" * (rest > 0)


def load_verdicts(job: Job) -> pd.DataFrame:
    """The checks that the job was given, with a first column `source`."""
    tables = {source: pd.read_csv(path) for source, path in job.inputs["verdicts"].items()}
    return pd.concat(tables, names=["source"]).reset_index("source").reset_index(drop=True)


def by_claim(checks: pd.DataFrame) -> pd.DataFrame:
    """One row for each counted claim. It has numbers of its own if it is a single check."""
    rows = []
    counted = checks[checks["verdict"] != NOT_COUNTED]
    for _, group in counted.groupby(["source", "claim"], sort=False):
        single = (*MEASURED, "remark") if len(group) == 1 else ()
        row = group.iloc[0][["source", *OF_THE_CLAIM, *single]].to_dict()
        row |= {"verdict": overall(group["verdict"]), "checks": len(group)}
        row["checks_reproduced"] = (group["verdict"] == REPRODUCED).sum()
        rows.append(row | group[list(COUNTS)].sum(min_count=1).to_dict())
    columns = ["source", "claim", "place", "statement", *MEASURED, "verdict", "remark", "checks"]
    return pd.DataFrame(rows, columns=[*columns, "checks_reproduced", *COUNTS, *OF_THE_CLAIM[3:]])
