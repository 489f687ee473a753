"""Relative efficiency P(1 − P) / (MSE × cost), which is 1 for crude Monte Carlo."""

import pandas as pd

from replication.analysis.statistics import STATISTICS, interval, resample


def relative_efficiency(runs: pd.DataFrame, reference: float, seed: int) -> dict[str, float]:
    """The efficiency of one setting's runs, and its 95% bootstrap interval."""
    work = STATISTICS["work"](resample(runs, reference, seed))
    value, *replicates = (1 - reference) / (reference * work)
    lower, upper = interval(replicates)
    return {"efficiency": value, "lower": lower, "upper": upper}
