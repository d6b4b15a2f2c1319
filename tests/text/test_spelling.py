import unicodedata

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from spacy_hmm_tagger.text.spelling import is_blank, normalize, with_plain_keys


@pytest.mark.parametrize(
    ("word", "plain"),
    [
        ("iſt", "ist"),
        ("ﬁnden", "finden"),
        ("𝗻𝗲𝘃𝗲𝗿", "never"),
        ("Ｈａｕｓ！", "Haus!"),
        ("Bundes\xadregie\xadrung", "Bundesregierung"),
        ("\u200bgut\u2060.\ufeff", "gut."),
        ("scho\u200b\u0308n", "schön"),
        ("„so“…", '"so"...'),
        ("5″", '5"'),
        ("geht´s", "geht´s"),
        ("Straße", "Straße"),
        ("\u200b", "\u200b"),
    ],
)
def test_the_plain_form(word, plain):
    assert normalize(word) == plain


@given(st.text(min_size=1))
@example("ẛ\u0323\u200d")
def test_the_plain_form_is_stable_and_never_empty(word):
    plain = normalize(word)
    assert plain and normalize(plain) == plain
    assert normalize(unicodedata.normalize("NFC", word)) == plain


def test_every_letter_is_folded_as_nfkc_does():
    letters = (chr(code) for code in range(0x20000) if chr(code).isalpha())
    folded = ((letter, unicodedata.normalize("NFKC", letter)) for letter in letters)
    assert [a for a, b in folded if " " not in b and normalize(a) != b] == []


def test_blank_tokens():
    assert list(map(is_blank, ["\u200b", " \xad\n", "\xa0", "a\u200b", ""])) == [1, 1, 1, 0, 0]


def test_a_plain_word_wins_over_one_that_folds_to_it():
    table = with_plain_keys({"iſt": 1, "ist": 2, "ſo": 3})
    assert (table["ist"], table["so"]) == (2, 3)
