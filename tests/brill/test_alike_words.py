from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.brill._words import AlikeWords
from spacy_hmm_tagger.brill.features import shape

TAGS = {"a": ("DT",), "A": ("DT",), "ab": ("NN", "VB"), "b": ("NN", "VB"), "ä": ("FW",)}
LISTED = ["b", "Ab"]


@given(st.lists(st.text("abAB1-äÄǅ字", max_size=4), max_size=60), st.booleans())
def test_words_share_a_profile_only_if_rules_cannot_tell_them_apart(words, by_shape):
    numbers = {}

    def profile_of(word):
        is_named = word in LISTED or not word[:1].isalnum()
        key = word if is_named else (TAGS.get(word), by_shape and shape(word))
        return numbers.setdefault(key, len(numbers))

    found = AlikeWords(profile_of, TAGS, LISTED, by_shape).profiles_of(words)
    assert found == list(map(profile_of, words))


def test_alike_words_need_one_call():
    asked = []
    alike = AlikeWords(lambda word: asked.append(word) or 1, TAGS, LISTED, True)
    alike.profiles_of(["cat", "dog", "Cat", "Dog", "b", "b"])
    assert asked == ["cat", "Cat", "b", "b"]
