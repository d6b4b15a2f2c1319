import pytest
import spacy

from spacy_hmm_tagger.tagging.segmenting import find_sentence_starts, set_sentence_starts

PIPELINES = {lang: spacy.blank(lang) for lang in ("de", "en")}


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("en", "It rains. | Does it?! | Yes"),
        ("en", "Dr. Lee paid $3.50 for it. | it was cheap."),
        ("en", 'He said "Go." | "Why?" she asked. | (Nobody knew.) | So it ended.'),
        ("en", "Well... maybe not… | Or yes."),
        ("de", "„Komm!“, rief sie. | »Nein.« | »Doch.«"),
        ("de", "Am 3. Mai kam z.B. Post. | Das war 1990. | Dann nie wieder."),
        ("de", "Er wurde 1000. und freute sich."),
        ("de", "..."),
    ],
)
def test_sentences(lang, text):
    doc = PIPELINES[lang](text.replace(" | ", " "))
    set_sentence_starts(doc, find_sentence_starts(doc))
    assert [sentence.text for sentence in doc.sents] == text.split(" | ")
