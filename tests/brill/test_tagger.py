import random
from collections import Counter

import numpy as np
import pytest

from spacy_hmm_tagger.brill._tagger import RuleIndex
from spacy_hmm_tagger.brill.features import FEATURES, TagDictionary, Word
from spacy_hmm_tagger.brill.model import BrillModel
from spacy_hmm_tagger.brill.rule_text import load_rule_list
from spacy_hmm_tagger.brill.rules import Condition, Rule, RuleList
from spacy_hmm_tagger.brill.tagger import Tagger
from spacy_hmm_tagger.brill.templates import FIRST, LAST, Slot
from tests.brill.reference import apply_rule

LABELS = ("A", "B", "C", "D")
WORDS = ["a", "b", "ab", "Ab", "cab", "7", ","]
ENDS = [FIRST, -30, -3, -2, -1, -1, 0, 0, 1, 1, 2, 30, LAST]
DICTIONARY = TagDictionary.from_counts(
    Counter([("a", "A"), ("a", "B"), ("b", "C"), ("ab", "B"), ("ab", "C"), (",", "A")])
)
LEXICON = {"cab": ("A", "D"), "b": ("B", "C")}


def run(model, sentences, tags, *, fixed=None, lexicon=None, documents=()):
    """The tags, with "?" for one outside the labels, and the trace."""
    words = [word for sentence in sentences for word in sentence]
    types = sorted(set(words))
    tagger = Tagger(model, lexicon or {})
    tagger.add(types)
    result, changes = tagger.tag(
        np.array([types.index(word) for word in words], dtype=np.int32),
        np.array([i == 0 for sentence in sentences for i in range(len(sentence))]),
        np.array([-2 if tag == "?" else model.labels.index(tag) for tag in tags], dtype=np.int32),
        np.array(fixed or [False] * len(words)),
        [0, *documents],
        trace=True,
    )
    return [model.labels[tag] if tag >= 0 else "?" for tag in result], changes


def typed(*lines):
    return BrillModel(LABELS, DICTIONARY).with_rules(load_rule_list(lines))


def random_rule(rng):
    conditions = []
    for _ in range(rng.choice([0, 1, 1, 1, 2, 2, 2, 3])):
        first, last = (
            sorted(rng.choices(ENDS, k=2)) if rng.random() < 0.4 else [rng.choice(ENDS)] * 2
        )
        feature = rng.choice(["tag"] * 15 + ["word"] * 4 + list(FEATURES))
        values = LABELS
        if feature != "tag":
            values = list(FEATURES[feature](Word(rng.choice(WORDS), DICTIONARY)))
        conditions.append(Condition(Slot(feature, first, last), rng.choice([*values, None])))
    return (
        Rule(*rng.sample(LABELS, 2), tuple(conditions))
        if rng.random() < 0.9
        else Rule(None, rng.choice(LABELS), tuple(conditions))
    )


def reference(rules, words, tags, fixed):
    def may_become(i, rule, is_for_unknown):
        known = DICTIONARY.tags.get(words[i])
        if fixed[i] or (known and is_for_unknown):
            return False
        if words[i] in LEXICON:
            return rule.new_tag in LEXICON[words[i]]
        is_meant = rule.new_tag == "D" or Slot("word") in dict(rule.conditions)
        return not (known and rules.valid_tags) or rule.new_tag in known or is_meant

    history = [[] for _ in words]
    for section, is_for_unknown in ((rules.unknown, True), (rules.contextual, False)):
        for rule in section:
            allowed = [may_become(i, rule, is_for_unknown) for i in range(len(words))]
            after = apply_rule(
                rule,
                words,
                tags,
                DICTIONARY,
                immediate=rules.changes == "immediate",
                may_become=lambda i, _, allowed=allowed: allowed[i],
            )
            for i in range(len(words)):
                history[i] += [rule] * (after[i] != tags[i])
            tags = after
    return tags, history


@pytest.mark.parametrize("changes", ["delayed", "immediate"])
def test_the_compiled_tagger_equals_one_rule_at_a_time(changes):
    fired = 0
    for seed in range(150):
        rng = random.Random(seed)
        contextual = tuple(random_rule(rng) for _ in range(rng.choice([1, 5, 20, 20, 150])))
        unknown = tuple(random_rule(rng) for _ in range(rng.choice([0, 4])))
        rules = RuleList(contextual, unknown, changes, valid_tags=seed % 2 == 0)
        sentences = [rng.choices(WORDS, k=rng.randint(1, 9)) for _ in range(3)]
        sentences.append(rng.choices(WORDS[:-1], k=rng.choice([2, 2, 40])))
        tags, fixed, expected, history = [], [], [], []
        for words in sentences:
            start = [rng.choice(LEXICON.get(word, (*LABELS, "?"))) for word in words]
            is_fixed = [rng.random() < 0.1 for _ in words]
            result, rules_fired = reference(rules, words, start, is_fixed)
            tags, fixed = tags + start, fixed + is_fixed
            expected, history = expected + result, history + rules_fired

        model = BrillModel(LABELS, DICTIONARY, None, rules)
        result, trace = run(model, sentences, tags, fixed=fixed, lexicon=LEXICON)
        assert result == expected
        assert [[r for at, r in trace if at == i] for i in range(len(tags))] == history
        fired += len(trace)
    assert fired > 3000


@pytest.mark.parametrize(("changes", "expected"), [("delayed", "ABBB"), ("immediate", "ABAB")])
def test_an_immediate_change_is_seen_by_the_next_token(changes, expected):
    model = typed(f"changes = {changes}", "A -> B if tag[-1] = A")
    assert run(model, [["x"] * 4], "AAAA")[0] == list(expected)


def test_follows_and_precedes_see_the_whole_document_and_no_other():
    model = typed("A -> B if follows = to", "A -> C if precedes = x")
    sentences = [["x"], ["to", "x"], ["to"], ["x"], ["to"]]
    assert run(model, sentences, "AAAAAA", documents=[4])[0] == list("BCBCAA")


def test_the_lexicon_overrules_the_start_tagger():
    model = typed()
    result, _ = run(
        model, [["b", "b", "cab", "cab"]], "AB?B", fixed=[False] * 3 + [True], lexicon=LEXICON
    )
    assert result == list("CBAB")


@pytest.mark.parametrize(
    "rule",
    [(2, 0, []), (-2, 0, []), (0, 2, []), (0, 1, [(1, 0, 0, 0)]), (0, 1, [(-1, -31, 0, 0)])],
)
def test_the_kernel_refuses_rules_that_would_read_out_of_bounds(rule):
    with pytest.raises(ValueError, match="outside"):
        RuleIndex([rule], 2, False)


def test_the_kernel_refuses_arrays_that_would_read_out_of_bounds():
    index = RuleIndex([(0, 1, [])], 2, False)
    tags, marks = np.zeros(2, dtype=np.int32), np.zeros(2, dtype=np.uint8)
    with pytest.raises(ValueError, match="no such profile"):
        index.apply(tags, tags + 1, marks, marks)
    with pytest.raises(ValueError, match="differ in length"):
        index.apply(tags, tags, marks[:1], marks)
