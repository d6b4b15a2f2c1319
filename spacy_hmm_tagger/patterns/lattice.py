"""The ways to read a sentence: each word alone, and phrases whole or in part."""

from collections.abc import Iterator

from ..tagsets import PENN, STTS
from .grammar.analysis import Analysis
from .grammar.english import lexicon as english
from .grammar.english.roles import is_auxiliary
from .grammar.german import lexicon as german
from .grammar.phrases import Phrase
from .grammar.roles import Role, rule
from .language.automaton import Edge, Lattice
from .language.syntax import AMOUNT, ANY, CLASS, ENTITY, EXACT_WORD, HEAD, LEMMA, WORD, Key

Classes = tuple[str, ...]
Keys = frozenset[Key]

# A word of the text, with a role that it must have, and the word of a pattern that it also matches
_SAME_WORDS = {
    ("an", Role.DETERMINER): "a",
    ("a", Role.DETERMINER): "an",
    ("n't", Role.ADVERB): "not",
    **{(text, Role.PREPOSITION): same for text, same in german.CONTRACTIONS.items()},
}
# The tags that a word gains when its role overrules the tagger: in English, in German.
_TAGS_OF_ROLE = {
    Role.ADJECTIVE: (("ADJ", "JJ"), ("ADJ", "ADJA")),
    Role.NOUN: (("NOUN", "NN"), ("NOUN", "NN")),
    Role.NAME: (("PROPN", "NNP"), ("PROPN", "NE")),
    Role.PRONOUN: (("PRON",), ("PRON",)),
}
_ADVERB = rule("ADVERBS")
_VERB_WITH_PARTICLE = rule("VERBS PARTICLE")
_ONE_NOUN = rule("[DETERMINER ADJECTIVE ADVERBS]* NOUNS")
_LONG_NUMBER = rule("NUMBER{2,5}")


def spellings(keys: Keys) -> set[str]:
    """The words of a text, in lower case, that may match a word among these keys."""
    words = {key.partition(" ")[2].lower() for key in keys if key.startswith((WORD, EXACT_WORD))}
    return words | {text for (text, _), same in _SAME_WORDS.items() if same in words}


