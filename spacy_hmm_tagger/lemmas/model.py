"""Counts of word, tag and lemma, the rules learnt from them, and how both are saved."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..files import saved
from ..text.sentence import Sentence
from ._lemmatizer import Lemmatizer, TagTable
from .dictionary import unpack_dictionary
from .rules import learn_rules

LemmaCounts = Counter[tuple[str, str, str]]  # word, tag, lemma
# By tag: words, their lemmas ("" for the word itself) and counts, the commonest first.
Columns = dict[str, tuple[list[str], list[str], list[int]]]


def count_lemmas(sentences: Iterable[Sentence]) -> LemmaCounts:
    """Words that lack a tag or a lemma are left out."""
    counts: LemmaCounts = Counter()
    for sentence in sentences:
        if sentence.lemmas:
            counts.update(zip(sentence.words, sentence.tags, sentence.lemmas, strict=True))
    return Counter({key: count for key, count in counts.items() if all(key)})


class LemmaModel:
    """Made from its `state`, which holds the rules so that loading need not learn them."""

    def __init__(self, state: dict[str, Any]) -> None:
        self.state = state
        columns, rules = saved.unpack_data(state["columns"]), saved.unpack_data(state["rules"])
        tables = {tag: TagTable(words, lemmas) for tag, (words, lemmas, _) in columns.items()}
        for tag, table in tables.items():
            table.set_rules(*rules[tag])
        self.is_empty = not tables
        self.lemma = Lemmatizer(tables, unpack_dictionary(state["dictionary"])).lemma

    @classmethod
    def learnt(cls, counts: LemmaCounts, packed_dictionary: dict[str, Any]) -> "LemmaModel":
        columns: Columns = {}
        for (word, tag, lemma), count in counts.most_common():
            words, lemmas, numbers = columns.setdefault(tag, ([], [], []))
            words.append(word)
            lemmas.append("" if lemma == word else lemma)
            numbers.append(count)
        dictionary = unpack_dictionary(packed_dictionary)
        rules = {}
        for tag, (words, lemmas, _) in columns.items():
            table = TagTable(words, lemmas)
            rules[tag] = learn_rules(table.lemmas, table.lower_lemmas, dictionary)
        return cls(
            {
                "columns": saved.pack_data(columns),
                "rules": saved.pack_data(rules),
                "dictionary": packed_dictionary,
            }
        )

    def with_more(self, counts: LemmaCounts) -> "LemmaModel":
        earlier: LemmaCounts = Counter()
        for tag, columns in saved.unpack_data(self.state["columns"]).items():
            for word, lemma, count in zip(*columns, strict=True):
                earlier[word, tag, lemma or word] = count
        return self.learnt(earlier + counts, self.state["dictionary"])

    def __reduce__(self) -> tuple[Any, ...]:
        return LemmaModel, (self.state,)
