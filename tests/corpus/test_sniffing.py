import gzip
import io

import pytest

from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.corpus.sniffing import corpus_format, sniff
from spacy_hmm_tagger.corpus.writers.output import OUTPUT_FORMATS, write_sentences
from tests.corpus.helpers import FILES
from tests.corpus.test_cases import CASES


@pytest.mark.parametrize("name", FILES)
def test_every_corpus_is_one(name):
    assert corpus_format(FILES[name]) is not None


@pytest.mark.parametrize("format", OUTPUT_FORMATS)
@pytest.mark.parametrize("tags", [["NNS", "VBP", "."], ["S", "V", "FS"]])
def test_our_own_output_is_a_corpus(format, tags):
    stream = io.BytesIO()
    write_sentences([Sentence(["Dogs", "bark", "."], tags)], stream, format)
    found, blocks = sniff(iter([stream.getvalue()]))
    assert found == format.replace("vrt", "vertical")
    assert b"".join(blocks) == stream.getvalue()


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("untagged.conllu", "conllu"),
        ("excel.conllu", "conllu"),
        ("docstart.txt", "vertical"),
        ("marks.vrt", "vertical"),
        ("conll2012.txt", "vertical"),
        ("webanno.tsv", "vertical"),
        ("treetagger-english.txt", "vertical"),
        ("trees.mrg", "trees"),
        ("negra.export", "negra"),
        ("array.json", "jsonl"),
        ("marks.html", None),
        ("two-words.txt", None),
        ("no-break-space.txt", None),
    ],
)
def test_cases(name, format):
    assert sniff(iter([(CASES / name).read_bytes()]))[0] == format


@pytest.mark.parametrize(
    "text",
    [
        "",
        "and/or",
        "Hello\n",
        "TO ARMS\nIN VAIN\n",
        "Gary, IN\nErie, PA\n",
        "Tag the text\nand the word\n",
        "1 man and 2 dogs ran 5 miles today\n",
        "(See (a) and (b c) below.)\n",
        "(Applause (very loud) follows.) Thank you.\n",
        "[1] A note.\n",
        "http://a.org/b\nhttp://a.org/c\n",
        "1/2/2020 3/4/2021 5/6/2022 7/8/2023\n",
        "my_name your_name a_b c_d\n",
        "1\tThe dog barks.\n2\tIt rains.\n3\tGo.\n",
        "It\tcosts\t5\tdollars\t.\nGo\ton\t.\nNo\t.\n",
        "text,label\nI like it a lot,pos\nNot for me,neg\n",
        "# A heading\n\nSome text = more.\n",
        "<p>\nHello\n</p>\n",
        "学生喜欢音乐。\n他们唱歌。\n好。\n",
        "Der Hund bellt .\nEr schläft .\n",
    ],
)
def test_prose_is_no_corpus(text):
    assert corpus_format(text) is None


@pytest.mark.parametrize("name", ["en", "de"])
def test_no_part_of_a_real_text_is_a_corpus(shared, name):
    with gzip.open(shared / "texts" / f"{name}.txt.gz", "rt", encoding="utf-8") as file:
        lines = file.readlines(600_000)
    starts = range(0, len(lines), 3)
    assert not [i for i in starts if corpus_format("".join(lines[i : i + 1 + i % 4]))]


def test_it_waits_only_in_a_header():
    def typed(*lines):
        yield from lines
        raise AssertionError("read too far")

    assert sniff(typed(b"Hello you.\n"))[0] is None
    assert sniff(typed(b"<b>Hello</b> you.\n"))[0] is None
    assert sniff(typed(b"# sent_id = 1\n", b"1\tGo" + b"\t_" * 8 + b"\n"))[0] == "conllu"