class LatticeBuilder:
    """Makes only the edges that have one of the patterns' keys."""

    def __init__(self, keys: Keys) -> None:
        self._keys = keys
        self._words = spellings(keys)
        self._has_lemmas = any(key.startswith(LEMMA) for key in keys)
        self._by_class: dict[tuple[Classes, ...], Keys] = {}
        self._by_role: list[dict[tuple[str, str, str], Keys]] = [{}, {}]  # English, German
        self._by_head_role: list[dict[tuple[str, str, str], Keys]] = [{}, {}]
        self._verb_keys = keys & {CLASS + "VERB", HEAD + "VERB"}
        self._has_adjectives = any(
            self._class_keys(tags, tags) for tags in (("ADJ", ""), ("ADJ", "ADJA"))
        )

    def strict(self, sentence: Analysis) -> Lattice:
        """Word by word, with the tagger's own tags."""
        edges = []
        for index, word in enumerate(sentence.words):
            classes: Classes = (word.pos, word.tag)
            if word.end - word.start > 1 and sentence.roles[index] == Role.ADJECTIVE:
                classes = _classes(sentence, index)
            keys = self._class_keys(classes, classes) | self._word_keys(sentence, index)
            keys |= self._keys & {LEMMA + word.lemma, ENTITY + word.entity}
            edges.append([Edge(index, index + 1, index, keys)] if keys else [])
        return Lattice(edges, {})

    def with_phrases(self, sentence: Analysis) -> Lattice:
        roles, by_role = sentence.roles, self._by_role[sentence.is_german]
        edges: list[tuple[Edge, ...]] = []
        for index, word in enumerate(sentence.words):
            role = roles[index]
            keys = by_role.get((role, word.tag, word.pos))
            if keys is None:
                classes = _classes(sentence, index)
                is_in_slot = role in Role.NOUNS or "NOUN" in classes or "PROPN" in classes
                keys = self._class_keys(classes, () if is_in_slot else classes)
                if role not in Role.VERBS:  # the class of a verb depends on its clause
                    by_role[role, word.tag, word.pos] = keys
            if self._has_lemmas or sentence.lower[index] in self._words:
                keys |= self._word_keys(sentence, index) | self._more_keys(sentence, index)
            edges.append((Edge(index, index + 1, index, keys),) if keys else ())
        for edge in self._longer_edges(sentence):
            edges[edge.start] = (edge, *edges[edge.start])
        for phrase in sentence.phrases:
            self._add_slot_edges(sentence, phrase, edges)
        return Lattice(edges, sentence.skips)

    def _more_keys(self, sentence: Analysis, index: int) -> Keys:
        """Its lemmas, and "a" for "an" or "in" for "im"."""
        keys = {LEMMA + lemma for lemma in _lemmas(sentence, index)} if self._has_lemmas else set()
        if same := _SAME_WORDS.get((sentence.lower[index], sentence.roles[index])):
            keys.add(WORD + same)
        return self._keys & keys

    def _longer_edges(self, sentence: Analysis) -> Iterator[Edge]:
        """`ADJ` matches "very great" as it matches "great", and `VERB` "picks up" as "lifts"."""
        for adverb in _ADVERB.finditer(sentence.roles) if self._has_adjectives else ():
            yield from self._graded_adjective(sentence, adverb.start())
        if self._verb_keys and not sentence.is_german:
            for verb in _VERB_WITH_PARTICLE.finditer(sentence.roles):
                if "VERB" in _classes(sentence, verb.start()):
                    yield Edge(verb.start(), verb.end(), verb.start(), self._verb_keys)

    def _add_slot_edges(
        self, sentence: Analysis, phrase: Phrase, edges: list[tuple[Edge, ...]]
    ) -> None:
        """A slot takes the phrase, less any beginning or end that the pattern spells out.

        So `a ADJ Y` finds "catapult", `X 's Y` the owner, and `gives X Y` parts "Mary flowers".
        """
        roles = sentence.roles
        first, last, head = phrase.start, phrase.end, phrase.head
        if roles[head] == Role.NUMBER:
            edges[first] = (*self._number_edges(sentence, phrase), *edges[first])
            return
        extents = [(head, last)]
        nested = range(phrase.inner[0].start, phrase.inner[-1].end) if phrase.inner else ()
        for inner in phrase.inner:
            self._add_slot_edges(sentence, inner, edges)
        if last - first > 1 and not _ONE_NOUN.fullmatch(roles, first, last):
            nouns = (at for at in range(head - 1, first - 1, -1) if roles[at] in Role.NOUNS)
            extents += [(at, at + 1) for at in nouns if at not in nested]
            if head + 1 < last:
                extents.append((head, head + 1))
                is_title = roles[head + 1] == roles[last - 1] == Role.QUOTE and head + 2 < last
                if (name := last - 2 if is_title else roles.rfind(Role.NAME, head + 1, last)) >= 0:
                    extents.append((name, last))  # "my friend Coyote" also fills a slot for names
            if number := _LONG_NUMBER.search(roles, first, last):  # "*1.2 million* traps"
                start, end = number.span()
                if keys := self._head_keys(sentence, end - 1):
                    edges[start] = (Edge(start, end, end - 1, keys), *edges[start])
        for head, end in reversed(extents):
            keys = self._head_keys(sentence, head)
            if phrase.is_name and end == last:
                keys |= self._class_keys((), _TAGS_OF_ROLE[Role.NAME][sentence.is_german])
            if keys:
                edges[first] = (Edge(first, end, head, keys, True, end == last), *edges[first])
                if (
                    len(extents) == 1
                    and not any(edges[first + 1 : head])
                    and len(edges[first]) == 1
                ):
                    break  # nothing can match the phrase's beginning
                for start in range(first + 1, head + 1):
                    if roles[start] not in Role.COMMA + Role.AND and start not in nested:
                        edge = Edge(start, end, head, keys, False, end == last)
                        edges[start] = (edge, *edges[start])

    def _number_edges(self, sentence: Analysis, phrase: Phrase) -> Iterator[Edge]:
        """A slot without a class takes figures, but not "one" in "one of the men"."""
        start, end, head = phrase.start, phrase.end, phrase.head
        if keys := self._head_keys(sentence, head):
            yield Edge(start, end, head, keys)
        is_figure = end - start > 1 or not sentence.lower[start].isalpha()
        if AMOUNT in self._keys and is_figure and not sentence.is_time_before_object(phrase):
            yield Edge(start, end, head, frozenset([AMOUNT]), can_open=False)

    def _graded_adjective(self, sentence: Analysis, start: int) -> Iterator[Edge]:
        head, roles = start, sentence.roles
        while head < start + 3 and (
            roles[head] == Role.DEGREE
            or (roles[head] == Role.ADVERB and head in sentence.phrase_at)
        ):
            head += 1
        classes = _classes(sentence, head) if start < head < len(sentence.words) else ()
        if "ADJ" in classes and (keys := self._class_keys(classes, classes)):
            yield Edge(start, head + 1, head, keys)

    def _head_keys(self, sentence: Analysis, head: int) -> Keys:
        word, by_role = sentence.words[head], self._by_head_role[sentence.is_german]
        kind = sentence.roles[head], word.tag, word.pos
        keys = by_role.get(kind)
        if keys is None:
            keys = by_role[kind] = self._class_keys((), _classes(sentence, head))
        return keys | (self._keys & {ENTITY + word.entity}) if word.entity else keys

    def _word_keys(self, sentence: Analysis, index: int) -> Keys:
        return self._keys & {WORD + sentence.lower[index], EXACT_WORD + sentence.words[index].text}

    def _class_keys(self, as_word: Classes, as_head: Classes) -> Keys:
        keys = self._by_class.get((as_word, as_head))
        if keys is None:
            named = [CLASS + name for name in _names(as_word)]
            named += [HEAD + name for name in _names(as_head)]
            keys = self._by_class[as_word, as_head] = self._keys.intersection(named)
        return keys


