"""The entries under `inputs` and `constants`."""

import math
from dataclasses import dataclass
from typing import Any

from scipy import stats

from rare_events._util import checks
from rare_events.problem_file import _values
from rare_events.problem_file._families import Forms, family_of, forms_of, shapes_of
from rare_events.problem_file._truncation import truncated
from rare_events.problem_file._values import at, is_percentage, number, ratio, word

MAX_INPUTS = 2000
_SPELLINGS = {
    "distribution": ("dist", "type", "family"),
    "truncate": ("truncated", "truncation"),
    "mean": ("average",),
    "std": ("sd", "stdev", "stddev", "std_dev", "st_dev", "standard_deviation", "sigma", "σ"),
    "cov": ("cv", "c.o.v.", "coefficient_of_variation"),
    "variance": ("var",),
    "lower": ("min", "minimum", "low"),
    "upper": ("max", "maximum", "high"),
    "loc": ("location",),
}
_USUAL_KEY = {other: key for key, others in _SPELLINGS.items() for other in others}
# These letters mean other things in other families.
_USUAL_KEY_IN = {
    "norm": {"mu": "mean", "μ": "mean", "µ": "mean"},
    "expon": {"lambda": "rate"},
    "poisson": {"lambda": "mean", "rate": "mean"},
}
_RATIOS = ("cov", "p", "probabilities")


@dataclass(frozen=True)
class Input:
    """A SciPy distribution or a number, and what the file calls it."""

    value: Any
    kind: str = "constant"

    @property
    def is_random(self) -> bool:
        return self.kind != "constant"


STANDARD = Input(stats.norm(), "normal")


def inputs_of(settings: dict[str, Any]) -> tuple[dict[str, Input], dict[str, Any]]:
    """The inputs, and the keyword `dimension` if it is given."""
    inputs, options = {}, {}
    if "dimension" in settings:
        size = checks.count("dimension", number("dimension", settings["dimension"]))
        options["dimension"] = _within_limit("dimension", size)
    if "inputs" in settings:
        for name, entry in _named_entries("inputs", settings["inputs"]).items():
            with at(f"inputs.{name}"):
                inputs[name] = input_of(entry)
    elif options:
        inputs = {f"u{k + 1}": STANDARD for k in range(options["dimension"])}
    else:
        raise ValueError("inputs is missing; for standard normal inputs, give dimension")
    return inputs, options


def constants_of(settings: dict[str, Any], inputs: dict[str, Input]) -> dict[str, float]:
    if settings.get("constants", []) in ([], {}):
        return {}
    constants = {}
    for name, entry in _named_entries("constants", settings["constants"]).items():
        with at(f"constants.{name}"):
            if name in inputs and inputs[name].is_random:
                raise ValueError("this is also the name of a random input")
            constants[name] = _constant(entry)
    return constants


def _named_entries(key: str, content: Any) -> dict[str, Any]:
    """From `name: entry` lines, or from a list whose entries each hold their name."""
    if not isinstance(content, dict | list) or not content:
        raise ValueError(f"{key} must map each name to its value, one line for each")
    _within_limit(key, len(content))
    entries = {}
    with at(key):
        for name, entry in content.items() if isinstance(content, dict) else map(_named, content):
            if (name := _values.name(name)) in entries:
                raise ValueError(f"{name!r} is given twice")
            entries[name] = entry
    return entries


def _named(entry: Any) -> tuple[Any, Any]:
    keys = [key for key in entry if word(key) == "name"] if isinstance(entry, dict) else []
    if keys:
        return entry[keys[0]], {key: value for key, value in entry.items() if key != keys[0]}
    if isinstance(entry, dict) and len(entry) == 1:
        return next(iter(entry.items()))
    raise ValueError(f"each entry of the list needs a `name:`, but one is {entry!r:.60}")


def _within_limit(key: str, size: int) -> int:
    if size > MAX_INPUTS:
        raise ValueError(f"{key}: {size:,} inputs are more than the limit of {MAX_INPUTS:,}")
    return size


def input_of(entry: Any) -> Input:
    if _values.is_number(entry) or (isinstance(entry, dict) and [*map(word, entry)] == ["value"]):
        return Input(_constant(entry))
    if not isinstance(entry, dict):
        raise ValueError(
            "expected a number, or entries such as {distribution: normal, mean: 5, std: 1}, "
            f"not {entry!r:.60}"
        )
    name = _distribution_name(entry)
    given = _parameters(entry, family := family_of(name))
    del given["distribution"]
    bounds = given.pop("truncate", None)
    distribution = _build(name, family, given)
    if bounds is None:
        return Input(distribution, name)
    with at("truncate"):
        return Input(truncated(distribution, *_bounds(bounds)), f"truncated {name}")


