"""What the factories share. Every spaCy program imports this, so it must stay light."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from spacy.language import Language

Scorer = Callable[..., dict[str, Any]]
Make = TypeVar("Make", bound=Callable[..., Any])

TAGGER_SCORER = "spacy_hmm_tagger.tagger_scorer.v1"

# `spacy train` prints a column for each weight that is not None. `pos_acc` is left out: it would
# show as 0.00 for a corpus without universal tags, and replace a morphologizer's weight.
SCORE_WEIGHTS: dict[str, float | None] = {
    "tag_acc": 1.0,
    "tag_acc_known": 0.0,
    "tag_acc_unknown": 0.0,
    "tag_acc_ambiguous": 0.0,
    "tag_acc_sentence": 0.0,
    "tag_kappa": None,
    "tag_cohen_kappa": None,
}


def factory(name: str, *, scorer: str | None = None, **meta: Any) -> Callable[[Make], Make]:
    """`Language.factory`, with the default config taken from the function's own defaults.

    `spacy debug config` checks a config against the signature alone, so they must stand there.
    """

    def register(make: Make) -> Make:
        parameters = inspect.signature(make).parameters.values()
        config = {p.name: p.default for p in parameters if p.default is not p.empty}
        if scorer:
            config["scorer"] = {"@scorers": scorer}
        Language.factory(name, default_config=config, func=make, **meta)
        return make

    return register
