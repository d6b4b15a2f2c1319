"""The `tag_lemmatizer` factory. Every spaCy program imports this, so it must stay light."""

from spacy.language import Language
from spacy.pipeline import Pipe

from ..factories import Scorer, factory


@factory(
    "tag_lemmatizer",
    assigns=["token.lemma"],
    requires=["token.tag"],
    scorer="spacy.lemmatizer_scorer.v1",
    # Shown, but without weight: steps of training don't change it, and a corpus may lack lemmas.
    default_score_weights={"lemma_acc": 0.0},
)
def make_tag_lemmatizer(
    nlp: Language,
    name: str,
    lookups: bool = True,
    overwrite: bool = False,
    scorer: Scorer | None = None,
) -> Pipe:
    from .lemmatizer import TagLemmatizer

    return TagLemmatizer(nlp.vocab, name, lookups=lookups, overwrite=overwrite, scorer=scorer)
