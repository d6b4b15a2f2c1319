"""Finding one of our components in a pipeline."""

from spacy.language import Language

from ..errors import TaggerError
from ..pipeline.hmm.tagger import HmmTagger


def hmm_tagger_of(nlp: Language, path: str) -> HmmTagger:
    for _, component in nlp.components:
        if isinstance(component, HmmTagger):
            return component
    raise TaggerError(
        f"{path} has no hmm_tagger. It has: {', '.join(nlp.pipe_names) or 'nothing'}."
    )
