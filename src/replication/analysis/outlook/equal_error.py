"""What a method costs at a given error, read off its curves of cost against error."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from rare_events._util.types import Array
from replication.analysis.statistics import STATISTICS, by_setting, resample

# The relative RMSE at which the methods are compared: what MLSIS reaches with the article's sizes.
MODELS = {"diffusion": (0.1, 0.2), "flow_cell": (0.3,)}


def by_method(model: str, load: Callable[[str], pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Each method's rows on this model; `load` gives the runs or the summary of a study."""
    multilevel = load(f"{model}_multilevel_enkf")
    methods = {
        "multilevel_enkf": multilevel[multilevel["telescoping"]],
        "coarse_enkf": multilevel[~multilevel["telescoping"]],
        "enkf": load(f"{model}_enkf"),
        "mlsis": load(f"{model}_mlsis"),
    }
    return {method: rows for method, rows in methods.items() if len(rows)}


def cost_on_curve(errors: Array, costs: Array, target: float) -> Array:
    """Where each column's curve first reaches `target`, interpolated on logarithmic axes.

    Rows are growing sample sizes. Nothing is extrapolated: the cost is infinite if the curve never
    gets there, and that of the first row if it starts there.
    """
    reached = errors <= target
    after, columns = reached.argmax(axis=0), np.arange(errors.shape[1])
    before = np.maximum(after - 1, 0)
    fall = np.log(errors[before, columns] / errors[after, columns])
    share = np.log(errors[before, columns] / target) / np.where(fall > 0, fall, np.inf)
    cost = costs[before, columns] * (costs[after, columns] / costs[before, columns]) ** share
    return np.where(reached.any(axis=0), cost, np.inf)


def least_cost(
    runs: pd.DataFrame, reference: float, targets: Sequence[float], seed: Callable[..., int]
) -> Array:
    """The cost of each relative RMSE in `targets`, with the best of the study's settings.

    Its columns are for the runs and then for each bootstrap replicate, which chooses its own best.
    """
    curves: dict[str, list[tuple[Array, Array]]] = {}
    for setting, group in by_setting(runs.sort_values("samples", kind="stable")):
        replicates = resample(group, reference, seed(setting=" ".join(map(str, setting.values()))))
        curve = " ".join(str(value) for name, value in setting.items() if name != "samples")
        point = STATISTICS["rmse"](replicates), STATISTICS["cost"](replicates)
        curves.setdefault(curve, []).append(point)
    stacked: list[Array] = [np.array(points).swapaxes(0, 1) for points in curves.values()]
    each = [[cost_on_curve(errors, costs, t) for t in targets] for errors, costs in stacked]
    return np.min(each, axis=0)
