"""The functions that a config can name. These are entry points, so their work is imported late."""

from collections.abc import Callable, Iterable
from pathlib import Path

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry

from .pipeline.factories import TAGGER_SCORER, Scorer


@registry.scorers(TAGGER_SCORER)
def make_tagger_scorer() -> Scorer:
    from .evaluation.scoring import tagger_score

    return tagger_score


@registry.readers("spacy_hmm_tagger.Corpus.v1")
def make_corpus(
    path: Path | None,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
    gold_preproc: bool = False,
    limit: int = 0,
) -> Callable[[Language], Iterable[Example]]:
    from .corpus.examples import Corpus

    return Corpus(
        None if path is None else Path(path), format, encoding, columns, gold_preproc, limit
    )