def _lemmas(sentence: Analysis, index: int) -> tuple[str, ...]:
    """The verb in "stellt einen Koch ein" has two: "stellen" and "einstellen"."""
    lemma = sentence.words[index].lemma
    if sentence.is_german and sentence.roles[index] in Role.VERBS:
        clause = sentence.clause_of_verb.get(index)
        if clause and clause.particle is not None:
            return lemma, sentence.lower[clause.particle] + lemma
    elif sentence.roles[index] in Role.VERBS and (clause := sentence.clause_of_verb.get(index)):
        helpers = [
            sentence.lower[at] for at in clause.group[:-1] if sentence.roles[at] in Role.VERBS
        ]
        # After "did" or "may" it is a base form, though "found" is tagged as the past of "find".
        if index == clause.verb and helpers and helpers[-1] in english.DO | english.MODAL_WORDS:
            return (sentence.lower[index],)
    return (lemma,)


def _names(classes: Classes) -> set[str]:
    """Where the fine tag is missing, each one that the universal tag allows will do."""
    names = {ANY, *classes} if classes else set()
    if "" in names:
        tags = [*STTS.tags.values(), *PENN.tags.values()]
        names |= {info.tag for info in tags if info.pos == classes[0]}
    return names


def _classes(sentence: Analysis, index: int) -> Classes:
    """The word's tags, as its place in the sentence corrects them."""
    word, role = sentence.words[index], sentence.roles[index]
    if role in _TAGS_OF_ROLE:
        tags = _TAGS_OF_ROLE[role][sentence.is_german]
        if word.pos == tags[0]:
            return word.pos, word.tag
        return (*tags, word.tag) if role == Role.ADJECTIVE and word.pos == "VERB" else tags
    if role in Role.VERBS:
        return _classes_of_verb(sentence, index)
    return "NOUN" if role == Role.DAY else word.pos, word.tag


def _classes_of_verb(sentence: Analysis, index: int) -> Classes:
    word, text = sentence.words[index], sentence.lower[index]
    clause = sentence.clause_of_verb.get(index)
    is_main = clause is None or clause.verb == index
    if word.pos not in ("VERB", "AUX"):
        return ("VERB", "VVFIN" if sentence.is_german else "VBZ") if is_main else ("AUX", "MD")
    if sentence.is_german:  # "hat Hunger", unlike "hat gegessen", has no other verb
        has_object = is_main and (text in german.HABEN or text not in german.AUXILIARIES)
        return (word.pos, word.tag, "VERB") if has_object else (word.pos, word.tag)
    if text in english.BE or not is_main:
        return "AUX", word.tag
    takes_no_object = text in english.LIKE_PREPOSITIONS or (clause and clause.is_passive)
    if takes_no_object and clause and clause.finite is None and clause.subject:
        return (word.tag or "VBG",)  # "a firm called Acme", "news regarding Acme"
    is_modal = is_auxiliary(word) and text not in english.AUXILIARIES
    return "AUX" if is_modal else "VERB", word.tag
