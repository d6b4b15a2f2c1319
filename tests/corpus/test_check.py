"""The check that follows every reader, and the limits."""

import json
import random

import pytest

from spacy_hmm_tagger import InputError, TaggerWarning
from tests.corpus.helpers import FILES, conllu, shown

WORDS = ["Rome", "sleeps", "while", "Paris", "wakes", "again"]
FORMATS = {
    "vertical": lambda pairs: "".join(f"{word}\t{tag}\n" for word, tag in pairs),
    "csv": lambda pairs: "word,tag\n" + "".join(f"{word},{tag}\n" for word, tag in pairs),
    "word-tag": lambda pairs: " ".join(map("/".join, pairs)),
    "conllu": lambda pairs: conllu(*(f"{i} {w} _ {t}" for i, (w, t) in enumerate(pairs, 1))),
    "jsonl": lambda pairs: json.dumps([pairs]),
    "bnc": lambda pairs: "<s>" + "".join(f'<w pos="{t}">{w}</w>' for w, t in pairs) + "</s>",
}
TAG_COLUMN = {"conllu": "XPOS", "jsonl": "tags", "bnc": "pos"}


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("tags", "cause"),
    [
        (WORDS, "repeat the words"),
        (["B-LOC", "O", "O", "B-LOC", "O", "O"], "entity"),
        (["Rom", "schläft", "während", "Lutetia", "erwacht", "wieder"], "all tags are different"),
        (["1200", "30", "800", "12", "4", "77"], "all tags are different"),
    ],
)
def test_what_are_no_tags_is_refused_unless_it_is_chosen(read, format, tags, cause):
    content = FORMATS[format](list(zip(WORDS, tags, strict=True)))
    with pytest.raises(InputError, match=f"{cause}.*--columns"):
        read(content)
    assert read(content, columns=f"tag={TAG_COLUMN.get(format, 2)}")[0].tags == tags


@pytest.mark.parametrize("format", FORMATS)
def test_row_numbers_are_no_words(read, format):
    with pytest.raises(InputError, match="the words are numbers"):
        read(FORMATS[format]([(str(number), "NN") for number in range(20)]))


@pytest.mark.parametrize("format", ["vertical", "csv", "word-tag", "conllu"])
def test_a_tag_column_that_is_nearly_empty(read, format):
    with pytest.raises(InputError, match="only 1 of 31 words have a tag"):
        read(FORMATS[format]([("Go", "VB")] + [(word, "_") for word in WORDS * 5]))


def test_a_few_numbers_can_be_a_tagset(read):
    with pytest.warns(TaggerWarning, match="the tags are numbers"):
        assert read(FORMATS["vertical"](zip(WORDS, "123121", strict=True)))[0].tags[0] == "1"


def test_tags_that_stand_first(read):
    with pytest.raises(InputError, match="stand first"):
        read("DT/The NN/cat VBD/sat")
    assert shown(read("DT/The NN/cat", columns="word=2,tag=1")) == ["The/DT cat/NN"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "tags",
    [
        ["noun", "verb", "conj", "name", "adverb", "adj"],
        ["np", "vbz", "cs", "np-tl", "vbd", "rb"],
        ["Npfsn", "Vmr3s", "Cs", "Npmsn", "Vmr3p", "Rgp"],
        ["名詞", "動詞", "助詞", "固有名詞", "助動詞", "副詞"],
        ["subst:sg:nom", "fin:sg:ter", "comp", "subst:pl:nom", "fin:pl:ter", "adv"],
    ],
)
def test_an_unusual_tagset_is_read(read, tags):
    assert read(FORMATS["vertical"](zip(WORDS, tags, strict=True)))[0].tags == tags


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [100, 1_000, 5_000])
def test_a_tagset_with_a_thousand_tags_is_read(read, size):
    rng = random.Random(0)
    tags = [f"N{a}{b}{c}" for a in "acpdefghij" for b in "mfnabcdexy" for c in "ngdailvosp"]
    chosen = rng.choices(tags, [1 / rank for rank in range(1, 1_001)], k=size)
    content = "".join(f"{rng.choice(WORDS)}\t{tag}\n\n" for tag in chosen)
    assert len(read(content)) == size


@pytest.mark.parametrize("format", ["word-tag", "conllu", "jsonl", "bnc"])
def test_a_whole_text_as_one_sentence_is_cut(read, format):
    content = FORMATS[format]([("Go", "VB"), ("on", "RP"), (".", ".")] * 400)
    with pytest.warns(TaggerWarning, match=f"1,200 words.*--format {format}"):
        assert shown(read(content)) == ["Go/VB on/RP ./."] * 400
    assert len(read(content, format=format)) == 1


