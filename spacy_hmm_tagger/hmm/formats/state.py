"""A model as plain data. Only what cannot be worked out again is kept."""

import copyreg
from dataclasses import asdict
from typing import Any

from ...files import saved
from ..counts import Counts
from ..model import Model
from ..settings import Settings
from ..unknown.guesser import Recipe, Weights
from ..unknown.word_classes import WordClasses
from .arpa_reader import read_arpa
from .arpa_writer import arpa_lines


def model_state(model: Model) -> dict[str, Any]:
    recipe = model.guesser.recipe if model.guesser else Recipe()
    parts = {
        "guesser": recipe.weights,
        "caseless_guesser": recipe.caseless_weights,
        "word_classes": model.word_classes,
    }
    state: dict[str, Any] = {name: part and part.state() for name, part in parts.items()}
    if model.counts is None:
        return state | {"arpa": "\n".join(arpa_lines(model, model.beam, {}))}
    settings = asdict(model.settings)
    return state | {"version": model.version, "settings": settings, "counts": model.counts.state()}


def model_from_state(state: dict[str, Any]) -> Model:
    weights, caseless = (
        None if part is None else Weights.from_state(part)
        for part in (state["guesser"], state.get("caseless_guesser"))
    )
    if "arpa" in state:
        lines = enumerate(state["arpa"].split("\n"), 1)
        return read_arpa(lines, "the saved hmm_tagger is damaged: its text", weights, warn=False)[0]
    version = state.get("version", 1)
    saved.require(version in (1, 2), "no such version of the model")
    settings, classes = Settings(**state["settings"]), state.get("word_classes")
    return Model.estimate(
        Counts.from_state(state["counts"], lexical=settings.lexical),
        settings,
        None if classes is None else WordClasses.from_state(classes),
        weights=weights,
        caseless_weights=caseless,
        version=version,
    )


# The kernels' tables do not pickle, so they are worked out again.
copyreg.pickle(Model, lambda model: (model_from_state, (model_state(model),)))
