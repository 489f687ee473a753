"""The `rare-events` command."""

import argparse
import signal
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from importlib import import_module

from rare_events.cli._console import Exit as Exit
from rare_events.cli._console import refuse
from rare_events.cli._options import METHODS as METHODS
from rare_events.cli._options import parser
from rare_events.cli._signals import stopped_by_signals


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command.

    Args:
        arguments: What follows `rare-events` on the command line; by default, `sys.argv[1:]`.

    Returns:
        The exit status.

    Example:
        >>> main(["estimate", "no-such-file.yaml"]) == 2
        True
    """
    try:
        with stopped_by_signals():
            return _run(parser().parse_args(arguments))
    except KeyboardInterrupt as stop:
        status = 128 + getattr(stop, "number", signal.SIGINT)  # as a shell reports a signal
        return refuse("interrupted; with a journal, the same command continues", status)


def _run(options: argparse.Namespace) -> int:
    # Imported this late, NumPy and SciPy do not slow --help down, and Ctrl-C is handled meanwhile.
    from rare_events.evaluation.model_file import ModelError
    from rare_events.problem import LimitStateError

    try:
        return import_module(f"rare_events.cli._{options.command}").run(options)
    except (ValueError, OSError) as error:
        return refuse(str(error), Exit.BAD_INPUT)
    except (LimitStateError, ModelError, BrokenExecutor) as error:
        return refuse("\n".join([str(error), *getattr(error, "__notes__", [])]), Exit.MODEL_FAILED)
