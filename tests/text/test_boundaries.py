from itertools import pairwise

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.text.boundaries import apply_rule, kind_of, sentence_starts
from tests.text import reference

WORDS = st.sampled_from(["It", "rains", ".", "?", "...", '"', "'", ")", ",", "1990."])
TEXTS = st.lists(st.tuples(WORDS, st.booleans()), min_size=1, max_size=25)


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("en", '"Why?" she asked. | He left (for good.) | It rained.'),
        ("en", "It rains. | Does it?! | Yes"),
        ("en", "Dr. Lee paid $3.50 for it. | it was cheap."),
        ("en", 'He said "Go." | "Why?" she asked. | (Nobody knew.) | So it ended.'),
        ("en", "Well... maybe not… | Or yes."),
        ("en", "He works at Acme Inc. | The firm is old."),
        ("de", "„Komm!“, rief sie. | »Nein.« | »Doch.«"),
        ("de", "Am 3. Mai kam z.B. Post. | Das war 1990. | Dann nie wieder."),
        ("de", "Er wurde 1000. und freute sich."),
        ("de", "..."),
    ],
)
def test_running_text(lang, text):
    doc = spacy.blank(lang)(text.replace(" | ", " "))
    starts = sentence_starts([t.text for t in doc], [bool(t.whitespace_) for t in doc])
    assert [doc[a:b].text for a, b in pairwise([*starts, len(doc)])] == text.split(" | ")


def test_without_spacing_a_quote_closes_if_one_is_open():
    words = ['"', "Go", ".", '"', "He", "went", ".", '"', "Stay", ".", '"']
    assert sentence_starts(words) == [0, 4, 7]


@given(TEXTS)
def test_a_text_can_be_cut_at_any_start_without_moving_the_others(text):
    words, spaces = zip(*text, strict=True)
    starts = sentence_starts(words, spaces)
    for n, cut in enumerate(starts):
        assert [cut + start for start in sentence_starts(words[cut:], spaces[cut:])] == starts[n:]


@given(TEXTS, st.data())
def test_it_equals_the_plain_version_and_overrules_no_mark(text, data):
    marks = np.array([1] + [data.draw(st.integers(-1, 1)) for _ in text[1:]], dtype=np.int8)
    kinds = np.array([kind_of(word) for word, _ in text], dtype=np.int8)
    spaces = np.array([space for _, space in text])
    starts = apply_rule(kinds, spaces, marks)
    assert starts.tolist() == reference.apply_rule(kinds, spaces, marks).tolist()
    assert starts[marks == 1].all() and not starts[marks == -1].any()
