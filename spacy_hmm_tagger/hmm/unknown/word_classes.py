"""Brown clusters: classes of words that occur in like contexts, found in much untagged text."""

import gzip
import os
import re
import warnings
from collections import Counter
from importlib.metadata import entry_points
from itertools import compress, pairwise
from pathlib import Path
from typing import Any

import numpy as np
import srsly
from numpy.typing import NDArray

from ...errors import InputError, TaggerError, TaggerWarning
from ...files import saved
from ...files.reading import Source, read_lines, source_name
from ...text.spelling import normalize
from ..table import sort_with_order
from ._classes import ClassTable, hashes_and_values
from .dictionary import TABLES, parts_of_speech

_MOST_CLASSES = 1_000_000
_COMMON_WORDS = 30_000
_ENDINGS = 6
_BITS = re.compile("[01]+")
_COUNT = re.compile(r"\d+(\.0)?|\d\.\d+[eE]\+\d\d?")  # also as pandas and spreadsheets write it
_FORM = "Each line is `bits word count`, as in `0110 dog 512`."


class WordClasses(ClassTable):
    """`paths[c]` has the first 32 branches to class `c`, the first in the lowest bit.

    Class 0 is that of all words that are not listed.
    """

    def __init__(
        self,
        source: str,
        hashes: NDArray[np.uint64],
        values: NDArray[np.uint32],
        paths: NDArray[np.uint32],
        parts: NDArray[np.uint8],
        endings: list[str],
    ) -> None:
        super().__init__(hashes, values, paths, parts, endings)
        self.paths, self.endings, self.parts = paths, endings, parts
        self.description = f"{source} ({len(hashes):,} words in {len(paths) - 1:,} classes)"
        self._source, self._hashes, self._values = source, hashes, values

    @classmethod
    def from_words(
        cls,
        source: str,
        words: list[str],
        classes: NDArray[np.integer],
        paths: NDArray[Any],
        parts: NDArray[np.uint8] | None = None,
    ) -> "WordClasses":
        """The commonest word comes first. `classes` are places in `paths`."""
        plain = [word if word.isascii() else normalize(word) for word in words]
        hashes, values = hashes_and_values(plain, classes.astype(np.uint32))
        order = sort_with_order(hashes.view(np.int64))[1]
        paths = np.append(0, paths).astype(np.uint32)
        parts = np.zeros(0, np.uint8) if parts is None else parts[order]
        return cls(source, hashes[order], values[order], paths, parts, _commonest_endings(words))

    def state(self) -> list[Any]:
        gaps = np.diff(self._hashes, prepend=np.uint64(0))
        # Bits of like weight stand together, which halves the time to pack and unpack them.
        high, low = gaps >> np.uint64(16), gaps.astype(np.uint16)
        arrays = (high, low, self._values, self.paths, self.parts)
        return [self._source, self.endings, *map(saved.pack_array, arrays)]

    @classmethod
    def from_state(cls, state: list[Any]) -> "WordClasses":
        types: tuple[Any, ...] = (np.uint64, np.uint64, np.uint32, np.uint32, np.uint8)
        high, low, values, paths, parts = map(saved.unpack_array, state[2:], types)
        hashes = (high << np.uint64(16) | low).cumsum()
        return cls(str(state[0]), hashes, values, paths, parts, saved.unpack_strings(state[1]))


def _commonest_endings(words: list[str]) -> list[str]:
    """Those that make one common word of another: in English -s, -ed, -ing, -ly and so on."""
    common = {word.lower() for word in words[:_COMMON_WORDS] if word.isalpha()}
    counts = Counter(
        word[-n:]
        for word in sorted(common)
        for n in (1, 2, 3)
        if len(word) > n + 2 and word[:-n] in common
    )
    return [ending for ending, _ in counts.most_common(_ENDINGS)]


def load_word_classes(source: Source | None, lang: str) -> WordClasses | None:
    """`source` is "spacy", "auto" (spaCy's where they are installed), a file, or None."""
    if source is None:
        return None
    if not isinstance(source, str | os.PathLike):
        raise TaggerError(
            f"word_classes = {source!r} is not valid. Choose 'spacy', 'auto', a file, or null."
        )
    if source not in ("spacy", "auto"):
        return _read_file(source)
    tables = _spacy_tables()
    if lang in tables:
        return _read_spacy(tables[lang])
    if source == "auto":
        return None
    if not tables:
        raise TaggerError(
            "spaCy's word classes are not installed. Run `pip install spacy-lookups-data`, "
            "which is the extra `lookups`."
        )
    raise TaggerError(
        f"spaCy has no word classes for {lang!r}, only for: {', '.join(sorted(tables))}. "
        f"Give a file of your own. {_FORM}"
    )