def test_the_better_column_is_picked(read):
    assert shown(read("word,tag,gold\nRome,B-LOC,NNP\nis,O,VBZ\n")) == ["Rome/NNP is/VBZ"]


@pytest.mark.parametrize("name", ["conllu", "vertical", "csv", "word-tag", "cwb"])
def test_title_lines_are_limited(read, name):
    with pytest.warns(TaggerWarning, match="as a title"):
        assert len(read("My own small corpus\n" * 10 + FILES[name] * 5)) == 15
    for count in (11, 30):
        with pytest.raises(InputError, match="10 title lines"), pytest.warns(TaggerWarning):
            read("My own small corpus\n" * count + FILES[name] * 20)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("conllu", "# a long licence\n"),
        ("vertical", "%% a long licence\n"),
        ("word-tag", "# a long licence\n"),
        ("cwb", '<meta name="a"/>\n'),
        ("cwb", "<note>a long header</note>\n"),
    ],
)
def test_a_long_header_is_passed_over(read, name, line):
    assert shown(read(line * 3_000 + FILES[name])) == shown(read(FILES[name]))


@pytest.mark.parametrize("name", ["bnc", "tiger"])
def test_a_long_xml_header_is_passed_over(read, name):
    header = "<head>\n" + "<p>Some words about the corpus.</p>\n" * 30_000 + "</head>"
    content = FILES[name].replace("bncDoc", "TEI").replace("<s ", header + "<s ", 1)
    assert shown(read(content)) == shown(read(FILES[name]))


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        ("No tags stand here, I say\nNor here\n" * 1_100 + "a/DT\n", "first 2,000 lines"),
        ("Some more words here\n" * 2_100 + "a/DT\n", "first 2,000 lines"),
        ('a,DT\nb,NN,"' + "x\n" * 102 + '"\n', "100 line breaks"),
        ('a,DT\n"' + "x" * 140_000 + '",NN\n', "131,072 characters"),
        ('<text id="' + "x" * 4_100_000 + '">\na\tDT\n', "4,000,000 characters"),
        ('<s><w pos="NN" n="' + "x" * 4_000_001 + '">a</w></s>', "4,000,000 characters"),
        ('<s><w pos="NN">' + "x" * 4_000_001 + "</w></s>", "4,000,000 characters"),
        ("<g/>" * 101 + "\na\tDT\n", "100 XML marks"),
        (("# " + "x" * 100_000 + "\n") * 81 + "a\tDT\n", "8,000,000 characters"),
    ],
    ids=lambda value: value[:12],
)
def test_a_refusal_names_its_limit(read, content, limit):
    with pytest.raises(InputError, match=limit):
        read(content)


@pytest.mark.parametrize(
    ("row", "end"), [("{}\t{}\t{}", "\n"), ("{},{},{}", "\n"), ("{}/{}/{}", " ")]
)
def test_lemmas_before_the_words_are_refused_unless_the_words_are_chosen(read, row, end):
    tags, lemmas = ["VB"] * 3 + ["VBZ"] * 3 + ["VBD"] * 3, ["walk", "talk", "bark"] * 3
    words = [lemma + ending for ending in ("", "s", "ed") for lemma in lemmas[:3]]
    content = end.join(map(row.format, lemmas, tags, words))
    with pytest.raises(InputError, match=r"lemmas seem to stand where the words.*--columns"):
        read(content)
    (sentence,) = read(content, columns="word=3,tag=2,lemma=1")
    assert (sentence.words, sentence.lemmas) == (words, lemmas)
    assert read(content, columns="word=1")[0].words == lemmas
    assert read(end.join(map(row.format, words, tags, lemmas)))[0].words == words


def test_lemmas_in_the_place_of_the_words_of_a_few_sentences(read):
    rows = ["the DT The", "dog NNS dogs", "bark VBP bark", "", "cat NNS Cats", "purr VBD purred"]
    rows += ["", "Bo NNP Bo", "go VBD went"] * 2
    with pytest.raises(InputError, match=r"lemmas seem to stand where the words.*--columns"):
        read("\n".join(rows))
    sentences = read("\n".join(rows), columns="word=3,tag=2,lemma=1")
    assert shown(sentences[:2]) == ["The/DT dogs/NNS bark/VBP", "Cats/NNS purred/VBD"]


def test_chat_in_lower_case_may_have_lemmas_in_capitals(read):
    rows = ["tee NN Tee", "mit APPR mit", "milch NN Milch", "", "kaffee NN Kaffee", "hier ADV hier"]
    assert shown(read("\n".join(rows))) == ["tee/NN mit/APPR milch/NN", "kaffee/NN hier/ADV"]
