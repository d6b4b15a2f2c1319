import bz2
import gzip
import io
import lzma
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger import InputError, TaggerWarning
from spacy_hmm_tagger.files import reading
from spacy_hmm_tagger.files.reading import read_lines, read_text


@pytest.fixture
def lines(tmp_path):
    def read(data, **options):
        (tmp_path / "file").write_bytes(data)
        return [line for _, line in read_lines(tmp_path / "file", **options)]

    return read


class Trickle(io.RawIOBase):
    """A pipe that gives a few bytes at a time."""

    def __init__(self, data, size):
        self.data, self.size = io.BytesIO(data), size
        self.buffer = self

    def read1(self, _):
        return self.data.read(self.size)


@given(
    text=st.lists(st.text("aä€😀 \t\x0c\x85\u2028", min_size=1), min_size=1),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    ending=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    pack=st.sampled_from([bytes, gzip.compress, bz2.compress, lzma.compress]),
    size=st.integers(1, 9),
)
def test_lines_do_not_depend_on_how_the_bytes_arrive(
    monkeypatch, text, encoding, ending, pack, size
):
    monkeypatch.setattr(sys, "stdin", Trickle(pack(ending.join(text).encode(encoding)), size))
    assert list(read_lines("-")) == list(enumerate(text, 1))


def test_a_line_is_given_before_the_next_arrives(monkeypatch):
    pipe = Trickle(b"a\nb\n", 2)
    monkeypatch.setattr(sys, "stdin", pipe)
    assert next(read_lines("-")) == (1, "a")
    assert pipe.data.tell() == 2


def test_lines_are_composed_and_not_stripped(lines):
    assert lines(" a\u0308 \n\n\ufeffb".encode()) == [" ä ", "", "b"]


@pytest.mark.parametrize("text", ["„süß“ – 5 €", "l’été à Noël", "¿Qué año?", "Spaß…", "groß“ ü"])
@pytest.mark.parametrize("before", [0, 40_000])
def test_windows_1252_is_read_with_a_warning(lines, text, before):
    with pytest.warns(TaggerWarning, match=f"line {before + 1}: .*Windows-1252"):
        assert lines(b"a\n" * before + text.encode("cp1252") + b"\n")[-1] == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Привет, мир", "cp1251"),
        ("Zażółć gęślą jaźń, mały", "cp1250"),
        ("Größe für Mädchen", "cp850"),
        ("Größe für Mädchen", "mac-roman"),
        ("我们是学生", "gbk"),
        ("これは本です", "cp932"),
    ],
)
def test_other_code_pages_must_be_named(lines, text, encoding):
    data = f"ok\n{text}".encode(encoding)
    with pytest.raises(InputError, match=r"line 2: .*--encoding"):
        lines(data)
    assert lines(data, encoding=encoding) == ["ok", text]


@pytest.mark.filterwarnings("ignore::spacy_hmm_tagger.TaggerWarning")
@pytest.mark.parametrize("gap", [0, 40_000])
@pytest.mark.parametrize("encodings", [("utf-8", "cp1252"), ("cp1252", "utf-8")])
def test_mixed_encodings_are_refused(lines, gap, encodings):
    first, second = ("Bär\n".encode(encoding) for encoding in encodings)
    line = 1 if encodings[0] == "cp1252" and not gap else gap + 2
    with pytest.raises(InputError, match=f"line {line}: "):
        lines(first + b"a\n" * gap + second)


def test_a_byte_order_mark_outranks_the_flag(lines):
    assert lines("ä".encode("utf-16"), encoding="latin-1") == ["ä"]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_members_are_joined(lines, pack):
    assert lines(pack(b"a\n" * 99_999) + pack(b"b") + b"\0\0") == ["a"] * 99_999 + ["b"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"a\n" * 100)[:-6], "incomplete"),
        (gzip.compress(b"a\n" * 100)[:-8] + b"12345678", "damaged"),
        (bz2.compress(b"a")[:-4], "bzip2 data breaks off"),
        (lzma.compress(b"a" * 99)[:30] + b"x" * 40, "xz data is damaged"),
        (gzip.compress(bz2.compress(b"a")), "compressed twice"),
        (b"PK\x03\x04abc", "zip archive"),
        (b"some text\nmore \0 text", "line 2: a NUL"),
        ("a\nb\nc".encode("utf-16")[:-1], "line 3: the byte"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text(lines, data, message):
    with pytest.raises(InputError, match=message):
        lines(data)


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="nothing: there is no such file"):
        list(read_lines(tmp_path / "nothing"))
    with pytest.raises(InputError, match="a folder"):
        list(read_lines(tmp_path))


def test_the_longest_line(lines, tmp_path):
    longest = b"a" * reading.MAX_LINE_LENGTH
    assert len(lines(b"b\n" + longest + b"\nc")) == 3
    with pytest.raises(InputError, match="line 2: the line is longer than"):
        lines(b"b\n" + longest + b"a")
    assert max(map(len, read_text(tmp_path / "file"))) < 100_000
