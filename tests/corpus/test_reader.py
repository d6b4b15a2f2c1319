import gzip
import io
import subprocess
import sys
import tracemalloc
import unicodedata

import pytest

from spacy_hmm_tagger import InputError, TaggerError, TaggerWarning
from spacy_hmm_tagger.corpus import FORMATS, read_corpus
from tests.corpus.helpers import EXPECTED, FILES, shown

SAVED_AS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr cr lf": lambda text: text.replace("\n", "\r\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "nfd": lambda text: unicodedata.normalize("NFD", text).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "trailing tabs": lambda text: text.replace("\n", "\t\n").encode(),
    "spaces for tabs": lambda text: text.replace("\t", "   ").encode(),
    "one space for a tab": lambda text: text.replace("\t", " ").encode(),
    "blank lines": lambda text: ("\n \n" + text.replace("\n\n", "\n\n \n\n") + "\n\n").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FILES)
def test_every_format_as_people_save_it(read, name):
    for how, save in SAVED_AS.items():
        if name == "csv-tab" and "space" in how and "tab" in how:
            continue  # Quoting belongs to spreadsheets, which do not separate by spaces.
        assert shown(read(save(FILES[name]))) == EXPECTED, how


@pytest.mark.parametrize("name", sorted(FILES.keys() - {"jsonl", "bnc", "tiger"}))
@pytest.mark.parametrize("title", ["Korpus", "My corpus", "My small corpus, 2024/25\n"])
def test_a_title_is_skipped_with_a_warning(read, name, title):
    with pytest.warns(TaggerWarning, match="line 1: skipped"):
        assert shown(read(f"{title}\n{FILES[name]}")) == EXPECTED


@pytest.mark.parametrize("name", sorted(FILES.keys() & FORMATS))
def test_the_format_can_be_named(read, name):
    assert shown(read(FILES[name], format=name)) == EXPECTED


@pytest.mark.parametrize("name", FILES)
def test_files_can_be_joined_or_piped(monkeypatch, name):
    times = 1 if name in ("bnc", "tiger") else 2
    data = FILES[name].encode("utf-8-sig") * times
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert shown(read_corpus("-")) == EXPECTED * times


