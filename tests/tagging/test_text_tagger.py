import gzip
import io
import json
import re
import unicodedata
from itertools import islice, repeat

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_hmm_tagger import InputError, TaggerWarning
from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.writers.output import render
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.tagging import array_tagger, blocks, doc_tagger, inputs
from spacy_hmm_tagger.tagging.blocks import Layout, TextBlock
from spacy_hmm_tagger.tagging.documents import read_docs
from spacy_hmm_tagger.tagging.inputs import Input, Reading
from spacy_hmm_tagger.tagging.text_tagger import Settings, TextTagger
from spacy_hmm_tagger.text.sentence import Sentence
from spacy_hmm_tagger.text.spelling import is_blank, normalize

TEXT_FORMATS = ["word-tag", "vrt", "vertical", "csv", "conllu", "jsonl"]
CHARACTERS = " " * 9 + "\n\t\xa0\u200b\xad\f\1.,!\"'()/\\<&=ſ1…„“😀"
STRINGS = ["\n\n", "z.B.", "don't", ":)", "u\u0308", "Der Hund", " bellt", "the dog", " runs", "im"]
PIECES = st.sampled_from([*CHARACTERS, *STRINGS])


@pytest.mark.parametrize(
    ("layout", "text", "expected"),
    [
        (Layout.RAW, "", []),
        (Layout.RAW, " \n\n\t\u200b", []),
        (Layout.RAW, "Titel\n \u200b\nEs\nregnet.  Ja", ["Titel", "Es|regnet|.", "Ja"]),
        (Layout.RAW, unicodedata.normalize("NFD", "süß\n\ufeffja"), ["süß|ja"]),
        (Layout.RAW, f"a, {'=' * 200_000} b.", ["a|,", "=" * 200_000, "b."]),
        (Layout.SENTENCE_PER_LINE, "Ja. Nein\n\nso, so", ["Ja|.|Nein", "so|,|so"]),
        (Layout.PRETOKENIZED, "Ja . Nein\n\n geht's\t? \xa0", ["Ja|.|Nein", "geht's|?"]),
        (Layout.PRETOKENIZED, "kostet 1\xa0000 Euro", ["kostet|1\xa0000|Euro"]),
        (Layout.TOKEN_PER_LINE, "Ja\n.\nNein\n\nNew York\tNE\n", ["Ja|.|Nein", "New York"]),
        (Layout.TOKEN_PER_LINE, "Ja\n.\nNein\n.\n", ["Ja|.", "Nein|."]),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_layouts(sentences, layout, text, expected):
    assert sentences(text, layout) == expected


@pytest.mark.parametrize("lang", ["de", "en"])
@pytest.mark.parametrize("layout", [Layout.RAW, Layout.SENTENCE_PER_LINE, Layout.PRETOKENIZED])
@settings(max_examples=20)
@given(pieces=st.lists(PIECES, min_size=20, max_size=60))
def test_both_ways_agree_and_lose_nothing(tag, lang, layout, pieces):
    text = "".join(pieces)
    output = tag(text, "jsonl", layout, lang, probabilities=True, lemmas=True, plain_text=True)
    words = [word for line in output.split("\n")[:-1] for word in json.loads(line)["words"]]
    text = unicodedata.normalize("NFC", text)
    chunks = re.split("[ \t\n]", text) if layout is Layout.PRETOKENIZED else text.split()
    assert "".join(words) == "".join(chunk for chunk in chunks if not is_blank(chunk))


@pytest.mark.parametrize("lang", ["de", "en"])
def test_both_ways_agree_on_real_text(tag, shared, lang):
    with gzip.open(shared / "texts" / f"{lang}.txt.gz", "rt", encoding="utf-8") as file:
        text = "".join(islice(file, 0, None, 50))
    assert tag(text, "conllu", nlp=lang, lemmas=True).count("\n") > 20_000


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_the_output_is_the_corpus_writers(tag, format):
    text = 'Er sagte: "1/2 < 2 & =x". Es regnet\\.\n\nJa'
    options = {"probabilities": True, "lemmas": True}
    expected = ""
    for number, line in enumerate(tag(text, "jsonl", **options).splitlines(), 1):
        record = json.loads(line)
        shares = record.pop("probs")
        expected += render(Sentence(**record), number, format, lemmas=True, probabilities=shares)
    output = tag(text, format, **options)
    assert (output.partition("\n")[2] if format == "csv" else output) == expected


def test_lemmas_are_a_third_column_on_request(tag):
    assert tag("Es regnet", "vertical") == "Es\tPPER\nregnet\tVVFIN\n\n"
    assert tag("Es regnet", "vertical", lemmas=True) == "Es\tPPER\tes\nregnet\tVVFIN\tregnet\n\n"


@pytest.mark.parametrize("lang", ["de", "en"])
def test_other_spellings_get_the_tags_and_sentences_of_the_plain_one(tag, case, lang):
    text = case(f"spellings-{lang}.txt").decode().replace(" \u200b ", " ")
    spelt, plain = (
        [json.loads(line) for line in tag(content, "jsonl", nlp=lang).splitlines()]
        for content in (text, normalize(text))
    )
    assert "".join(word for record in spelt for word in record["words"]) == "".join(text.split())
    assert [r | {"words": list(map(normalize, r["words"]))} for r in spelt] == plain


def test_the_search_adds_sentence_starts_but_a_textbook_model_goes_by_the_rule(
    sentences, shared, real_pipeline
):
    text = "Sie wurde 40. Das war ein Fest. Am 3. Mai kam er."
    real = real_pipeline("de")
    assert sentences(text, nlp=real) == [
        "Sie|wurde|40.",
        "Das|war|ein|Fest|.",
        "Am|3.|Mai|kam|er|.",
    ]
    textbook = spacy.blank("de")
    textbook.add_pipe("hmm_tagger", config={"lexical": False}).fit(
        read_corpus(sample_path("de-train.txt"))
    )
    assert sentences(text, nlp=textbook) == [
        "Sie|wurde|40.|Das|war|ein|Fest|.",
        "Am|3.|Mai|kam|er|.",
    ]


def test_a_pipelines_own_splitter_decides(tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("sentencizer", config={"punct_chars": [";"]})
    (tmp_path / "a").write_text("eins; zwei! Drei")
    texts = [s.text for _, doc in read_docs(nlp, [tmp_path / "a"]) for s in doc.sents]
    assert texts == ["eins;", "zwei! Drei"]


def test_documents_keep_the_spacing_and_never_span_files(tmp_path):
    (tmp_path / "a").write_bytes("Grüße, (nun)\r\ngut. Ja".encode("utf-16"))
    (tmp_path / "b").write_text("so.")
    docs = read_docs(spacy.blank("de"), [tmp_path / "a", tmp_path / "b"])
    found = [(path.name, [sentence.text for sentence in doc.sents]) for path, doc in docs]
    assert found == [("a", ["Grüße, (nun) gut.", "Ja"]), ("b", ["so."])]


@pytest.fixture
def blocks_of(monkeypatch):
    """The blocks of a text that arrives in these pieces."""

    def read(pieces, layout=Layout.RAW, nlp=spacy.blank("de")):  # noqa: B008
        monkeypatch.setattr(inputs, "read_blocks", lambda source: iter(pieces))
        return Input("text.txt", Reading(layout)).texts(nlp, keep_marks=True)

    return read


WORDS = [
    "Haus",
    "und",
    "z.B.",
    "3.",
    "ja!",
    "„so.“",
    ")",
    "...",
    "<b>",
    "</b>",
    '<i a="b c">',
    "&lt;",
]
SENTENCES = st.lists(st.sampled_from(WORDS), max_size=3).map(lambda w: ["Es", "ist", *w, "gut."])


@given(
    paragraphs=st.lists(st.lists(SENTENCES, min_size=1, max_size=8), max_size=3),
    space=st.sampled_from([" ", "\n", " \n\t"]),
    piece_size=st.integers(1, 80),
    block_size=st.integers(200, 300),
)
def test_cuts_fall_at_sentence_ends_however_the_text_arrives(
    blocks_of, monkeypatch, paragraphs, space, piece_size, block_size
):
    texts = [space.join(word for words in sentences for word in words) for sentences in paragraphs]
    data = "\n \n".join(["<p>Es</p>", *texts]).encode()
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 10_000)
    monkeypatch.setattr(inputs, "_HEAD", 1)
    (whole,) = blocks_of([data])
    monkeypatch.setattr(blocks, "BLOCK_SIZE", block_size)
    cut = list(blocks_of([data[at : at + piece_size] for at in range(0, len(data), piece_size)]))
    assert cut == list(blocks_of([data]))
    assert "".join(block.text for block in cut).split() == whole.text.split()
    for block in cut[:-1]:
        assert not block.is_fragment or block.text.split()[-1][-1] in ".!“)\0"


@pytest.mark.parametrize("layout", [Layout.RAW, Layout.PRETOKENIZED])
@pytest.mark.parametrize("text", [b"Es regnet . ", b"und so weiter "])
def test_an_endless_line_comes_in_bounded_blocks(blocks_of, layout, text):
    for block in islice(blocks_of(repeat(text * 1000), layout), 2):
        assert blocks.BLOCK_SIZE - 50 < len(block.text) <= blocks.BLOCK_SIZE
        assert block.text.endswith(" . " if b"." in text else " ")
        assert not block.has_sentences


def test_an_endless_word_is_refused(blocks_of):
    with pytest.raises(InputError, match=r"text.txt, line 2: more than 1,000,000 characters"):
        list(blocks_of([b"a\n", *repeat(b"x" * 60_000, 25)]))


def test_a_token_list_given_as_sentences_is_pointed_out(tag):
    with pytest.warns(TaggerWarning, match="--token-per-line"):
        tag("Es\nregnet\n.\n" * 10, layout=Layout.PRETOKENIZED)


@pytest.mark.parametrize(
    ("table", "separators"),
    [
        ("Es\tpro:1\nregnet\tver:3\n", "tabs"),
        ("word,lemma\nEs,es\nregnet,regnen\n.,.\n", "commas"),
        ("Satz;Wort\n1;Es\n1;regnet\n1;.\n", "semicolons"),
    ],
)
def test_a_table_that_is_not_recognised_is_pointed_out(tag, table, separators):
    with pytest.warns(TaggerWarning, match=f"{separators} and no spaces.*--token-per-line"):
        tag(table)


def test_another_corpus_is_read_as_one_unless_it_is_called_text(tag):
    corpus = "Es/NN regnet/VVFIN ./$.\n"
    with pytest.warns(TaggerWarning, match=r"a corpus \(word-tag\)"):
        assert tag(corpus) == "Es/PPER regnet/VVFIN ./$.\n"
        assert tag(corpus, keep_tags=True).startswith("Es/NN regnet/")
    assert "NN" in json.loads(tag(corpus, "jsonl", plain_text=True).splitlines()[0])["words"]


@pytest.mark.parametrize("name", ["conll2008.txt", "conll2012.txt", "webanno.tsv", "trees.mrg"])
def test_a_corpus_gives_its_words_wherever_they_stand(tag, case, name):
    with pytest.warns(TaggerWarning, match="it is a corpus"):
        assert tag(case(name), nlp="en").startswith("Dogs/")


@pytest.mark.parametrize("format", ["word-tag", "docbin"])
def test_new_words_stop_growing_the_tables(pipelines, monkeypatch, format):
    monkeypatch.setattr(doc_tagger, "KEPT_CHARACTERS", 2000)
    monkeypatch.setattr(array_tagger, "MAX_TABLE_BYTES", 400_000)
    nlp = pipelines["en"]
    tagger = TextTagger(nlp, Settings(Reading(), format, lemmas=True))
    sizes = []
    for block in range(20):
        text = " ".join(f"w{block}x{number}" for number in range(200))
        tagger.write([tagger.tag(TextBlock(text, Layout.RAW))], io.BytesIO())
        sizes.append(len(nlp.vocab.strings) + len(tagger._tagger._pipeline))
    assert max(sizes[10:]) <= max(sizes[:10])
