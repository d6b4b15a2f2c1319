"""Damaged files give sound sentences or a clear error, never anything else."""

import bz2
import io
import lzma
import os
import random
import zlib

import pytest

from spacy_hmm_tagger import InputError
from spacy_hmm_tagger.corpus import FORMATS, Sentence
from spacy_hmm_tagger.corpus.sniffing import sniff
from spacy_hmm_tagger.corpus.writers.output import write_sentences
from tests.corpus.helpers import FILES, conllu
from tests.corpus.test_cases import CASES

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "60"))
PIECES = [
    *(bytes([byte]) for byte in b'\t\n\r ,;"/_#<>()[]{}&-.\\019\0\xff\xc3'),
    *(b"\n\n", b"\t\t", b"<s>", b"</s>", b"1-2", b"word", b"tag", b"9" * 5_000, "²".encode()),
]
COLUMNS = [None] * 6 + ["tag=1", "word=2", "word=3,tag=2", "tag=tag", "sentence=1,pos=2", "lemma=3"]
_CASES = "trees.mrg negra.export excel.conllu conll2008.txt conll2012.txt tei-multiword.xml"
SEEDS = {name: content.encode() for name, content in FILES.items()} | {
    "multiword": conllu("1-2 im _ _", "1 in ADP APPR", "2 dem DET ART", "2.1 a X X").encode(),
    "array": b'[{"words": ["a"], "tags": ["A"], "lemmas": ["a"]},\n[["b", "B"], ["c", "C"]]]',
    **{name: (CASES / name).read_bytes() for name in _CASES.split()},
    "xz": lzma.compress(b"a\tB\n" * 9),
    "bzip2": bz2.compress(b"a\tB\n" * 9),
    "tiny": b"a\tB\n",
}


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 4, 10])):
        start = rng.randint(0, len(data))
        end = start + rng.choice([0, 0, 1, 1, 3, 30, 300])
        data[start:end] = rng.choice([b"", rng.choice(PIECES), data[max(0, start - 20) : start]])
    return bytes(data)


def check(read, data, **options):
    sniff(iter([data]))
    try:
        sentences = read(data, **options)
    except InputError as error:
        assert error.source.endswith("corpus")
        return
    for sentence in sentences:
        assert sentence.words and all(sentence.words), data
        for column in (sentence.tags, sentence.pos, sentence.spaces, sentence.lemmas):
            assert column is None or len(column) == len(sentence), data


@pytest.mark.filterwarnings("ignore::spacy_hmm_tagger.TaggerWarning")
@pytest.mark.parametrize("name", SEEDS)
def test_damaged_text(read, name):
    rng = random.Random(name)
    formats = [None] * 20 + [format for format in FORMATS if format != "docbin"]
    for _ in range(ROUNDS):
        data = damaged(SEEDS[name], rng)
        check(read, data, format=rng.choice(formats), columns=rng.choice(COLUMNS))


def test_damage_inside_a_docbin(read):
    stream = io.BytesIO()
    write_sentences([Sentence(["Go", "on"], ["VB", "RP"], ["VERB", "ADP"])] * 2, stream, "docbin")
    rng = random.Random(0)
    for _ in range(ROUNDS):
        data = bytearray(zlib.decompress(stream.getvalue()))
        data[rng.randrange(len(data))] = rng.randrange(256)
        check(read, zlib.compress(data), format="docbin")
