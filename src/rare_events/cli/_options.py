"""The command's options, and the settings that they pass to a method."""

import argparse
import re
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import yaml

from rare_events._util.signature import signature_of
from rare_events._util.spelling import nearest_name
from rare_events._util.yaml_file._loader import Loader

METHODS = (
    "estimate",
    "monte_carlo",
    "importance_sampling",
    "subset_simulation",
    "sis",
    "cross_entropy",
    "enkf",
    "cbree",
    "line_sampling",
    "form",
    "sorm",
)
_MULTILEVEL_METHODS = (
    "mlsis",
    "multilevel_subset_simulation",
    "multilevel_cross_entropy",
    "multilevel_monte_carlo",
)
_METHOD_OPTIONS = ("budget", "target_cov", "rounds", "samples", "max_evaluations", "known")
_NEGATIVE = re.compile(r"-\.?\d")
_NOT_SETTINGS = ("problem", "seed", "gradient", "density")  # set otherwise, or Python objects


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(prog="rare-events", description="Estimate tiny probabilities.")
    root.add_argument("--version", action="version", version=version("rare-events"))
    commands = root.add_subparsers(dest="command", required=True)

    def command(name: str, about: str) -> Callable[..., Any]:
        own = commands.add_parser(name, help=about, description=about)
        own._negative_number_matcher = _NEGATIVE  # or -1e-3 is taken for an option
        return own.add_argument

    problem = "the problem file; the model that it names is run"
    add = command("estimate", "estimate the failure probability of the problem in a YAML file")
    add("problem", help=problem)
    add(
        "--method",
        type=_as_identifier,
        choices=METHODS + _MULTILEVEL_METHODS,
        default="estimate",
        metavar="NAME",
        help=f"one of {', '.join(METHODS + _MULTILEVEL_METHODS)} (default: estimate)",
    )
    _add_run_options(add, needs_budget=False)
    add("--rounds", type=float, metavar="N", help="spend the budget in at most N batches of solves")
    add("--target-cov", type=float, metavar="COV", help="the relative error at which to stop")
    add("--samples", type=float, metavar="N", help="the method's sample size")
    add("--max-evaluations", type=float, metavar="N", help="stop after so many evaluations")
    add(
        "--option",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="any other keyword of the method, such as difference_step=0.1; may be repeated",
    )

    add = command("curve", "estimate the failure probability for several values of a constant")
    add("problem", help=problem)
    add("name", help="the constant")
    add("values", type=float, nargs="+", help="its values")
    _add_run_options(add, needs_budget=True)

    add = command("design", "find the value of a constant that gives a target reliability")
    add("problem", help=problem)
    add("name", help="the constant")
    add("low", type=float, help="the least value to consider")
    add("high", type=float, help="the greatest")
    add("--reliability-index", type=float, metavar="BETA", help="the target")
    add("--probability", type=float, metavar="P", help="or the target as a failure probability")
    _add_run_options(add, needs_budget=True)

    add = command("check", "show the inputs, solve once at their medians and tell a run's cost")
    add("problem", help=problem)
    add("--budget", type=float, metavar="N", help="tell the time for this budget")
    add("--workers", type=int, metavar="N", help="tell the time with N workers")
    add("--json", action="store_true", help="print the findings as JSON")

    add = command("example", "copy the files of an example, to run it or to start from it")
    add("name", type=_as_identifier, choices=["calculix"])
    add("folder", nargs="?", help="a new or empty folder (default: the example's name)")
    return root


def _add_run_options(add: Callable[..., Any], needs_budget: bool) -> None:
    add("--seed", type=int, help="default: random and reported, or 0 with a journal")
    add("--workers", type=int, metavar="N", help="evaluate the model in N processes")
    add(
        "--budget",
        type=float,
        required=needs_budget,
        metavar="N",
        help="spend at most the cost of N finest-level solves",
    )
    add(
        "--known",
        action="append",
        metavar="FILE",
        help="build on the solves in this journal or CSV file; may be repeated",
    )
    add("--solves", metavar="FILE.csv", help="also write the new solves as a table")
    add("--json", action="store_true", help="print the result as JSON")
    add("--report", metavar="FILE.html", help="also write the problem and the answer as one page")


def method_settings(method: Callable[..., Any], options: argparse.Namespace) -> dict[str, Any]:
    known = [key for key in signature_of(method).parameters if key not in _NOT_SETTINGS]
    settings = {key: value for key in _METHOD_OPTIONS if (value := vars(options)[key]) is not None}
    for key in settings.keys() - set(known):
        raise ValueError(f"--{key.replace('_', '-')} does not apply to --method {options.method}")
    for key, value in map(_name_and_value, options.option):
        if key not in known:
            choices = nearest_name(key, known) or ", ".join(known)
            raise ValueError(f"--option {key} does not apply to {options.method}; use {choices}")
        if key in settings:
            raise ValueError(f"{key} is given twice")
        settings[key] = value
    return settings


def _name_and_value(option: str) -> tuple[str, Any]:
    name, _, text = option.partition("=")
    try:
        if text.strip():
            return _as_identifier(name), yaml.load(text, Loader)
    except yaml.YAMLError:
        pass
    raise ValueError(f"--option needs a name and a value, as in tolerance=0.01, not {option!r}")


def _as_identifier(name: str) -> str:
    return name.strip().lower().replace("-", "_")
