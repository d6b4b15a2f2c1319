from collections import Counter

import pytest

from spacy_hmm_tagger.tagsets import PENN, STTS, other_tagset

ITALIAN = ["S", "V", "RD", "E", "A", "FS"]


@pytest.mark.parametrize(
    ("tags", "labels"),
    [
        ("DET NOUN VERB", STTS.tags),
        ("ADV ADV ADV ADV ADV VERB", STTS.tags),
        ("ART NN NN NN $.", PENN.tags),
        ("DET NOUN VERB", ITALIAN),
        ("RD S V", STTS.tags),
        ("NN IN JJ " * 10 + "AT NP BEZ HVD PPS", PENN.tags),  # Brown
        ("NN IN JJ " * 10 + "NNP PRP VBZ VBD .", ["NN", "IN", "JJ", "NP", "PP", "VVZ", "SENT"]),
        ("a b c", ITALIAN),
    ],
)
def test_another_tagset(tags, labels):
    assert "different tagsets" in other_tagset(Counter(tags.split()), labels)


@pytest.mark.parametrize(
    ("tags", "labels"),
    [
        ("ART NN VVFIN", STTS.tags),
        ("ADV", STTS.tags),
        ("ART NN SMILEY", STTS.tags),
        ("DRUG", PENN.tags),
        ("DT NN VBZ " * 5 + "DRUG GENE DOSE", PENN.tags),
        ("PPER VMFIN PTKNEG VVINF $.", ["ART", "NN", "VVFIN"]),
        ("RD S V FS " * 5 + "B PE CC N SP", ITALIAN),
        ("_SP", ITALIAN),
        ("", STTS.tags),
        ("DET NOUN", []),
    ],
)
def test_the_same_tagset(tags, labels):
    assert other_tagset(Counter(tags.split()), labels) is None


def test_the_message_names_both_sides_and_the_tags():
    counts = {"NOUN": 2, "DET": 1, "ADV": 1, "": 9}
    assert other_tagset(counts, STTS.tags, corpus="new.conllu", model="model-de") == (
        "model-de and new.conllu use different tagsets (STTS and Universal): "
        "75.0% of the tokens have a tag that model-de lacks (NOUN, DET)."
    )
