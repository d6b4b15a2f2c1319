"""The `hmm_tagger` factory. Every spaCy program imports this, so it must stay light."""

from spacy.language import Language
from spacy.pipeline import Pipe

from ...hmm.settings import Settings
from ..factories import SCORE_WEIGHTS, TAGGER_SCORER, Scorer, factory


@factory(
    "hmm_tagger",
    assigns=["token.tag", "token.pos"],
    scorer=TAGGER_SCORER,
    default_score_weights=SCORE_WEIGHTS,
)
def make_hmm_tagger(
    nlp: Language,
    name: str,
    order: int = Settings.order,
    lexical: bool = Settings.lexical,
    smoothing: str | None = Settings.smoothing,
    emission_smoothing: str | None = Settings.emission_smoothing,
    smoothing_weight: float = Settings.smoothing_weight,
    unknown_words: str = Settings.unknown_words,
    second_look: bool | None = None,
    beam_threshold: float | str | None = "auto",
    beam_limit: int | None = None,
    probabilities: bool = False,
    n_best: int = 0,
    sentence_starts: bool = False,
    overwrite: bool = False,
    scorer: Scorer | None = None,
) -> Pipe:
    from .tagger import HmmTagger

    method = "none" if smoothing is None else smoothing
    settings = Settings(order, lexical, method, emission_smoothing, smoothing_weight, unknown_words)
    tagger = HmmTagger(nlp.vocab, name, settings, overwrite=overwrite, scorer=scorer)
    tagger.beam_threshold, tagger.beam_limit = beam_threshold, beam_limit
    tagger.probabilities, tagger.n_best = probabilities, n_best
    tagger.second_look, tagger.sentence_starts = second_look, sentence_starts
    tagger._check_options()
    return tagger
