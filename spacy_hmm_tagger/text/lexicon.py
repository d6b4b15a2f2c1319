"""User lexicons: words with the tags that they may have."""

import os
import re
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping

from ..errors import InputError, TaggerError, TaggerWarning
from ..files.reading import read_lines, source_name
from .spelling import normalize

Lexicon = Mapping[str, tuple[str, ...]]
LexiconSource = Mapping[str, Iterable[str]] | str | os.PathLike[str]

_Entries = Iterator[tuple[str, list[str]]]
_SPREADSHEET_CELL = re.compile(r'"((?:[^"]|"")+)"')


def load_lexicon(source: LexiconSource, labels: Collection[str]) -> Lexicon:
    """Read a mapping, or a file with a word and its tags on each line."""
    known = frozenset(labels)
    if isinstance(source, Mapping):
        entries = _mapping_entries(source, known)
    elif isinstance(source, str | os.PathLike):
        entries = _file_entries(source, known)
    else:
        raise TaggerError(f"A lexicon is a path or a mapping, not a {type(source).__name__}.")
    lexicon: dict[str, set[str]] = {}
    for word, tags in entries:
        lexicon.setdefault(normalize(word), set()).update(tags)
    return {word: tuple(sorted(tags)) for word, tags in lexicon.items()}


def _mapping_entries(mapping: Mapping[str, Iterable[str]], known: frozenset[str]) -> _Entries:
    for word, value in mapping.items():
        tags = [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
        if not (word and all(isinstance(item, str) for item in (word, *tags))):
            raise TaggerError(f"Lexicon: {word!r}: {value!r} is not a word with a list of tags.")
        if cause := _fault(word, tags, known):
            raise TaggerError(f"Lexicon: {cause}")
        yield word, tags


def _file_entries(path: str | os.PathLike[str], known: frozenset[str]) -> _Entries:
    source, is_empty = source_name(path), True
    doubts = []
    for number, line in read_lines(path):
        if not (line := line.strip()):
            continue
        is_empty = False
        word, tags = _fields(line)
        if line == "#" or line.startswith("# "):
            if tags and known.issuperset(tags):
                cause = "this was read as a comment. For the word #, put a tab after it."
                doubts.append(InputError(source, number, cause))
            continue
        if fault := _fault(word, tags, known):
            raise InputError(source, number, fault)
        if " " in word and known.issuperset(word.split()[1:]):
            cause = f"{word!r} was read as one word, since a tab follows it."
            doubts.append(InputError(source, number, cause))
        yield word, tags
    if is_empty:
        raise InputError(source, None, "the file is empty.")
    if doubts:
        warnings.warn(" ".join(map(str, doubts[:5])), TaggerWarning, stacklevel=4)


def _fields(line: str) -> tuple[str, list[str]]:
    if "\t" not in line:
        word, *tags = line.split()
        return word, tags
    word, *cells = (_unquote(cell.strip()) for cell in line.split("\t"))
    return word, " ".join(cells).split()


def _unquote(cell: str) -> str:
    quoted = _SPREADSHEET_CELL.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted else cell


def _fault(word: str, tags: list[str], known: frozenset[str]) -> str | None:
    if not tags:
        return f"{word!r} has no tag. Write the word, then its tags, with tabs or spaces between."
    for tag in tags:
        if tag not in known:
            valid = " ".join(sorted(known)[:100]) + (" ..." if len(known) > 100 else "")
            return f"{word!r} has the tag {tag!r}, which the model does not know. It has: {valid}"
    return None
