"""Making sure that text which is added to a model has the model's tags."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...errors import TaggerError, TaggerWarning
from ...tagsets import detect_tagset, other_tagset
from ...text.sentence import Sentence


def in_tagset(
    sentences: Iterable[Sentence], labels: Sequence[str], name: str
) -> Iterator[Sentence]:
    """Each tag spelt as among the labels. Raises at the end if the tags are of another tagset."""
    spellings = _other_spellings(labels)
    counts: Counter[str] = Counter()
    for sentence in sentences:
        counts.update(sentence.tags)
        yield replace(sentence, tags=[spellings.get(tag, tag) for tag in sentence.tags])
    if difference := other_tagset(counts, labels, corpus="the new text", model=f"'{name}'"):
        raise TaggerError(
            f"{difference} Nothing was learnt. Give the text the model's tags, or train a new "
            f"model on it."
        )
    if respelt := [f"{tag} as {spellings[tag]}" for tag in counts if tag in spellings]:
        warnings.warn(
            f"'{name}' spells some of the new text's tags differently, and has learnt "
            f"{', '.join(respelt)}.",
            TaggerWarning,
            stacklevel=2,
        )


def _other_spellings(labels: Sequence[str]) -> dict[str, str]:
    """Such as STTS's PROAV for a model that has PAV."""
    tagset = detect_tagset(labels)
    table = tagset.tags if tagset else {}
    by_meaning = {table[label].meaning: label for label in labels if label in table}
    return {
        tag: by_meaning[info.meaning]
        for tag, info in table.items()
        if tag not in labels and info.meaning in by_meaning
    }
