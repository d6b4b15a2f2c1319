import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.tagsets import PENN, STTS, UNIVERSAL, detect_tagset

TAGSETS = [STTS, PENN, UNIVERSAL]


@pytest.mark.parametrize("tagset", TAGSETS, ids=lambda t: t.name)
@pytest.mark.parametrize("lang", [None, "de", "en", "fr"])
def test_whole_tagset_whatever_the_language(tagset, lang):
    assert detect_tagset(tagset.tags, lang=lang) is tagset
    assert detect_tagset([*tagset.tags, "APPR_ART", "PRIVATE"], lang=lang) is tagset


@pytest.mark.parametrize(
    ("tags", "lang", "expected"),
    [
        ("ART NN", None, STTS),
        ("NN $.", "en", STTS),
        ("NN .", "de", PENN),
        ("ADV VERB", "de", UNIVERSAL),
        ("NN", None, None),
        ("NN", "de", STTS),
        ("NN", "en", PENN),
        ("NN", "sv", None),
        ("ADV", None, None),
        ("ADV", "de", STTS),
        ("ADV", "en", UNIVERSAL),
    ],
)
def test_few_tags(tags, lang, expected):
    assert detect_tagset(tags.split(), lang=lang) is expected


@pytest.mark.parametrize(
    "tags",
    [
        pytest.param("AT0 AJ0 NN1 POS NN2 VVD PRP PRF ITJ PUN", id="C5"),
        pytest.param("ITJ PUN", id="short C5"),
        pytest.param("AT JJ NN NNS NP BEZ VBD IN PPS CS .", id="Brown"),
        pytest.param("NN VV AD P DEG CD M JJ PU", id="Chinese Treebank"),
        pytest.param("Noun Verb End", id="textbook"),
        pytest.param("ART VVFIN $. DT VBZ .", id="two tagsets mixed"),
    ],
)
@pytest.mark.parametrize("lang", [None, "en"])
def test_foreign_tagsets(tags, lang):
    assert detect_tagset(tags.split(), lang=lang) is None


def test_whitespace_and_missing_tags_do_not_count():
    assert detect_tagset(["", "_SP", "NE"]) is STTS
    assert detect_tagset(["", "_SP"], lang="de") is None
    assert detect_tagset([], lang="de") is None


@given(st.sampled_from(TAGSETS), st.data())
def test_part_of_a_tagset_is_never_taken_for_another(tagset, data):
    tags = data.draw(st.lists(st.sampled_from(sorted(tagset.tags)), min_size=1))
    is_shared = set(tags) <= {"NN", "ADV", "SYM"}
    assert detect_tagset(tags) in ({tagset, None} if is_shared else {tagset})