def _spacy_tables() -> dict[str, dict[str, Path]]:
    """By language. Some releases of spacy-lookups-data list them under `LANG_extra`."""
    found: dict[str, dict[str, Path]] = {}
    for entry in entry_points(group="spacy_lookups"):
        if entry.module == "spacy_lookups_data":
            found.setdefault(entry.name.removesuffix("_extra"), {}).update(entry.load())
    return {lang: files for lang, files in found.items() if "lexeme_cluster" in files}


def _read_json(path: Path) -> Any:
    data = path.read_bytes() if path.exists() else gzip.decompress(Path(f"{path}.gz").read_bytes())
    return srsly.json_loads(data)


def _read_spacy(files: dict[str, Path]) -> WordClasses:
    """The table lists the commonest words first, and gives 0 to a word without a class."""
    table = _read_json(files["lexeme_cluster"])
    numbers = np.fromiter(table.values(), np.int64, len(table))
    paths, classes = np.unique(numbers[numbers > 0], return_inverse=True)
    words = list(compress(table, table.values()))
    if not files.keys() >= set(TABLES):
        return WordClasses.from_words("spaCy's Brown clusters", words, classes, paths)
    parts = parts_of_speech(words, {name: _read_json(files[name]) for name in TABLES})
    source = "spaCy's Brown clusters and dictionary"
    return WordClasses.from_words(source, words, classes, paths, parts)


def _read_file(path: Source) -> WordClasses:
    name = source_name(path)
    numbers: dict[str, int] = {}  # of the classes, by their bits
    words: list[str] = []
    classes, counts, width = [], [], 0
    for number, line in read_lines(path):
        fields = _fields(line)
        if not any(fields) or (not words and _is_heading(fields)):
            continue
        width = width or len(fields)
        if fault := _fault(fields, width):
            raise InputError(name, number, f"{fault}. {_FORM}")
        words.append(fields[1])
        classes.append(numbers.setdefault(fields[0], len(numbers)))
        counts.append(float(fields[2]) if width > 2 else 0)
    if not words:
        raise InputError(name, None, f"the file lists no words. {_FORM}")
    if len(numbers) > _MOST_CLASSES:
        raise InputError(name, None, f"it has more than {_MOST_CLASSES:,} classes.")
    _warn_unless_tree(name, sorted(numbers))
    order = np.argsort(-np.array(counts), kind="stable")
    paths = np.array([int(bits[:32][::-1], 2) for bits in numbers])
    return WordClasses.from_words(
        Path(name).name, [words[n] for n in order.tolist()], np.array(classes)[order], paths
    )


def _fields(line: str) -> list[str]:
    """Only tabs part the fields of a line that has any, so that a word may hold a space."""
    line = line.strip(" \t\r")
    fields = [field.strip(" ") for field in line.split("\t" if "\t" in line else " ")]
    if line[:1] == '"':  # bits never begin so: a spreadsheet has quoted the cells
        fields = [f[1:-1].replace('""', '"') if f[:1] == '"' else f for f in fields]
    return fields if "\t" in line else [field for field in fields if field]


def _is_heading(fields: list[str]) -> bool:
    return len(fields) > 1 and fields[0].isalpha() and fields[1].lower() in ("word", "token")


def _fault(fields: list[str], width: int) -> str | None:
    """`width` is the number of fields in the first line."""
    if len(fields) not in (2, 3):
        return f"expected 2 or 3 fields with tabs or spaces between, but found {len(fields)}"
    if not _BITS.fullmatch(fields[0]):
        return f"{fields[0][:40]!r} is not a string of 0s and 1s"
    if len(fields) < width:
        return "the word or the count is missing"
    if len(fields) > width:
        return "it has a count, but the first line has none"
    if not fields[1]:
        return "the word is missing"
    if len(fields) == 3 and not _COUNT.fullmatch(fields[2]):
        return f"the count {fields[2][:40]!r} is not a whole number"
    return None


def _warn_unless_tree(name: str, paths: list[str]) -> None:
    for first, second in pairwise(paths):
        if second.startswith(first):
            cause = (
                f"the class {first} is the beginning of the class {second}, which cannot happen "
                f"in a tree. Has a spreadsheet dropped the leading zeros?"
            )
            warnings.warn(str(InputError(name, None, cause)), TaggerWarning, stacklevel=4)
            return
