"""Slow, plain versions of what the kernels compute, and random corpora to compare them on."""

import math
from collections import Counter
from itertools import product

from hypothesis import strategies as st

from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.hmm.lexical import terms
from spacy_hmm_tagger.hmm.search._viterbi import TERM_UNIT
from spacy_hmm_tagger.hmm.settings import UNKNOWN_WORD_METHODS, Settings
from spacy_hmm_tagger.hmm.smoothing import METHODS

WORDS = ["a", "b", "B", "cab", "dab", "."]
END = None

tokens = st.tuples(st.sampled_from(WORDS), st.sampled_from("WXYZ"))
corpora = st.lists(st.lists(tokens, min_size=1, max_size=6), min_size=1, max_size=12).map(
    lambda sentences: [Sentence(*map(list, zip(*pairs, strict=True))) for pairs in sentences]
)
texts = st.lists(st.sampled_from([*WORDS, "new", "Crab"]), min_size=1, max_size=4)


def shape(word):
    first = word[:1]
    if first.isupper():
        kind = "A" if len(word) > 1 and word.isupper() else "X"
    else:
        kind = "x" if first.isalpha() else "d" if first.isdigit() else "."
    return kind + word[-1:].lower()


def all_settings(**fixed):
    choices = {
        "order": st.sampled_from([0, 1, 2]),
        "lexical": st.booleans(),
        "smoothing": st.sampled_from(METHODS),
        "emission_smoothing": st.sampled_from([None, "guesser", *METHODS]),
        "unknown_words": st.sampled_from(UNKNOWN_WORD_METHODS),
    }
    return st.builds(Settings, **choices | {name: st.just(value) for name, value in fixed.items()})


def sentences(*lines):
    return [
        Sentence(*map(list, zip(*(item.rsplit("/", 1) for item in line.split()), strict=True)))
        for line in lines
    ]


def log(probability):
    return math.log(probability) if probability > 0 else -math.inf


def transition_score(model, tags):
    end = len(model.labels)
    path = [end, end, *tags, end]
    return sum(
        log(model.transitions.after(*path[i : i + 2])[path[i + 2]]) for i in range(len(tags) + 1)
    )


def textbook_scores(model, words):
    """log P(words, tags) of every tag sequence, from the model's public probabilities."""
    emissions = [_emissions(model, word, i == 0) for i, word in enumerate(words)]
    return {
        tags: transition_score(model, tags)
        + sum(log(row[tag]) for row, tag in zip(emissions, tags, strict=True))
        for tags in product(range(len(model.labels)), repeat=len(words))
    }


def _emissions(model, word, initial):
    if model.word_number(word) is not None:
        return model.emission_probabilities(word)
    return model.unknown_word_scores([word], initial).matrix(len(model.labels))[0]


def context_score(corpus, order, words, tags):
    """The lexical terms of one tagged sentence, counted afresh from the corpus."""
    total = 0.0
    for term in terms.TERMS.values():
        if term.order > order:
            continue
        seen = Counter(event for s in corpus for event in _events(term, s.words, s.tags))
        for clue, given, tag in _events(term, words, tags):
            with_clue = {t: n for (c, g, t), n in seen.items() if (c, g) == (clue, given)}
            if with_clue:
                alone = [(t, n) for (_, g, t), n in seen.items() if g == given]
                lower = sum(n for t, n in alone if t == tag) / sum(n for _, n in alone)
                novel = term.caution * len(with_clue)
                gain = with_clue[tag] / lower if tag in with_clue else 0
                ratio = (gain + novel) / (sum(with_clue.values()) + novel)
                total += round(term.weight * math.log(ratio) / TERM_UNIT) * TERM_UNIT
    return total


def _events(term, words, tags):
    values = {
        "word": dict(enumerate(word.lower() for word in words)),
        "shape": dict(enumerate(map(shape, words))),
        "tag": dict(enumerate([END, END, *tags, END], -2)),
    }
    for i in range(len(words)):
        if all(i + distance in values[kind] for kind, distance in term.columns):
            event = [values[kind][i + distance] for kind, distance in term.columns]
            yield event[term.clue], event[1 - term.clue], event[2]


def beam_search(model, words, threshold, limit):
    """The textbook's pruned Viterbi. Returns the best score and whether the limit cut a tie."""
    end, keep = len(model.labels), max(model.settings.order, 1)
    states, cut_a_tie = {(end,) * keep: 0.0}, False
    for i, word in enumerate(words):
        fresh = {}
        for (state, score), tag in product(states.items(), range(end)):
            step = (
                model.transitions.after(state[0], state[-1])[tag]
                * _emissions(model, word, i == 0)[tag]
            )
            new = (*state, tag)[-keep:]
            fresh[new] = max(fresh.get(new, -math.inf), score + log(step))
        ranked = sorted(fresh.items(), key=lambda item: -item[1])
        if limit and len(ranked) > limit:
            cut_a_tie |= ranked[limit - 1][1] - ranked[limit][1] < 1e-9
        floor = ranked[0][1] - math.log(threshold or math.inf) - 1e-9
        states = {state: score for state, score in ranked[:limit] if score >= floor}
    ends = (score + log(model.transitions.after(s[0], s[-1])[end]) for s, score in states.items())
    return max(ends), cut_a_tie
