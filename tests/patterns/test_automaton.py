import re

from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.matcher import Matcher

from spacy_hmm_tagger.patterns.language.automaton import NO_STATES, Automaton, Edge, Lattice
from spacy_hmm_tagger.patterns.language.syntax import WORD, parse_pattern
from tests.patterns.helpers import extractor, tagged


def spans(patterns, letters):
    automaton = Automaton([parse_pattern(pattern).tree for pattern in patterns])
    edges = [
        [Edge(i, i + 1, i, automaton.keys & {WORD + letter})] for i, letter in enumerate(letters)
    ]
    found = [[] for _ in patterns]
    lattice = Lattice(edges, {})
    for number, steps in automaton.find(
        lattice, automaton.mark(lattice, 0, {len(edges): NO_STATES})
    ):
        found[number].append((steps[0].edge.start, steps[-1].edge.end))
    return found


def as_regex(pattern):
    return re.compile(pattern.replace(" ", ""))


def grow(parts, marks):
    series = st.lists(parts, min_size=1, max_size=3).map(" ".join)
    choice = st.lists(series, min_size=1, max_size=2).map("|".join)
    return st.builds("({}){}".format, choice, st.sampled_from(marks))


LETTERS = st.sampled_from("abc")
TEXTS = st.text("abc", max_size=10)
# Regex engines differ on repeats of something optional, so here each group has a fixed letter.
GROUPS = st.recursive(
    LETTERS,
    lambda parts: st.builds(
        "({} {}|{}){}".format, parts, LETTERS, LETTERS, st.sampled_from(["", "?", "*", "+"])
    ),
    max_leaves=4,
)
PATTERNS = st.lists(GROUPS, min_size=1, max_size=3).map(" ".join)


@settings(max_examples=200)
@given(st.lists(PATTERNS, min_size=1, max_size=4), TEXTS)
def test_each_pattern_of_a_set_matches_like_a_regular_expression(patterns, text):
    patterns = [pattern for pattern in patterns if not as_regex(pattern).match("")]
    expected = [[match.span() for match in as_regex(p).finditer(text)] for p in patterns]
    assert spans(patterns, text) == expected


@settings(max_examples=200)
@given(
    st.recursive(LETTERS, lambda parts: grow(parts, ["", "?", "*", "+"]), max_leaves=5),
    st.text("abc", max_size=5),
)
def test_nested_repeats_accept_what_a_regular_expression_accepts(inner, text):
    pattern = f"s {inner} e"
    assert bool(spans([pattern], f"s{text}e")[0]) == bool(as_regex(pattern).match(f"s{text}e"))


@given(st.lists(st.sampled_from(["DT", "JJ", "NN", "VBZ"]), min_size=1, max_size=12))
def test_strict_mode_agrees_with_spacys_matcher(tags):
    doc = tagged(" ".join(f"w/{tag}" for tag in tags))
    matcher = Matcher(doc.vocab)
    pattern = [{"TAG": "DT", "OP": "?"}, {"TAG": "JJ", "OP": "*"}, {"TAG": "NN"}]
    matcher.add("np", [pattern], greedy="LONGEST")
    relations = extractor("DT? JJ* NN", strict=True)(doc)._.relations
    found = [(relation.span.start, relation.span.end) for relation in relations]
    assert found == sorted((start, end) for _, start, end in matcher(doc))


def test_patterns_that_make_backtracking_explode_just_finish():
    assert spans(["a? " * 40 + "b", "((a*)+ a?)* c"], "a" * 5000 + "b") == [[(4960, 5001)], []]
