"""Making sure that text which is added to a model has the model's tags."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...errors import TaggerError, TaggerWarning
from ...tagsets import other_tagset
from ...tagsets.spellings import other_spellings, respelt
from ...text.sentence import Sentence


def in_tagset(
    sentences: Iterable[Sentence], labels: Sequence[str], name: str
) -> Iterator[Sentence]:
    """Each tag spelt as among the labels. Raises at the end if the tags are of another tagset."""
    spellings = other_spellings(labels)
    counts: Counter[str] = Counter()
    for sentence in sentences:
        counts.update(sentence.tags)
        yield respelt(sentence, spellings)
    if difference := other_tagset(counts, labels, corpus="the new text", model=f"'{name}'"):
        raise TaggerError(
            f"{difference} Nothing was learnt. Give the text the model's tags, or train a new "
            f"model on it."
        )
    if changes := [f"{tag} as {spellings[tag]}" for tag in counts if tag in spellings]:
        warnings.warn(
            f"'{name}' spells some of the new text's tags differently, and has learnt "
            f"{', '.join(changes)}.",
            TaggerWarning,
            stacklevel=2,
        )
