"""The callback that the shipped configs name. It is an entry point, so it must stay light."""

from collections.abc import Callable

from spacy.language import Language
from spacy.util import registry


@registry.callbacks("spacy_hmm_tagger.print_resources.v1")
def make_print_resources() -> Callable[[Language], Language]:
    """For `[initialize] after_init`: say whether word classes and a list of lemmas were used."""
    from .summary import describe_resources

    def print_resources(nlp: Language) -> Language:
        for line in describe_resources(nlp):
            print(line)
        return nlp

    return print_resources
