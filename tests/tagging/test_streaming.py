import io
import sys
import unicodedata
from itertools import islice, repeat

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger import InputError, TaggerWarning
from spacy_hmm_tagger.tagging import streaming
from spacy_hmm_tagger.tagging.segmenting import find_sentence_starts, set_sentence_starts
from spacy_hmm_tagger.tagging.streaming import (
    Layout,
    VocabBudget,
    make_docs,
    read_chunks,
)

NLP = spacy.blank("de")


@pytest.fixture
def chunks_of(monkeypatch):
    """The chunks of a text that arrives in these pieces."""

    def read(pieces, layout=Layout.RAW, nlp=NLP):
        monkeypatch.setattr(streaming, "read_text", lambda *args, **kwargs: iter(pieces))
        return read_chunks(nlp, "text.txt", layout)

    return read


def sentences_in(chunks, nlp=NLP):
    docs = [nlp(doc) for chunk in chunks for doc in make_docs(nlp, chunk)]
    return ["|".join(token.text for token in sentence) for doc in docs for sentence in doc.sents]


@pytest.mark.parametrize(
    ("layout", "text", "sentences"),
    [
        (Layout.RAW, "", []),
        (Layout.RAW, " \n\n\t", []),
        (Layout.RAW, "Titel\n \nEs\nregnet.  Ja", ["Titel", "Es|regnet|.", "Ja"]),
        (Layout.RAW, unicodedata.normalize("NFD", "süß\n\ufeffja"), ["süß|ja"]),
        (Layout.RAW, f"a, {'=' * 200_000} b.", ["a|,", "=" * 200_000, "b."]),
        (Layout.SENTENCE_PER_LINE, "Ja . Nein\n\n geht's\t? ", ["Ja|.|Nein", "geht's|?"]),
        (Layout.TOKEN_PER_LINE, "Ja\n.\nNein\n\nNew York\tNE\n", ["Ja|.|Nein", "New York"]),
        (Layout.TOKEN_PER_LINE, "Ja\n.\nNein\n.\n", ["Ja|.", "Nein|."]),
        (Layout.TOKEN_PER_LINE, '<s id="1">\nJa\n</s>\n<s>\n<\n#\n</s>\n', ["Ja", "<|#"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_layouts(tmp_path, layout, text, sentences):
    (tmp_path / "text.txt").write_text(text, encoding="utf-8")
    assert sentences_in(read_chunks(NLP, tmp_path / "text.txt", layout)) == sentences


def test_documents_keep_the_spacing_and_never_span_files(tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_bytes("Grüße, (nun)\r\ngut".encode("utf-16"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"so.")))
    sources = [tmp_path / "a.txt", "-"]
    chunks = (chunk for source in sources for chunk in read_chunks(NLP, source, Layout.RAW))
    texts = [doc.text for chunk in chunks for doc in make_docs(NLP, chunk)]
    assert texts == ["Grüße, (nun) gut ", "so. "]


WORDS = ["Haus", "und", "z.B.", "3.", "1990.", "ja!", "„so.“", '"', ")", ".", "...", ",", "süß?"]
SENTENCES = st.lists(st.sampled_from(WORDS), max_size=6).map(lambda words: ["Es", *words, "gilt."])


@given(
    paragraphs=st.lists(st.lists(SENTENCES, min_size=1, max_size=8), max_size=3),
    space=st.sampled_from([" ", "\n", " \n\t"]),
    piece_size=st.integers(1, 80),
    chunk_size=st.integers(1, 200),
    passage_size=st.integers(45, 120),
)
def test_cutting_does_not_change_the_sentences(
    chunks_of, monkeypatch, paragraphs, space, piece_size, chunk_size, passage_size
):
    paragraphs = [[word for sentence in sentences for word in sentence] for sentences in paragraphs]
    expected = []
    for words in paragraphs:
        doc = NLP(" ".join(words))
        set_sentence_starts(doc, find_sentence_starts(doc))
        expected += ["|".join(token.text for token in sentence) for sentence in doc.sents]
    text = unicodedata.normalize("NFD", "\n \n".join(map(space.join, paragraphs)))
    pieces = [text[start : start + piece_size] for start in range(0, len(text), piece_size)]
    monkeypatch.setattr(streaming, "CHUNK_SIZE", chunk_size)
    monkeypatch.setattr(streaming, "MAX_PASSAGE_SIZE", passage_size)
    chunks = list(chunks_of(pieces))
    assert sentences_in(chunks) == expected
    assert chunks == list(chunks_of([text]))


@pytest.mark.parametrize("layout", [Layout.RAW, Layout.SENTENCE_PER_LINE])
@pytest.mark.parametrize("text", ["Es regnet . ", "und so weiter "])
def test_an_endless_line_comes_in_bounded_chunks(chunks_of, layout, text):
    for chunk in islice(chunks_of(repeat(text * 1000), layout), 2):
        (passage,) = chunk.passages
        assert len("".join(passage.words)) <= streaming.MAX_PASSAGE_SIZE
        assert "." not in text or passage.words[-1] == "."


def test_an_endless_word_is_refused(chunks_of):
    with pytest.raises(InputError, match=r"text.txt, line 2: more than 1,000,000 characters"):
        list(chunks_of(["a\n", *repeat("x" * 60_000, 20)]))


def test_a_token_list_given_as_sentences_is_pointed_out(chunks_of):
    with pytest.warns(TaggerWarning, match="one word on each line"):
        list(chunks_of(["Wort\n" * 30], Layout.SENTENCE_PER_LINE))


def test_a_pipelines_own_splitter_decides(chunks_of):
    nlp = spacy.blank("xx")
    nlp.add_pipe("sentencizer", config={"punct_chars": [";"]})
    assert sentences_in(chunks_of(["eins; zwei! Drei"], nlp=nlp), nlp) == ["eins|;", "zwei|!|Drei"]


def test_new_words_stop_growing_the_vocabulary(chunks_of, monkeypatch):
    monkeypatch.setattr(streaming, "CHUNK_SIZE", 500)
    monkeypatch.setattr(VocabBudget, "FREE_SIZE", 2000)
    nlp = spacy.blank("xx")
    budget = VocabBudget(nlp)
    words = [f"wort{number}" for number in range(3000)]
    seen, sizes = [], []
    for chunk in chunks_of(["\n\n".join(words)], nlp=nlp):
        with budget.zone(chunk):
            seen += [doc[0].text for doc in make_docs(nlp, chunk)]
        sizes.append(len(nlp.vocab.strings))
    assert seen == words
    assert sizes[0] < sizes[10] == sizes[-1]
