import pytest

from spacy_hmm_tagger.tagsets import PENN, STTS, UNIVERSAL, is_content_word


@pytest.mark.parametrize(
    ("tagset", "tagged", "content"),
    [
        (STTS, "Er/PPER hat/VAFIN nicht/PTKNEG laut/ADJD singen/VVINF wollen/VMINF", "laut singen"),
        (STTS, "im/APPRART Mai/NN 1990/CARD ./$.", "Mai 1990"),
        (PENN, "She/PRP has/VBZ not/RB been/VBN sleeping/VBG well/RB", "sleeping well"),
        (PENN, "DO/VB N’T/RB go/VB ,/, it/PRP ’s/VBZ late/JJ", "go late"),
        (PENN, "I/PRP m/VBP sure/JJ it/PRP can/MD be/VB done/VBN", "sure done"),
        (PENN, "a/DT human/JJ being/NN", "human being"),
        (UNIVERSAL, "We/PRON have/AUX had/VERB tea/NOUN", "had tea"),
        (PENN, "\n/_SP cat/NN1 dog/", ""),
    ],
)
def test_content_words(tagset, tagged, content):
    pairs = [token.split("/") for token in tagged.split(" ")]
    assert [word for word, tag in pairs if is_content_word(tagset, tag, word)] == content.split()
