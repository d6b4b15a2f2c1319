"""The one check after every reader: are these words, tags and sentences?

Readers that have a choice of columns ask `tag_fault` too, and take one that has none.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ...errors import InputError
from ...files.decoding import warn_about
from ...text.boundaries import sentence_starts
from ...text.sentence import Sentence
from .boundaries import LONGEST_UNMARKED, cut
from .columns import Columns, is_number
from .text import KNOWN_TAGS, NO_TAG, is_surely_tag, quoted, share

_SAMPLE_WORDS = 5_000
_SAMPLE_CHARACTERS = 500_000
_LEAST_TAGGED = 0.05
_SPAN_LABEL = re.compile(r"[BIESLU]-.+")
_VOWEL = re.compile(r"[aeiouy]|[^\0-\x7f]", re.IGNORECASE)
_WITHOUT_COLUMNS = ("trees", "docbin")


def tag_fault(words: Sequence[str], tags: Sequence[str]) -> str | None:
    """Why these cannot be the tags of these words."""
    pairs = [(word, tag) for word, tag in zip(words, tags, strict=True) if tag not in ("", NO_TAG)]
    tags = [tag for _, tag in pairs]
    if share(tag in KNOWN_TAGS for tag in tags) >= 0.8:
        return None
    if len(pairs) > 2 and look_swapped(pairs):
        return "the tags seem to stand first, and the words after them"
    if resemblance(pairs, letters=3) > 0.5:
        return "the tags repeat the words, or are their lemmas"
    outside, inside = share(tag == "O" for tag in tags), share(map(_SPAN_LABEL.fullmatch, tags))
    if len(tags) > 1 and (outside > 0.6 or outside + inside > 0.9):
        return "the tags look like entity or chunk labels"
    if (
        share(" " in tag and sum(map(is_surely_tag, re.split("[ /_]", tag))) > 1 for tag in tags)
        > 0.5
    ):
        return "there are several tags in a cell, where one word a row is expected"
    if _are_nearly_all_different(tags):
        return "nearly all tags are different, as words or counts would be"
    return None


def word_fault(words: Sequence[str]) -> str | None:
    if len(words) > 2 and share(map(is_number, words)) > 0.9:
        return "the words are numbers, as of rows or sentences"
    return None


def lemma_fault(sentences: Sequence[Sentence]) -> str | None:
    """A lemma often has several words, and a word seldom several lemmas."""
    pairs = {
        (word.lower(), lemma.lower())
        for sentence in sentences
        for word, lemma in zip(sentence.words, sentence.lemmas or (), strict=False)
        if word.isalpha() and lemma
    }
    words, lemmas = (Counter(pair[side] for pair in pairs) for side in (0, 1))
    ambiguous, inflected = (sum(n > 1 for n in counts.values()) for counts in (words, lemmas))
    if ambiguous > 2 * inflected + 2 or _only_lemmas_open_with_capitals(sentences):
        return "the lemmas seem to stand where the words should"
    return None


def _only_lemmas_open_with_capitals(sentences: Sequence[Sentence]) -> bool:
    """The sign in a short text. Chat in lower case has such lemmas inside its sentences too."""
    words = [
        (place, word, lemma)
        for sentence in sentences
        if len(sentence) > 1
        for place, (word, lemma) in enumerate(
            zip(sentence.words, sentence.lemmas or (), strict=False)
        )
        if word != lemma and len(word) > 1
    ]
    raised = [place for place, word, lemma in words if word.islower() and lemma.istitle()]
    is_any_lowered = any(word.istitle() and lemma.islower() for _, word, lemma in words)
    return len(raised) > 1 and not (any(raised) or is_any_lowered)


def look_swapped(pairs: Iterable[tuple[str, str]]) -> bool:
    return share(is_surely_tag(word) and tag not in KNOWN_TAGS for word, tag in pairs) > 0.4


def resemblance(pairs: Iterable[tuple[str, str]], letters: int) -> float:
    """How many cells begin like their word, as lemmas do."""
    return share(
        cell.lower()[:letters] == word.lower()[:letters] or cell == "<unknown>"
        for word, cell in pairs
        if word[:1].isalpha() and cell not in KNOWN_TAGS and (word == cell or len(word) > 1)
    )


def checked(
    sentences: Iterator[Sentence], name: str, format: str, columns: Columns, *, is_named: bool
) -> Iterator[Sentence]:
    """What the user has chosen is not doubted: a column, or the sentences of a named format."""
    head = _sample(sentences)
    words = [word for sentence in head for word in sentence.words][:_SAMPLE_WORDS]
    tags = [tag for sentence in head for tag in sentence.tags][:_SAMPLE_WORDS]
    example = quoted(" ".join(map("/".join, zip(words[:4], tags, strict=False))))
    faults = {"word": word_fault(words) or lemma_fault(head), "tag": tag_fault(words, tags)}
    for role, fault in faults.items():
        if fault and role not in columns:
            _object(name, format, f"{example} doesn't look like words and tags: {fault}.")
    if "tag" not in columns and sum(map(is_number, tags)) > max(2, 0.9 * len(tags)):
        warn_about(name, None, f"the tags are numbers: {example}.")
    has_warned = False
    for sentence in chain(head, sentences):
        if sentence.words[0] == "-DOCSTART-":
            yield from cut(sentence, [1])
        elif len(sentence.words) <= LONGEST_UNMARKED or is_named:
            yield sentence
        else:
            if not has_warned:
                has_warned = True
                warn_about(
                    name,
                    None,
                    f"{quoted(' '.join(sentence.words[:5]))} begins a sentence of "
                    f"{len(sentence):,} words. Those of over {LONGEST_UNMARKED:,} are cut at full "
                    f"stops, if they have any. To keep them whole: --format {format}",
                )
            yield from cut(sentence, sentence_starts(sentence.words, sentence.spaces))


def check_coverage(tagged: int, words: int, name: str, format: str, columns: Columns) -> None:
    """For a whole corpus, of which a part may well be untagged."""
    if 0 < tagged < words * _LEAST_TAGGED and "tag" not in columns:
        _object(name, format, f"only {tagged:,} of {words:,} words have a tag.")


def _object(name: str, format: str, cause: str) -> None:
    if format in _WITHOUT_COLUMNS:  # No flag could overrule an error.
        warn_about(name, None, cause)
        return
    example = "word=KEY,tag=KEY" if format in ("jsonl", "bnc", "tiger") else "word=N,tag=N"
    advice = f"Name the right columns, or confirm these, with --columns {example}"
    raise InputError(name, None, f"{cause} {advice}")


def _sample(sentences: Iterator[Sentence]) -> list[Sentence]:
    head, words, characters = [], 0, 0
    for sentence in sentences:
        head.append(sentence)
        words += len(sentence)
        characters += sum(map(len, sentence.words))
        if words >= _SAMPLE_WORDS or characters >= _SAMPLE_CHARACTERS:
            break
    return head


def _are_nearly_all_different(tags: Sequence[str]) -> bool:
    """A rich tagset also has many tags, and a short text repeats none. But theirs are codes."""
    distinct = set(tags)
    if len(tags) >= 100 and len(distinct) > 0.9 * len(tags):
        return True
    # A vocabulary grows with the square root of the text (Heaps' law), a tagset more slowly.
    is_open = len(tags) > 2 and len(distinct) > min(0.75 * len(tags), 12 * math.sqrt(len(tags)))
    are_named = share(tag.upper() in KNOWN_TAGS for tag in distinct if tag.isalpha()) >= 0.25
    return is_open and not are_named and share(map(_is_word_or_count, distinct)) > 0.6


def _is_word_or_count(cell: str) -> bool:
    letters = re.sub("[-' ]", "", cell)
    is_speakable = len(_VOWEL.findall(letters)) >= len(letters) / 6
    is_word = len(letters) > 2 and letters.isalpha() and not letters.isupper() and is_speakable
    return is_word or is_number(cell.replace(".", "", 1))
