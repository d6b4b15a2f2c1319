"""The ways to read a sentence: each word alone, and phrases whole or in part."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial

from ..tagsets import PENN, STTS
from .grammar.noun_phrases import Phrase
from .grammar.roles import BE, DO, HABEN, HAVE, is_english_auxiliary
from .grammar.structure import Structure
from .language.automaton import Edge, Lattice
from .language.syntax import ANY, CLASS, EXACT_WORD, HEAD, WORD, Key

_OTHER_VERB = re.compile("[^,!]{0,30}[VI]")
_SAME_WORDS = {("an", "D"): "a", ("a", "D"): "an", ("n't", "R"): "not"}
# The tags that a word gains when its role overrules the tagger: in English, in German.
_TAGS_OF_ROLE = {
    "A": (("ADJ", "JJ"), ("ADJ", "ADJA")),
    "N": (("NOUN", "NN"), ("NOUN", "NN")),
    "E": (("PROPN", "NNP"), ("PROPN", "NE")),
    "O": (("PRON",), ("PRON",)),
}


def strict_lattice(sentence: Structure) -> Lattice:
    """Word by word, with the tagger's own tags."""
    return Lattice(len(sentence.words), partial(_strict_edges, sentence), {})


def phrase_lattice(sentence: Structure) -> Lattice:
    return Lattice(len(sentence.words), partial(_phrase_edges, sentence), sentence.skips)


def _strict_edges(sentence: Structure, index: int) -> Iterator[Edge]:
    word = sentence.words[index]
    is_compound_adjective = word.end - word.start > 1 and sentence.roles[index] == "A"
    classes = _classes(sentence, index) if is_compound_adjective else (word.pos, word.tag)
    yield Edge(index, index + 1, index, _word_keys(sentence, index, classes) + _keys(HEAD, classes))


def _phrase_edges(sentence: Structure, index: int) -> Iterator[Edge]:
    role = sentence.roles[index]
    if (phrase := sentence.phrase_at.get(index)) and role not in ",K":
        yield from _slot_edges(sentence, phrase, index)
    if role in "RY":
        yield from _graded_adjective(sentence, index)
    classes = _classes(sentence, index)
    if "VERB" in classes and _has_particle(sentence, index):
        yield Edge(index, index + 2, index, (CLASS + "VERB", HEAD + "VERB"))
    keys = _word_keys(sentence, index, classes)
    if same := _SAME_WORDS.get((sentence.lower[index], role)):
        keys += (WORD + same,)
    if role not in "NE" and "NOUN" not in classes and "PROPN" not in classes:
        keys += _keys(HEAD, classes)
    yield Edge(index, index + 1, index, keys)


def _slot_edges(sentence: Structure, phrase: Phrase, start: int) -> Iterator[Edge]:
    """A slot takes the phrase, less any beginning or end that the pattern spells out.

    So `a ADJ Y` finds "catapult", `X 's Y` the owner, and `gives X Y` parts "Mary flowers".
    """
    roles = sentence.roles
    readings = [(phrase.head, phrase.end)]
    for noun in range(phrase.head - 1, start - 1, -1):
        if roles[noun] in "NE":
            readings.append((noun, noun + 1))
    if phrase.head + 1 < phrase.end:
        readings.append((phrase.head, phrase.head + 1))
        # "my friend Coyote" also fills a slot for names.
        readings.append((roles.rfind("E", phrase.head + 1, phrase.end), phrase.end))
    for head, end in readings:
        if start <= head:
            keys = _keys(HEAD, _classes(sentence, head))
            yield Edge(start, end, head, keys, start == phrase.start, end == phrase.end)


def _has_particle(sentence: Structure, verb: int) -> bool:
    """`VERB` matches "picks up" as it matches "lifts"."""
    return sentence.role(verb + 1) == "?" and sentence.words[verb + 1].tag == "RP"


def _graded_adjective(sentence: Structure, start: int) -> Iterator[Edge]:
    """`ADJ` matches "very great" as it matches "great"."""
    head = start
    while head < start + 3 and (
        sentence.role(head) == "Y" or (sentence.role(head) == "R" and head in sentence.phrase_at)
    ):
        head += 1
    if head > start and sentence.role(head) != "$":
        classes = _classes(sentence, head)
        if "ADJ" in classes:
            yield Edge(start, head + 1, head, _keys(CLASS, classes) + _keys(HEAD, classes))


def _classes(sentence: Structure, index: int) -> tuple[str, ...]:
    """The word's tags, as its place in the sentence corrects them."""
    word, role, text = sentence.words[index], sentence.roles[index], sentence.lower[index]
    if role in _TAGS_OF_ROLE:
        tags = _TAGS_OF_ROLE[role][sentence.is_german]
        if word.pos == tags[0]:
            return word.pos, word.tag
        return (*tags, word.tag) if role == "A" and word.pos == "VERB" else tags
    if role == "T":
        return "NOUN", word.tag
    if role not in "VI":
        return word.pos, word.tag
    if word.pos not in ("VERB", "AUX"):
        return "VERB", "VBZ"
    if sentence.is_german:  # "hat Hunger", unlike "hat Hunger gehabt", has no other verb
        is_main = text in HABEN and not _OTHER_VERB.match(sentence.roles, index + 1)
        return (word.pos, word.tag, "VERB") if is_main else (word.pos, word.tag)
    if text in BE or index in sentence.auxiliaries:
        return "AUX", word.tag
    if sentence.is_attached_verb(index):  # "people using tools" is no `X VERB Y`
        return (word.tag or "VBG",)
    is_modal = is_english_auxiliary(word) and text not in HAVE and text not in DO
    return "AUX" if is_modal else "VERB", word.tag


def _word_keys(sentence: Structure, index: int, classes: tuple[str, ...]) -> tuple[Key, ...]:
    spellings = WORD + sentence.lower[index], EXACT_WORD + sentence.words[index].text
    return _keys(CLASS, classes) + spellings


@lru_cache(4096)
def _keys(prefix: str, classes: tuple[str, ...]) -> tuple[Key, ...]:
    """Where the fine tag is missing, each one that the universal tag allows will do."""
    names = {ANY, *classes}
    if "" in names:
        tags = [*STTS.tags.values(), *PENN.tags.values()]
        names |= {info.tag for info in tags if info.pos == classes[0]}
    return tuple(prefix + name for name in names)
