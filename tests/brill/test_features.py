from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.brill.features import FEATURES, TagDictionary, Word, ends_clause, shape
from spacy_hmm_tagger.brill.templates import parse_templates

DICTIONARY = TagDictionary(
    {'"': ("Q",), "walk": ("VB", "NN"), "walked": ("VBD",), "rewalks": ("VBZ",)}
)


@pytest.mark.parametrize(
    ("feature", "word", "values"),
    [
        ("lower", "Walk", {"walk"}),
        ("prefix", "abc", {"a", "ab", "abc"}),
        ("suffix", "walking", {"g", "ng", "ing", "king"}),
        ("char", "a-a", {"a", "-"}),
        ("cut_prefix", "outwalk", {"out"}),
        ("cut_prefix", "underwalk", set()),
        ("cut_suffix", "walkedly", {"ly", "edly"}),
        ("add_prefix", "walks", {"re"}),
        ("add_suffix", "wal", {"k", "ked"}),
        ("may_be", "walk", {"VB", "NN"}),
        ("may_be", "``", {"Q"}),
        ("other_case", "WALK", {"VB"}),
        ("other_case", "walk", set()),
    ],
)
def test_features(feature, word, values):
    assert set(FEATURES[feature](Word(word, DICTIONARY))) == values


def test_shapes():
    words = ["für", "東京", "I", "US-Präsident", "USA", "iPod", "3rd", "1,5", ":-)"]
    assert " ".join(map(shape, words)) == (
        "lower lower capitalised capitalised upper mixed mixed number symbol"
    )


def test_quotes_do_not_end_a_clause():
    assert list(filter(ends_clause, [",", "...", "(", "--", '"', "und", "3."])) == [
        *(",", "...", "(", "--")
    ]


def test_the_named_sets_hold_brills_templates_in_both_directions():
    nonlexical, lexical = (set(parse_templates(name)) for name in ("nonlexical", "lexical"))
    assert (len(nonlexical), len(lexical - nonlexical)) == (11, 15)
    assert set(parse_templates(["tag[1..3]", "tag[1] and tag[2]"])) < nonlexical
    assert set(parse_templates("word[0] and word[1] and tag[1]")) < lexical


@given(st.lists(st.tuples(st.sampled_from("abc"), st.sampled_from("XYZ"))), st.integers(0, 9))
def test_a_dictionary_without_a_part_is_that_of_the_rest(pairs, cut):
    counts, rest = Counter(pairs), Counter(pairs[cut:])
    found = TagDictionary.from_counts(counts).without(counts, Counter(pairs[:cut])).tags
    assert {(word, tag) for word in found for tag in found[word]} == set(rest)
    for word, tags in found.items():
        assert rest[word, tags[0]] == max(rest[word, tag] for tag in tags)