def _constant(entry: Any) -> float:
    """A whole number stays one, since an input deck may want 8 and not 8.0."""
    value = _values.settings_of(entry).get("value", entry) if isinstance(entry, dict) else entry
    as_float = number("a constant", value)
    return whole if type(whole := _values.typed(value)) is int else as_float


def _distribution_name(entry: dict[Any, Any]) -> str:
    settings = [_values.settings_of({key: value}) for key, value in entry.items()]
    for key, value in (pair for setting in settings for pair in setting.items()):
        if _usual(key) == "distribution":
            return word(value)
    keys = ", ".join(map(str, entry)) or "none"
    raise ValueError(f"distribution is missing; the keys are {keys}")


def _usual(key: str) -> str:
    return _USUAL_KEY.get(key, key)


def _bounds(entry: Any) -> tuple[float, float]:
    if isinstance(entry, list) and len(entry) == 2:
        entry = dict(zip(("lower", "upper"), entry, strict=True))
    given = {_usual(key): value for key, value in _values.settings_of(entry).items()}
    _values.check_keys(given, ("lower", "upper"))
    lower, upper = given.get("lower", -math.inf), given.get("upper", math.inf)
    return _bound("lower", lower), _bound("upper", upper)


def _bound(key: str, value: Any) -> float:
    """A number, or infinity for an open end."""
    bound = _values.as_number(value)
    return bound if bound in (-math.inf, math.inf) else number(key, value)


def _parameters(entry: dict[Any, Any], family: str) -> dict[str, Any]:
    """The entry under the usual name of each key. SciPy's own names win: n is not N."""
    shapes = shapes_of(family)
    usual = _USUAL_KEY | _USUAL_KEY_IN.get(family, {})
    usual |= {shape.lower().rstrip("_"): shape for shape in shapes}
    usual |= {"shape": shapes[0]} if len(shapes) == 1 else {}
    given = {}
    for key, value in entry.items():
        usual_key = str(key) if key in shapes else usual.get(word(key), word(key))
        if usual_key in given:
            raise ValueError(f"{usual_key} is given twice")
        given[usual_key] = value
    words = {word(key) for key in entry}
    if family == "lognorm" and words & {"mu", "μ", "µ"}:
        raise ValueError(
            "mu can mean the variable or its logarithm; give mean and std, or log_mean and log_std"
        )
    if family == "lognorm" and words & {"sigma", "σ"} and "mean" in given:
        _values.warn(
            "sigma is read as the standard deviation of the variable itself; to say so write std, "
            "and for that of its logarithm write log_mean and log_std"
        )
    if "variance" in given and "std" not in given:
        variance = number("variance", given.pop("variance"))
        given["std"] = math.sqrt(checks.positive("variance", variance))
    return given


def _build(name: str, family: str, given: dict[str, Any]) -> Any:
    forms = forms_of(family)
    for form, build in forms.items():
        if set(form) == set(given):
            return build(*(_parameter(family, key, given[key]) for key in form))
    known = dict.fromkeys(key for form in forms for key in form)
    if given.keys() & {"lower", "upper"} - known.keys():
        raise ValueError(f"{name} has no bounds of its own; write truncate: {{lower: …, upper: …}}")
    moments = ("mean", "std", "cov")  # no slip, even where they do not define the family
    _values.check_keys({key: given[key] for key in given if key not in moments}, known)
    has = " and ".join(given) or "none of them"
    raise ValueError(f"{name} needs {_alternatives(forms)}, but has {has}")


def _alternatives(forms: Forms) -> str:
    shortest = [form for form in forms if not any(set(other) < set(form) for other in forms)]
    return ", or ".join(" and ".join(form) for form in shortest)


def _parameter(family: str, key: str, value: Any) -> Any:
    read = ratio if key in _RATIOS else number
    if family == "table" or (family, key) == ("poisson_binom", "p"):
        return [read(key, entry) for entry in _values.listed(value)]
    if key == "std" and is_percentage(value):
        raise ValueError(f"std is in the input's own unit; for a share of the mean, cov: {value}")
    if family.startswith("trunc") and key in shapes_of(family):
        return _bound(key, value)
    parameter = read(key, value)
    if key == "cov" and parameter >= 1 and not is_percentage(value):
        _values.warn(
            f"cov: {value} is a standard deviation of {parameter:.0%} of the mean. For {value} "
            f"per cent write {value}%; if you mean it, write {100 * parameter:g}%"
        )
    return parameter
