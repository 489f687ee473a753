"""An error is measured against a reference only if both are for the same model."""

from collections.abc import Collection, Iterator
from pathlib import Path

from rare_events.studies._cache.syntax import outline
from rare_events.studies.study import Setting, Study

_COARSE_LEVELS_ONLY = ("level_dependent_dimension",)


def check_reference(study: Study, reference: Study, model: Path, ignored: Collection[str]) -> None:
    """`model` is the file that defines the study's model, and so its defaults."""
    defaults = outline(model).defaults.get(study.model.rpartition(":")[2], {})
    ignored = [*ignored, *["the model"] * ("model" in ignored)]
    for ours in _models(study, defaults):
        for theirs in _models(reference, defaults):
            for key in ours | theirs:
                if key not in (*ignored, *_COARSE_LEVELS_ONLY) and ours.get(key) != theirs.get(key):
                    raise ValueError(
                        f"study {study.name}: its reference {reference.name} is that of another "
                        f"model: {key} is {theirs.get(key)!r} there and {ours.get(key)!r} here. "
                        "Give both the same model and model_settings"
                    )


def _models(study: Study, defaults: Setting) -> Iterator[Setting]:
    for setting in study.grid():
        chosen = {key: setting[key] for key in study.model_settings}
        yield {"the model": study.model} | defaults | chosen
