import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.lemmas._spelling import Casing, edited_stems, recased
from spacy_hmm_tagger.lemmas.edits import find_edits

words = st.text("abeä", min_size=1, max_size=9)


@pytest.mark.parametrize(
    ("word", "lemma", "stem_edit", "end_edit"),
    [
        ("dog", "dog", None, ("", "")),
        ("cities", "city", None, ("ies", "y")),
        ("is", "be", None, ("is", "be")),
        ("gegründet", "gründen", ("ge", "", False), ("t", "n")),
        ("angelegt", "anlegen", ("ge", "", True), ("t", "en")),
        ("anzukommen", "ankommen", ("zu", "", True), ("", "")),
        ("häuser", "haus", ("ä", "a", True), ("er", "")),
        ("watoto", "mtoto", ("wa", "m", False), ("", "")),
    ],
)
def test_worked_examples(word, lemma, stem_edit, end_edit):
    assert find_edits(word, lemma) == (stem_edit, end_edit)


@given(words, words)
def test_the_edits_lead_from_the_word_to_its_lemma(word, lemma):
    stem_edit, (cut, add) = find_edits(word, lemma)
    assert word.endswith(cut)
    stem = word.removesuffix(cut)
    stems = edited_stems(stem, stem_edit[:]) if stem_edit else [stem]
    assert lemma in [edited + add for edited in stems]


@pytest.mark.parametrize(
    ("lemma", "word", "casing", "expected"),
    [
        ("haus", "HÄUSER", Casing.CAPITALISED, "Haus"),
        ("dog", "Dogs", Casing.IN_LOWER_CASE, "dog"),
        ("haus", "Häuser", Casing.AS_WORD, "Haus"),
        ("ipod", "iPods", Casing.AS_WORD, "iPod"),
        ("cd", "CDs", Casing.AS_WORD, "CD"),
        ("i̇zmir", "İzmirde", Casing.AS_WORD, "İzmir"),  # its lower case is a letter longer
    ],
)
def test_casing(lemma, word, casing, expected):
    assert recased(lemma, word, casing) == expected
