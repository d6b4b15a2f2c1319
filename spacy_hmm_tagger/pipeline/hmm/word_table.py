"""All that the component works out once for each word type, and the tagging that reads it."""

import math
from collections.abc import Mapping, Sequence

from ...hmm.model import Model
from ...hmm.search._entries import Entries
from ...hmm.search.decoder import BestPath, Text, viterbi
from ...hmm.second_look._traits import Traits
from ...hmm.second_look.model import SURE, Rescorer, SecondLook
from ...hmm.settings import Beam

_WORDS_AT_A_TIME = 128  # so few that their traits find the word classes still in the cache


class HmmWords:
    def __init__(
        self, model: Model, look: SecondLook | None, lexicon: Mapping[str, Sequence[str]]
    ) -> None:
        self.entries = Entries(model, lexicon)
        self.rescorer = rescorer = Rescorer(look, model.labels) if look else None
        self.traits = Traits(self.entries, rescorer.columns) if rescorer else None

    @property
    def nbytes(self) -> int:
        return self.entries.nbytes + (self.traits.nbytes if self.traits else 0)

    def add(self, words: list[str]) -> None:
        for first in range(0, len(words), _WORDS_AT_A_TIME):
            self.entries.add(words[first : first + _WORDS_AT_A_TIME])
            if self.traits:
                self.traits.table()

    def prepare(self) -> None:
        """Do now what would otherwise wait for the first text."""
        self.entries.prepare_likely_starts()

    def tag(self, text: Text, beam: Beam, *, second_look: bool, posteriors: bool) -> BestPath:
        if not (second_look and self.rescorer and self.traits):
            return viterbi(self.entries, text, beam, posteriors=posteriors)
        sure = math.inf if posteriors else SURE
        path = viterbi(self.entries, text, beam, posteriors=True, rough=True, sure=sure)
        self.rescorer.rescore(self.traits.table(), path, text.spaces, all_shares=posteriors)
        return path
