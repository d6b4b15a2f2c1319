"""From a tag to `token.pos`."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from spacy.parts_of_speech import IDS as POS_IDS  # type: ignore[import-not-found]

from ..tagsets import detect_tagset
from ..text.spelling import normalize, with_plain_keys

PosCounts = dict[str, dict[str, dict[str, int]]]  # tag, universal tag, word, count


def count_universal_tags(new: Mapping[tuple[str, str, str], int], earlier: PosCounts) -> PosCounts:
    """`new` counts each tag, universal tag and word as written."""
    seen = Counter(
        {
            (tag, pos, word): count
            for tag, by_pos in earlier.items()
            for pos, words in by_pos.items()
            for word, count in words.items()
        }
    )
    for (tag, pos, word), count in new.items():
        if pos:
            seen[tag, pos, normalize(word)] += count
    counts: PosCounts = {}
    for (tag, pos, word), count in seen.items():
        if tag and pos and pos in POS_IDS:
            counts.setdefault(tag, {}).setdefault(pos, {})[word] = count
    return {
        tag: {pos: dict(sorted(words.items())) for pos, words in sorted(by_pos.items())}
        for tag, by_pos in sorted(counts.items())
    }


class PosTable:
    """`ids[row, tag]` is the universal tag. Row 0 serves all words but the exceptions.

    An exception is a word such as English "has", which is mostly AUX though most VBZ words are
    VERB. Row 0 goes by word types, not tokens, since it also serves the unknown words.
    """

    def __init__(self, labels: Sequence[str], counts: PosCounts, lang: str) -> None:
        tagset = detect_tagset(labels, lang=lang)
        usual = [0] * len(labels)
        exceptions: dict[str, dict[int, int]] = {}
        for number, tag in enumerate(labels):
            if by_pos := counts.get(tag):
                commonest = max(by_pos, key=lambda pos: len(by_pos[pos]))
                usual[number] = POS_IDS[commonest]
                for word, pos in _exceptions(by_pos, commonest).items():
                    exceptions.setdefault(word, {})[number] = POS_IDS[pos]
            elif tagset and tag in tagset.tags:
                usual[number] = POS_IDS[tagset.tags[tag].pos]

        row_of_changes: dict[tuple[tuple[int, int], ...], int] = {(): 0}
        self.row_of_word = {
            word: row_of_changes.setdefault(tuple(changes.items()), len(row_of_changes))
            for word, changes in with_plain_keys(exceptions).items()
        }
        self.ids = np.tile(np.array(usual, dtype=np.uint8), (len(row_of_changes), 1))
        for changes, row in row_of_changes.items():
            for number, pos_id in changes:
                self.ids[row, number] = pos_id


def _exceptions(by_pos: dict[str, dict[str, int]], commonest: str) -> dict[str, str]:
    best: dict[str, str] = {}
    for pos, words in by_pos.items():
        if pos != commonest:
            for word, count in words.items():
                if count > by_pos[best.get(word, commonest)].get(word, 0):
                    best[word] = pos
    return best
