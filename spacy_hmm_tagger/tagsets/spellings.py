"""Two corpora or models may have the same tag under two names, as STTS's PAV and PROAV."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ..text.sentence import Sentence
from .detection import detect_tagset


def other_spellings(labels: Collection[str]) -> dict[str, str]:
    """The label that each other name stands for."""
    tagset = detect_tagset(labels)
    table = tagset.tags if tagset else {}
    by_meaning = {table[label].meaning: label for label in labels if label in table}
    return {
        tag: by_meaning[info.meaning]
        for tag, info in table.items()
        if tag not in labels and info.meaning in by_meaning
    }


def respelt(sentence: Sentence, spellings: Mapping[str, str]) -> Sentence:
    return replace(
        sentence,
        tags=[spellings.get(tag, tag) for tag in sentence.tags],
        original=sentence.original and respelt(sentence.original, spellings),
    )
