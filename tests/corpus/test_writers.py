import csv
import io
import os
import re
import subprocess
import sys
import tracemalloc
import unicodedata
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_hmm_tagger import TaggerWarning
from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docbin import write_docbin
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.corpus.writers.output import (
    OUTPUT_FORMATS,
    format_for,
    render,
    write_sentences,
)
from spacy_hmm_tagger.corpus.writers.templates import template
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.text.sentence import NO_LEMMA
from spacy_hmm_tagger.text.spelling import is_blank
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
).map(lambda text: unicodedata.normalize("NFC", text))
labels = texts.map(lambda text: unicodedata.normalize("NFC", "".join(text.split())))
tokens = st.tuples(
    # In a `Doc`, blanks are not words, and in a table the others are structure and comments.
    texts.filter(lambda word: not is_blank(word) and not re.match("-DOCSTART-|%%.* ", word)),
    labels,
    st.sampled_from(["", "NOUN", "X"]),
    st.booleans(),
    labels.map(lambda lemma: "" if lemma in NO_LEMMA else lemma),
)
corpora = st.lists(
    st.lists(tokens, min_size=1, max_size=6).map(
        lambda rows: Sentence(*map(list, zip(*rows, strict=True)))
    ),
    min_size=1,
    max_size=3,
)


PLAIN = Sentence(
    ["Dogs", "barked", "."], ["NNS", "VBD", "."], ["NOUN", "VERB", "PUNCT"], [True, False, True],
    ["dog", "bark", "."],
)  # fmt: skip


def written(sentences, format, probability=None, lemmas=False):
    if format == "docbin":
        stream = io.BytesIO()
        write_sentences(sentences, stream, format, lemmas=lemmas)
        return stream.getvalue()
    fields = ["lemma"] * lemmas + ["probability"] * (probability is not None)
    text = template(format, fields).header
    for number, sentence in enumerate(sentences, 1):
        scores = None if probability is None else [probability] * len(sentence)
        text += render(sentence, number, format, lemmas=lemmas, probabilities=scores)
    return text.encode()


def converted(sentences, format, **options):
    stream = io.BytesIO()
    write_sentences(sentences, stream, format, **options)
    return stream.getvalue().decode()


