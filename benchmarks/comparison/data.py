"""One language's corpora and long text, and the inputs that are made from them."""

import gzip
import hashlib
import random
import string
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count, islice, product
from pathlib import Path

from spacy_hmm_tagger.sample import sample_path

SPLITS = ("train", "dev", "test")
LANGUAGES = {"en": "English", "de": "German"}
_RARE = 3  # occurrences of a word that a varied copy respells
_COMMON = 200  # and of one that it never replaces


class Data:
    """None for `corpora` and `texts` means the sample."""

    def __init__(self, lang: str, corpora: Path | None, texts: Path | None, work: Path) -> None:
        self.lang = lang
        self.files = find_files(corpora, lang, "test")
        others = sorted(corpora.rglob(f"{lang}_*-dev.conllu")) if corpora else []
        self.other_domains = [path for path in others if path != self.files["dev"]]
        sources = list(texts.glob(f"{lang}.txt*")) if texts else [sample_path(f"{lang}-text.txt")]
        if not sources:
            raise SystemExit(f"{texts} has no file {lang}.txt or {lang}.txt.gz")
        text = sources[0].read_bytes()
        inputs = b"".join([self.files["train"].read_bytes(), self.files["dev"].read_bytes(), text])
        # What is kept here holds for these inputs only.
        self.folder = work / f"{lang}-{hashlib.sha256(inputs).hexdigest()[:8]}"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.raw, self.tagged, self.tokenised = (
            self.folder / f"text.{suffix}" for suffix in ("txt", "conllu", "tok")
        )
        self.raw.write_bytes(gzip.decompress(text) if sources[0].suffix == ".gz" else text)

    def write(self, name: str, lines: Iterator[str] | list[str]) -> Path:
        with (self.folder / name).open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)
        return self.folder / name

    def tagged_sentences(self) -> Iterator[list[tuple[str, str, str]]]:
        """Word, universal tag and tag."""
        sentence = []
        with self.tagged.open(encoding="utf-8") as lines:
            for line in lines:
                cells = line.split("\t")
                if cells[0].isdigit():
                    sentence.append((cells[1], cells[3], cells[4]))
                elif line == "\n":
                    yield sentence
                    sentence = []


def find_files(corpora: Path | None, lang: str, split: str) -> dict[str, Path]:
    """The three files, with `split` in the role of the test set. None means the sample."""
    if corpora is None:
        dev = sample_path(f"{lang}-dev.txt")
        return {"train": sample_path(f"{lang}-train.txt"), "dev": dev, "test": dev}
    files = {}
    for role, name in zip(SPLITS, ("train", "dev", split), strict=True):
        pattern = f"{lang}_*-{name}.conllu"
        found = sorted(corpora.rglob(pattern))
        if not found:
            raise SystemExit(f"{corpora} has no file {pattern}")
        files[role] = found[0]
    return files


def write_large_corpus(data: Data, tokens: int, name: str) -> None:
    def lines() -> Iterator[str]:
        left = tokens
        for sentence in _with_varied_copies(list(data.tagged_sentences())):
            for number, (word, pos, tag) in enumerate(sentence, 1):
                yield f"{number}\t{word}\t_\t{pos}\t{tag}\t_\t_\t_\t_\t_"
            yield ""
            if (left := left - len(sentence)) <= 0:
                return

    data.write(name, lines())


def _with_varied_copies(sentences: list[list[tuple[str, str, str]]]) -> Iterator[list]:
    """The text, then endless copies that bring new words and word pairs, as more text would."""
    yield from sentences
    generator = random.Random(0)
    counts = Counter(token for sentence in sentences for token in sentence)
    alike = defaultdict(list)
    for token in counts.elements():
        if counts[token] < _COMMON:
            alike[token[1:]].append(token)

    def varied(token: tuple[str, str, str], copy: int) -> tuple[str, str, str]:
        if counts[token] >= _COMMON:
            return token
        word, pos, tag = token = generator.choice(alike[token[1:]])
        if counts[token] <= _RARE and word.isalpha():
            word = word[0] + string.ascii_lowercase[copy % 26] + word[1:]
        return word, pos, tag

    for copy in count():
        yield from ([varied(token, copy) for token in sentence] for sentence in sentences)


def ever_new_words(total: int) -> Iterator[str]:
    """Lines of twenty words, none of which comes again."""
    parts = product(*[string.ascii_lowercase] * 5, ("ed", "ing", "ly", "er", "es"))
    words = map("".join, parts)
    return (" ".join(islice(words, 20)) + " ." for _ in range(total // 20))
