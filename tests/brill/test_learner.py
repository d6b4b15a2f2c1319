import random
from collections import Counter

import numpy as np
import pytest

from spacy_hmm_tagger.brill.features import TagDictionary, Word
from spacy_hmm_tagger.brill.learner import RuleLearner, TrainingText
from spacy_hmm_tagger.brill.templates import parse_templates
from tests.brill.reference import apply_rule, rules_that_fix_an_error

LABELS = ["A", "B", "C"]
WORDS = ["a", "b", "ab", "Ba", "cab", ","]
TEMPLATES = parse_templates(
    [
        *("tag[-1]", "tag[1..2]", "tag[-1] and tag[1]", "word[0] and tag[-2]", "word[-2..-1]"),
        *("suffix", "tag[first..-1]", "tag[last] and shape", "tag[first]", "tag[1..last]"),
    ]
)


class Corpus:
    """Random sentences, with the reference's view of what a rule does to them."""

    def __init__(self, seed, *, immediate, valid_tags, unknown_words):
        rng = random.Random(seed)
        self.words = [rng.choices(WORDS, k=rng.randint(1, 8)) for _ in range(7)]
        self.tags = [rng.choices(LABELS, k=len(words)) for words in self.words]
        self.gold = [rng.choices([*LABELS, ""], [4, 3, 2, 1], k=len(w)) for w in self.words]
        pairs = zip(rng.choices(WORDS, k=6), rng.choices(LABELS, k=6), strict=True)
        self.dictionary = TagDictionary.from_counts(Counter(pairs))
        self.options = {
            "immediate": immediate,
            "valid_tags": valid_tags,
            "unknown_words": unknown_words,
        }

    def learner(self, **thresholds):
        text = TrainingText(
            LABELS,
            [Word(word, self.dictionary) for word in WORDS],
            numbers(self.words, WORDS),
            np.array([i == 0 for words in self.words for i in range(len(words))]),
            numbers(self.tags, LABELS),
            numbers(self.gold, LABELS),
        )
        return RuleLearner(text, TEMPLATES, **thresholds, **self.options)

    def allows(self, word, tag):
        known = self.dictionary.tags.get(word)
        if known and self.options["unknown_words"]:
            return False
        return not (known and self.options["valid_tags"]) or tag in known

    def effect(self, rule):
        after = [
            apply_rule(
                rule,
                words,
                tags,
                self.dictionary,
                immediate=self.options["immediate"],
                may_become=lambda i, tag, words=words: self.allows(words[i], tag),
            )
            for words, tags in zip(self.words, self.tags, strict=True)
        ]
        triples = list(zip(*map(flat, (self.tags, after, self.gold)), strict=True))
        fixed = sum(old != new == gold for old, new, gold in triples)
        broke = sum(gold == old != new for old, new, gold in triples)
        return after, fixed, broke

    def best_gain(self, min_precision):
        candidates = {
            rule
            for sentence in zip(self.words, self.tags, self.gold, strict=True)
            for rule in rules_that_fix_an_error(
                TEMPLATES, *sentence, self.dictionary, any_tag=self.options["unknown_words"]
            )
        }
        counts = (self.effect(rule)[1:] for rule in candidates)
        return max((f - b for f, b in counts if f and f / (f + b) >= min_precision), default=0)


def flat(sentences):
    return [item for sentence in sentences for item in sentence]


def numbers(sentences, names):
    return np.array([names.index(x) if x else -1 for x in flat(sentences)], dtype=np.int32)


@pytest.mark.parametrize("seed", range(24))
def test_each_delayed_rule_has_the_best_gain_that_brute_force_finds(seed):
    corpus = Corpus(seed, immediate=False, valid_tags=seed % 2 == 0, unknown_words=seed % 3 == 0)
    min_gain, min_precision = [(1, 0.0), (2, 0.0), (1, 0.8), (2, 0.75)][seed // 6]
    for rule in corpus.learner(min_gain=min_gain, min_precision=min_precision):
        assert rule.gain == corpus.best_gain(min_precision) >= min_gain
        corpus.tags = corpus.effect(rule)[0]
    assert corpus.best_gain(min_precision) < min_gain


@pytest.mark.parametrize("immediate", [False, True])
def test_rules_record_what_they_really_fixed_and_broke(immediate):
    learnt = 0
    for seed in range(150):
        corpus = Corpus(
            seed, immediate=immediate, valid_tags=seed % 2 == 0, unknown_words=seed % 5 == 0
        )
        learner = corpus.learner(min_gain=1, min_precision=0.6)
        for rule in learner:
            corpus.tags, fixed, broke = corpus.effect(rule)
            assert (rule.fixed, rule.broke) == (fixed, broke)
            assert fixed > broke and fixed / (fixed + broke) >= 0.6
            learnt += 1
        assert learner.tags.tolist() == numbers(corpus.tags, LABELS).tolist()
    assert learnt > 500
