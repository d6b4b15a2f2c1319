"""A model as plain data. Only what cannot be worked out again is kept."""

import copyreg
from dataclasses import asdict
from typing import Any

from ..counts import Counts
from ..model import Model
from ..settings import Settings
from ..unknown.guesser import Weights
from .arpa_reader import read_arpa
from .arpa_writer import arpa_lines


def model_state(model: Model) -> dict[str, Any]:
    state: dict[str, Any] = {"guesser": model.guesser.weights.state() if model.guesser else None}
    if model.counts is None:
        return state | {"arpa": "\n".join(arpa_lines(model, model.beam, {}))}
    return state | {"settings": asdict(model.settings), "counts": model.counts.state()}


def model_from_state(state: dict[str, Any]) -> Model:
    weights = None if state["guesser"] is None else Weights.from_state(state["guesser"])
    if "arpa" in state:
        lines = enumerate(state["arpa"].split("\n"), 1)
        return read_arpa(lines, "the saved hmm_tagger is damaged: its text", weights, warn=False)[0]
    settings = Settings(**state["settings"])
    counts = Counts.from_state(state["counts"], lexical=settings.lexical)
    return Model.estimate(counts, settings, weights)


# The kernels' tables do not pickle, so they are worked out again.
copyreg.pickle(Model, lambda model: (model_from_state, (model_state(model),)))
