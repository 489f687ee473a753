"""Which levels of a hierarchy are worth solving."""

from rare_events.problem import Hierarchy

# A point must be solved on every level below too, so one that saves less than the first factor
# costs more than it tells. Beyond the second its cost is slight, and only its error still grows.
_LEAST_SAVING, _AMPLE_SAVING = 4, 16
_CHEAP = 1 / 8  # below such a level, another would save less than its regression loses
_ROUNDING = 1.001


def paying_levels(levels: Hierarchy) -> list[int]:
    """Coarsest first, and always ending with the finest.

    The effect of an input that a level lacks must be learned, so levels that lack none are best.
    """
    costs, chosen = levels.costs, [len(levels) - 1]
    while costs[above := chosen[0]] > _CHEAP:
        savings = {level: costs[above] / costs[level] for level in range(above)}
        paying = [level for level in savings if savings[level] * _ROUNDING >= _LEAST_SAVING]
        if not paying:
            break
        complete = [
            level
            for level in paying
            if levels[level].dimension == levels[above].dimension
            and savings[level] <= _AMPLE_SAVING * _ROUNDING
        ]
        chosen.insert(0, complete[0] if complete else paying[-1])
    return chosen