@pytest.mark.filterwarnings("ignore::spacy_hmm_tagger.TaggerWarning")
@pytest.mark.parametrize("format", OUTPUT_FORMATS)
@settings(max_examples=int(os.environ.get("FUZZ_ROUNDS", "25")))
@given(sentences=corpora, probability=st.none() | st.floats(0, 1), lemmas=st.booleans())
def test_any_token_in_ordinary_text_reads_back(read, format, sentences, probability, lemmas):
    sentences = [PLAIN] * 25 + sentences
    back = read(written(sentences, format, probability, lemmas))
    assert [(s.words, s.tags) for s in back] == [(s.words, s.tags) for s in sentences]
    if lemmas:
        assert [s.lemmas for s in back] == [s.lemmas if any(s.lemmas) else None for s in sentences]
    if format in ("conllu", "jsonl", "docbin"):
        assert [s.spaces for s in back] == [s.spaces for s in sentences]
        assert [s.pos for s in back] == [s.pos if any(s.pos) else None for s in sentences]


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("word-tag", "1/2/CD/0.2500 é/_/0.2500\n"),
        ("vrt", "<s>\n1/2\tCD\t0.2500\né\t_\t0.2500\n</s>\n"),
        ("vertical", "1/2\tCD\t0.2500\né\t_\t0.2500\n\n"),
        ("csv", '\ufeffsentence,word,tag,probability\n1,"1/2","CD",0.2500\n1,"é","",0.2500\n'),
        (
            "conllu",
            "# sent_id = 1\n# text = 1/2é\n"
            "1\t1/2\t_\tNUM\tCD\t_\t_\t_\t_\tSpaceAfter=No|TagProb=0.2500\n"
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


def test_nothing_is_disguised():
    sentence = Sentence(["<b>", "word", "NN", "a/b", "1\xa0000"], ["XY", "tag", "x", "A_B", "CD"])
    assert converted([sentence], "vertical").split("\n")[:5] == list(
        map("\t".join, zip(sentence.words, sentence.tags, strict=True))
    )
    assert converted([sentence], "word-tag").startswith("<b>/XY word/tag NN/x a/b/A_B ")


def test_vertical_output_is_xml_with_treetaggers_columns():
    sentence = Sentence(["<s>", "AT&T", "ran"], ["SYM", "NNP", "VBD"], lemmas=["", "AT&T", "run"])
    text = converted([sentence], "vrt")
    assert text == "<s>\n&lt;s&gt;\tSYM\t_\nAT&amp;T\tNNP\tAT&amp;T\nran\tVBD\trun\n</s>\n"
    assert ElementTree.fromstring(text).text.split()[::3] == sentence.words


def test_no_csv_cell_is_a_formula(read):
    words = ["=1+1", "@a", "-", "+x", "'=b", "'s", 'a";=c']
    sentence = Sentence(words, ["-LRB-"] * 7, lemmas=words)
    text = converted([sentence], "csv")
    rows = list(csv.reader(text.splitlines()))
    assert [row[1] for row in rows[1:]] == ["'=1+1", "'@a", "'-", "'+x", "''=b", "'s", 'a";=c']
    assert not any(cell[0] in "=+-@" for row in rows for cell in row)
    assert read(text) == [sentence]


def test_lemmas_are_written_where_there_are_any():
    bare = Sentence(["Go"], ["VB"])
    assert converted([bare], "vertical") == "Go\tVB\n\n"
    assert converted([bare, PLAIN], "vertical").startswith("Go\tVB\t_\n\nDogs\tNNS\tdog\n")
    assert converted([PLAIN], "vertical", lemmas=False).startswith("Dogs\tNNS\n")
    assert converted([PLAIN], "word-tag") == "Dogs/NNS barked/VBD ./.\n"
    assert converted([PLAIN], "word-tag", lemmas=True) == "Dogs/NNS/dog barked/VBD/bark ././.\n"
    with pytest.warns(TaggerWarning, match="--lemmas"):
        assert converted([bare] * 2_000 + [PLAIN] * 2, "vertical").count("Dogs\tNNS\n") == 2


def test_conllu_keeps_sentence_ids_and_makes_them_unique(read):
    row = "1\tGo\t_\tVERB\tVB\t_\t_\t_\t_\t_\n\n"
    sentences = read(f"# sent_id = a\n{row}{row}# sent_id = a\n{row}# sent_id = b 1\n{row}")
    assert [s.id for s in read(converted(sentences, "conllu"))] == ["a", "2", "a-3", "b_1"]


def test_conllu_passes_the_official_validator(tmp_path):
    pytest.importorskip("udtools")
    odd = Sentence(["10  000", "#", "e\u0301", "_"], ["CARD", "XY", "NE", "$("], spaces=[False] * 4)
    text = converted([*read_corpus(sample_path("de-dev.txt")), odd], "conllu")
    # The tree is missing, so each sentence gets a flat one.
    text = re.sub(r"(?m)^(1\t(?:.*?\t){5})_\t_", r"\g<1>0\troot", text)
    text = re.sub(r"(?m)^(\d+\t(?:[^\t]*\t){5})_\t_", r"\g<1>1\tdep", text)

    def errors(content):
        (tmp_path / "a.conllu").write_text(content, "utf-8")
        command = [sys.executable, "-m", "udtools.cli", "--lang=de", "--level=2", "a.conllu"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr

    assert "PASSED" in errors(text)
    assert "missing-sent-id" in errors(text.replace("# sent_id = 1\n", ""))


@pytest.mark.parametrize("lengths", [[4], [4, 4], [1_200, 4]])
def test_full_stops_inside_vertical_sentences(read, lengths):
    sentences = [Sentence(["a", "."] * (n // 2), ["X"] * n) for n in lengths]
    assert read(written(sentences, "vrt"), format="vrt") == sentences


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("format", OUTPUT_FORMATS)
def test_real_text_reads_back(shared, read, format):
    sentences = list(read_corpus(shared / "corpora" / "en_ewt-ud-dev.conllu"))[:1_000]
    stream = io.BytesIO()
    write_sentences(sentences, stream, format, lemmas=True)
    back = read(stream.getvalue())
    assert shown(back) == shown(sentences)
    assert [s.lemmas for s in back] == [s.lemmas for s in sentences]


def test_spacy_reads_our_docbin():
    data = written([Sentence(["Go"], ["VB"])], "docbin")
    [doc] = DocBin().from_bytes(data).get_docs(Vocab())
    assert doc[0].tag_ == "VB"
    stream = io.BytesIO()
    write_sentences([], stream, "docbin")
    assert len(DocBin().from_bytes(stream.getvalue())) == 0


def test_a_docbin_is_written_in_bounded_memory(tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_hmm_tagger.corpus.docbin._BATCH_TOKENS", 500)
    doc = make_doc(Vocab(), [Sentence(["a"] * 500, ["DT"] * 500)])
    with (tmp_path / "out").open("wb") as stream:
        tracemalloc.start()
        write_docbin([doc] * 160, stream)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    docbin = DocBin().from_disk(tmp_path / "out")
    assert len(docbin) == 160
    assert peak < sum(array.nbytes for array in docbin.tokens) / 2


def test_format_for():
    asked = [("-", "vertical"), ("a.tsv", None), ("a.vert.gz", "vertical"), ("a.vrt", "csv")]
    assert [format_for(*pair) for pair in asked] == ["vertical", "vertical", "vrt", "csv"]
    names = ["a.spacy", "b.CoNLLU.gz", "c.csv.xz", "d.xml", "-"]
    assert [format_for(name) for name in names] == ["docbin", "conllu", "csv", None, None]
