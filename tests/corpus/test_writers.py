import io
import os
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.corpus.writers.output import (
    OUTPUT_FORMATS,
    format_for,
    write_docs,
    write_sentences,
)
from tests.corpus.helpers import shown

TRICKY = [
    *"#_<>\"/\\,;.[]{}*=&:1 \t\n\r\ufeff\u0308\u2028\xa0aé", "NN", "DT", "POS", "NOUN", "NA", "%%",
    "word", "tag", "0.5000", "<s>", "</s>", "<w a>", "</w>", "<terminals>", "&amp;", "\\u{20}",
    "-DOCSTART-", "ID FORM LEMMA ", "# global.columns = ", '{"words":', "sep=", "*x*", "=====",
    "PK\x03\x04", "BZh91AY&SY", "%PDF-1.4", "SpaceAfter=No", ",NN,", "word;tag;", "a/NN", "a_NN",
]  # fmt: skip
texts = st.one_of(
    st.sampled_from(TRICKY),
    st.lists(st.sampled_from(TRICKY), min_size=1, max_size=4).map("".join),
    st.text(st.characters(codec="utf-8"), min_size=1, max_size=5),
)
tokens = st.tuples(
    texts.filter(lambda word: not word.isspace()),  # In a `Doc`, those are not words.
    texts | st.just(""),
    st.sampled_from(["", "NOUN", "X"]),
    st.booleans(),
)
corpora = st.lists(
    st.lists(tokens, min_size=1, max_size=6).map(
        lambda rows: Sentence(*map(list, zip(*rows, strict=True)))
    ),
    min_size=1,
    max_size=3,
)


def written(sentences, format, probability=None):
    doc = make_doc(Vocab(), sentences)
    scores = None if probability is None else lambda doc: [probability] * len(doc)
    stream = io.BytesIO()
    write_docs([doc], stream, format, probabilities=scores)
    return stream.getvalue()


@pytest.mark.filterwarnings("ignore::spacy_hmm_tagger.TaggerWarning")
@pytest.mark.parametrize("format", OUTPUT_FORMATS)
@settings(max_examples=int(os.environ.get("FUZZ_ROUNDS", "100")))
@given(sentences=corpora, probability=st.none() | st.floats(0, 1))
def test_output_reads_back_unchanged(read, format, sentences, probability):
    back = read(written(sentences, format, probability))
    assert [(s.words, s.tags) for s in back] == [(s.words, s.tags) for s in sentences]
    if format in ("conllu", "jsonl", "docbin"):
        assert [s.spaces for s in back] == [s.spaces for s in sentences]
        for after, before in zip(back, sentences, strict=True):
            if format != "conllu" or any(before.tags):
                assert after.pos == (before.pos if any(before.pos) else None)


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("word-tag", "1/2/CD/0.2500 é/_/0.2500\n"),
        ("vertical", "1/2\tCD\t0.2500\né\t_\t0.2500\n\n"),
        (
            "conllu",
            "# text = 1/2é\n1\t1/2\t_\tNUM\tCD\t_\t_\t_\t_\tSpaceAfter=No|TagProb=0.2500\n"
            "2\té\t_\t_\t_\t_\t_\t_\t_\tTagProb=0.2500\n\n",
        ),
        (
            "jsonl",
            '{"words": ["1/2", "é"], "tags": ["CD", ""], "pos": ["NUM", ""], '
            '"spaces": [false, true], "probs": [0.25, 0.25]}\n',
        ),
    ],
)
def test_what_the_output_looks_like(format, expected):
    sentence = Sentence(["1/2", "é"], ["CD", ""], ["NUM", ""], [False, True])
    assert written([sentence], format, 0.25).decode() == expected


@pytest.mark.parametrize(("word", "item"), [("a/b", "a\\/b/X"), ("http://a/b", "http://a/b/X")])
def test_words_with_slashes_do_not_become_fields(read, word, item):
    sentences = [Sentence([word], ["X"])] * 6
    assert written(sentences, "word-tag").decode().split() == [item] * 6
    assert read(written(sentences, "word-tag")) == sentences


@pytest.mark.parametrize("lengths", [[4], [4, 4], [1_200, 4], [1_200, 1_200], [4, 1_200]])
def test_full_stops_inside_vertical_sentences(read, lengths):
    sentences = [Sentence(["a", "."] * (n // 2), ["X"] * n) for n in lengths]
    assert read(written(sentences, "vertical")) == sentences


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("format", OUTPUT_FORMATS)
def test_real_text_reads_back(shared, read, format):
    sentences = read((shared / "corpora" / "en_ewt-ud-dev.conllu").read_bytes())
    stream = io.BytesIO()
    write_sentences(sentences, stream, format)
    assert shown(read(stream.getvalue())) == shown(sentences)


def test_spacy_reads_our_docbin():
    data = written([Sentence(["Go"], ["VB"])], "docbin")
    [doc] = DocBin().from_bytes(data).get_docs(Vocab())
    assert doc[0].tag_ == "VB"
    stream = io.BytesIO()
    write_docs([], stream, "docbin")
    assert len(DocBin().from_bytes(stream.getvalue())) == 0


def test_a_docbin_is_written_in_bounded_memory(tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_hmm_tagger.corpus.docbin._BATCH_TOKENS", 500)
    doc = make_doc(Vocab(), [Sentence(["a"] * 500, ["DT"] * 500)])
    with (tmp_path / "out").open("wb") as stream:
        tracemalloc.start()
        write_docs([doc] * 160, stream, "docbin")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    docbin = DocBin().from_disk(tmp_path / "out")
    assert len(docbin) == 160
    assert peak < sum(array.nbytes for array in docbin.tokens) / 2


def test_format_for():
    names = ["a.spacy", "b.CoNLLU.gz", "c.tsv", "d.xml", "-"]
    assert [format_for(name) for name in names] == ["docbin", "conllu", "vertical", None, None]
