"""One pass over a corpus of any size, which gathers what both taggers need from it."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ..errors import TaggerError
from ..text.sampling import SAMPLE_TOKENS, Sample
from ..text.sentence import Sentence
from ..text.spelling import normalize
from .universal import PosCounts, count_universal_tags

_BATCH_TOKENS = 250_000


class TrainingCorpus:
    """`sample` and the counts are complete once `batches` has run out."""

    def __init__(
        self, sentences: Iterable[Sentence], name: str, sample_tokens: int = SAMPLE_TOKENS
    ) -> None:
        self.sample = Sample(sample_tokens)
        self._sentences = sentences
        self._name = name
        self._seen: Counter[tuple[str, str, str]] = Counter()  # tag, universal tag, word

    def batches(self) -> Iterator[list[Sentence]]:
        """Raises in place of the last batch if no word has a tag."""
        batch: list[Sentence] = []
        tokens = 0
        for sentence in self._sentences:
            if tokens >= _BATCH_TOKENS:
                yield batch
                batch, tokens = [], 0
            pos = sentence.pos or [""] * len(sentence)
            self._seen.update(zip(sentence.tags, pos, sentence.words, strict=True))
            self.sample.add(sentence)
            batch.append(sentence)
            tokens += len(sentence)
        self._require_tags()
        yield batch

    def read(self) -> None:
        for _ in self.batches():
            pass

    def word_tag_counts(self) -> Counter[tuple[str, str]]:
        counts: Counter[tuple[str, str]] = Counter()
        for (tag, _, word), count in self._seen.items():
            if tag:
                counts[normalize(word), tag] += count
        return counts

    def pos_counts(self, earlier: PosCounts | None = None) -> PosCounts:
        return count_universal_tags(self._seen, earlier or {})

    def _require_tags(self) -> None:
        if any(tag for tag, _, _ in self._seen):
            return
        advice = "Put them in `token.tag_` of each example's reference document."
        if any(pos for _, pos, _ in self._seen):
            advice = "It has universal tags: `spacy-hmm-tagger convert` copies them to `tag_`."
        raise TaggerError(f"'{self._name}' cannot learn: the corpus has no tags. {advice}")
