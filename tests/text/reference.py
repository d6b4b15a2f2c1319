"""The sentence rule in plain Python."""

import numpy as np

from spacy_hmm_tagger.text.boundaries import Kind


def apply_rule(kinds, spaces, marks):
    starts = marks == 1
    kind, space, mark = kinds.tobytes(), spaces.tobytes(), marks.tobytes()
    first = 0  # of the last sentence that the rule found

    def closes(word: int) -> bool:
        if kind[word] not in (Kind.SINGLE_QUOTE, Kind.DOUBLE_QUOTE):
            return kind[word] in (Kind.CLOSER, Kind.OTHER_STOP, Kind.PLAIN_STOP)
        if not (space[word - 1] and space[word]):
            return not space[word - 1]
        # The spacing does not tell, so it closes if this sentence has opened one.
        start = max(first, mark.rfind(1, first, word))
        return kind[word] == Kind.DOUBLE_QUOTE and kind.count(kind[word], start, word) % 2 == 1

    after = 0
    for stop in np.flatnonzero((kinds >= Kind.WORD_WITH_STOP) & (kinds < Kind.SPACE)).tolist():
        if stop < after:
            continue
        after = stop + 1
        while after < len(kind) and mark[after] != 1 and closes(after):
            after += 1
        if after < len(kind) and mark[after] == 0 and kind[after] != Kind.CONTINUATION:
            # People who write without capitals still end their sentences with a plain stop.
            goes_on = kind[after] == Kind.LOWER_CASE and kind[after - 1] != Kind.PLAIN_STOP
            if not (goes_on or kind[after] == Kind.WORD_WITH_STOP == kind[after - 1]):
                starts[after], first = True, after
    return starts
