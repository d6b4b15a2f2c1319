"""Brill's method in the plainest way, to check the kernels against."""

from itertools import product

from spacy_hmm_tagger.brill.features import FEATURES, Word, ends_clause
from spacy_hmm_tagger.brill.rules import Condition, Rule
from spacy_hmm_tagger.brill.templates import FIRST, LAST, REACH


def offset_of(end, words, i):
    if end not in (FIRST, LAST):
        return end
    step, offset = (-1 if end == FIRST else 1), 0
    while abs(offset) < REACH and 0 <= i + offset + step < len(words):
        if ends_clause(words[i + offset + step]):
            break
        offset += step
    return offset


def values_of(slot, words, tags, i, dictionary):
    values = set()
    for j in range(i + offset_of(slot.first, words, i), i + offset_of(slot.last, words, i) + 1):
        if not 0 <= j < len(words):
            values.add(None)
        elif slot.feature == "tag":
            values.add(tags[j])
        else:
            values.update(FEATURES[slot.feature](Word(words[j], dictionary)))
    return values


def apply_rule(rule, words, tags, dictionary, *, immediate, may_become):
    """The sentence's tags after the rule."""
    result = list(tags)
    seen = result if immediate else tags
    for i in range(len(words)):
        if (
            rule.old_tag in (None, tags[i])
            and may_become(i, rule.new_tag)
            and all(v in values_of(s, words, seen, i, dictionary) for s, v in rule.conditions)
        ):
            result[i] = rule.new_tag
    return result


def rules_that_fix_an_error(templates, words, tags, gold, dictionary, *, any_tag):
    for i, template in product(range(len(words)), templates):
        if gold[i] and gold[i] != tags[i]:
            for values in product(*(values_of(s, words, tags, i, dictionary) for s in template)):
                for old_tag in (tags[i], None) if any_tag else (tags[i],):
                    yield Rule(old_tag, gold[i], tuple(map(Condition, template, values)))