@pytest.mark.parametrize(
    ("name", "sentences", "tokens", "first_tags"),
    [
        ("formats/bnc-FX8.xml", 15, 151, ["ITJ", "AV0"]),
        ("formats/tiger-maz-8288.xml", 12, 174, ["APPR", "ART"]),
        ("formats/empirist-web.vrt", 55, 950, ["CARD", "NN"]),
        ("formats/c6-strauss.conllup", 20, 1_184, ["ART", "NN"]),
        ("corpora/de_gsd-ud-dev.conllu", 799, 12_316, ["NN", "VAFIN"]),
        ("corpora/de_gsd-ud-test.conllu", 977, 16_225, ["ART", "NN"]),
        ("corpora/de_mix-train.conllu", 7_124, 119_332, ["$(", "ART"]),
        ("corpora/en_ewt-ud-train.conllu", 12_544, 204_577, ["NNP", "HYPH"]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_real_files_give_their_counts(shared, name, sentences, tokens, first_tags):
    corpus = list(read_corpus(shared / name))
    assert (len(corpus), sum(map(len, corpus))) == (sentences, tokens)
    assert corpus[0].tags[:2] == first_tags


@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
@pytest.mark.parametrize(
    "name", ["bnc-FX8.xml", "tiger-maz-8288.xml", "empirist-web.vrt", "c6-strauss.conllup"]
)
def test_real_files_as_people_save_them(shared, read, name):
    text = (
        (shared / "formats" / name).read_text("utf-8").encode("cp1252", "replace").decode("cp1252")
    )
    expected = shown(read(text))
    for how, save in SAVED_AS.items():
        assert shown(read(save(text))) == expected, how


def test_a_folder_is_read_by_name_without_its_documentation(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "x.gz").write_bytes(gzip.compress(b"two\tCD\n"))
    (tmp_path / "b" / "loop").symlink_to(tmp_path)
    (tmp_path / "a.txt").write_text("one/CD")
    (tmp_path / "empty.txt").touch()
    for name in ("README", "LICENSE.txt", "notes.md", ".DS_Store"):
        (tmp_path / name).write_text("This is no corpus at all")
    assert shown(read_corpus(tmp_path)) == ["one/CD", "two/CD"]
    (tmp_path / "c.txt").write_text("This is no corpus at all")
    with pytest.raises(InputError, match=r"c\.txt, line 1: found no tags"):
        list(read_corpus(tmp_path))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no tagged sentences"),
        ("\n \n", "no tagged sentences"),
        ("word,tag\n", "no tagged sentences"),
        ("Der Hund bellt laut.\nEr schläft.\nJa.\n", "line 1: found no tags"),
        ("Der\nHund\nbellt\n", "line 1: found no tags"),
        ("Der Hund bellt laut.\nDie Katze schläft tief.\n", "no tags|could be in column"),
        ("Yes, he said.\nNo, she said, and left.\nWell, they did.\n", "line 1: found no tags"),
        ("<html><body>\n<p>Hello you</p>\n</body></html>\n", "line 2: this is XML, but"),
        ('<a>\n<token ID="1">Der</token>\n<tag of="1">ART</tag>\n</a>\n', "line 2: this is XML"),
        ('<s n="1"><w PNP>It <w VVZ>rains<c PUN>.\n', "line 1: .* SGML"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12\n", "Git LFS"),
        ("{\\rtf1\\ansi\n\\f0 Der Hund}\n", "line 1: .* RTF"),
        ("The cat sat\tDT NN VBD\nIt ran\tPRP VBD\n", "several tags"),
        ("s1\tThe/DT cat/NN\ns2\tIt/PRP ran/VBD\n", "several tags"),
    ],
)
def test_what_is_no_tagged_corpus_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "xls"}, "Choose one of: 'conllu'"),
        ({"columns": "2,3"}, "word=1,tag=3"),
        ({"columns": "tag=0"}, "count from 1"),
        ({"columns": "tag=7"}, "no column 7 for the tag. It has 2 columns"),
        ({"encoding": "rot13"}, "no known encoding"),
        ({"format": "docbin"}, "no DocBin"),
        ({"format": "conllu"}, "line 1: expected 10 columns"),
        ({"format": "jsonl"}, "line 1: broken JSON"),
        ({"format": "tiger"}, "line 1: broken XML"),
        ({"format": "word-tag"}, "line 1: 'Größe' is not of the form"),
    ],
)
def test_wrong_options_are_explained(read, options, message):
    with pytest.raises(TaggerError, match=message):
        read(FILES["vertical"], **options)


@pytest.mark.parametrize("name", FILES)
def test_a_word_of_200_000_characters(read, name):
    word = "ab" * 100_000
    sentences = read(FILES[name].replace("Größe", word).replace("größe", word))
    assert shown(sentences) == [line.replace("Größe", word) for line in EXPECTED]


def test_a_line_of_100_000_tokens(read):
    with pytest.warns(TaggerWarning, match="a sentence of 100,000 words"):
        assert [len(sentence) for sentence in read("dog/NN " * 100_000)] == [100_000]


@pytest.mark.parametrize(
    ("start", "sentence", "end"),
    [
        ("", "{0}/NN ./.\n", ""),
        ("", "{0}\tNN\n.\t.\n", ""),
        ("", "1\t{0}\t_\t_\tNN\t_\t_\t_\t_\t_\n\n", ""),
        ("<bncDoc>", '<s><w c5="NN1">{0}</w></s>', "</bncDoc>"),
    ],
)
def test_readers_stream(tmp_path, start, sentence, end):
    path = tmp_path / "big.gz"
    path.write_bytes(
        gzip.compress((start + sentence.format("a" * 5_000) * 8_000 + end).encode(), 1)
    )
    tracemalloc.start()
    count = sum(1 for _ in read_corpus(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 8_000
    assert peak < 15_000_000  # The text has 40 million characters.


def test_the_sentence_type_does_not_import_spacy():
    code = "import sys, spacy_hmm_tagger.text.sentence; sys.exit('spacy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
