"""What a user should know about a corpus and about the pipeline that learnt from it."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any

from spacy.language import Language

from ..errors import InputError, TaggerWarning
from ..messages import counted
from ..tagsets import detect_tagset
from ..text.sampling import Sample
from ..text.sentence import Sentence

_FIRST_WORDS = 8
_TOKENISED_SAMPLE = 10_000  # tokens
_LEAST_REPRODUCED = 0.9


class CorpusSummary:
    """It fills while `watch` is read."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sentences = 0
        self.tags: Counter[str] = Counter()  # "" counts the words without one
        self._has_pos = False
        self._first_words: list[str] = []
        self._sample = Sample(_TOKENISED_SAMPLE)

    def watch(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        for sentence in sentences:
            self.sentences += 1
            self.tags.update(sentence.tags)
            self._has_pos = self._has_pos or any(sentence.pos or ())
            self._sample.add(sentence)
            if len(self._first_words) < _FIRST_WORDS:
                pairs = zip(sentence.words, sentence.tags, strict=True)
                self._first_words += [f"{word}/{tag}" for word, tag in pairs if tag]
            yield sentence
        if not any(self.tags):
            raise InputError(self.name, None, "no word has a tag. Does it need --columns?")

    @property
    def size(self) -> str:
        return f"{counted(self.sentences, 'sentence')} ({counted(self.tags.total(), 'token')})"

    def describe_tags(self, lang: str | None) -> str:
        """Warns if they are for another language."""
        tagset = detect_tagset(self.tags, lang)
        if lang and tagset and tagset.lang not in (None, lang) and lang not in ("xx", "mul"):
            _warn(f"The tags are {tagset.name}, which is for {tagset.lang}, but --lang is {lang}.")
        tags = counted(sum(map(bool, self.tags)), "different tag")
        return f"{tags} ({tagset.name})" if tagset else tags

    def describe(self, nlp: Language) -> Iterator[str]:
        lang = nlp.lang or "xx"
        yield f"Tagset: {self.describe_tags(lang)}"
        yield f"First words: {' '.join(self._first_words[:_FIRST_WORDS])}"
        if not (self._has_pos or detect_tagset(self.tags, lang)):
            yield (
                "Universal tags: none, so `pos_` will stay empty. The corpus has no column of "
                "them, and its tags are not STTS, Penn or universal ones."
            )
        sample = self._sample.sentences
        reproduced, tokens = reproduced_tokens(nlp, sample)
        size = counted(tokens, "token")
        part = "the corpus's" if tokens == self.tags.total() else "a sample of"
        line = f"Tokeniser: reproduces {reproduced / tokens:.1%} of {part} {size}"
        has_spaces = any(sentence.spaces for sentence in sample)
        yield line if has_spaces else f"{line}, joined by spaces"
        if reproduced < _LEAST_REPRODUCED * tokens:
            _warn(
                "The tokeniser cuts text differently from the corpus, so raw text will be tagged "
                f"worse than the corpus's own tokens. {_tokeniser_remedy(nlp, sample)}"
            )


def reproduced_tokens(nlp: Language, sentences: Iterable[Sentence]) -> tuple[int, int]:
    """How many tokens the tokeniser finds in the sentences' text, and how many there are."""
    reproduced = tokens = 0
    for sentence in sentences:
        spaces = sentence.spaces or [True] * len(sentence)
        pieces = [word + " " * space for word, space in zip(sentence.words, spaces, strict=True)]
        gold = zip(accumulate(map(len, pieces), initial=0), sentence.words, strict=False)
        found = {(token.idx, token.text) for token in nlp.tokenizer("".join(pieces))}
        reproduced += len(found.intersection(gold))
        tokens += len(sentence)
    return reproduced, tokens


def describe_resources(nlp: Language) -> Iterator[str]:
    """What a trained pipeline has taken from outside the corpus."""
    component: Any
    for _, component in nlp.pipeline:
        if getattr(component, "KIND", None) == "hmm_tagger":
            yield f"Word classes: {component.word_classes or 'none'}"
        elif getattr(component, "KIND", None) == "tag_lemmatizer":
            others = " and spaCy's list of lemmas" if component.has_dictionary else " alone"
            yield f"Lemmas: from the corpus{others}"


def _tokeniser_remedy(nlp: Language, sample: list[Sentence]) -> str:
    text = "".join(word for sentence in sample for word in sentence.words)
    has_kana = any("\u3040" <= letter <= "\u30ff" for letter in text[:1000])
    is_chinese = sum("\u4e00" <= letter <= "\u9fff" for letter in text) > len(text) / 2
    if is_chinese and not has_kana and getattr(nlp.tokenizer, "segmenter", "char") == "char":
        return (
            "Run `pip install jieba`, and train with `--lang zh --set tokenizer.segmenter=jieba`."
        )
    own_tokens = "cut your text into tokens as the corpus does and use `tag --pretokenized`."
    if hasattr(nlp.tokenizer, "segmenter"):
        return f"The segmenter has its own idea of a word. For the best tags, {own_tokens}"
    return f"Check --lang, or {own_tokens}"


def _warn(message: str) -> None:
    warnings.warn(message, TaggerWarning, stacklevel=3)
