"""User lexicons: words with the tags that they may have."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping

from .errors import InputError, TaggerError
from .files.reading import read_lines
from .words import normalize

Lexicon = Mapping[str, tuple[str, ...]]
LexiconSource = Mapping[str, Iterable[str]] | str | os.PathLike[str]


def load_lexicon(source: LexiconSource, labels: Collection[str]) -> Lexicon:
    """Read a mapping, or a file with a word and its tags on each line."""
    known = frozenset(labels)
    lexicon: dict[str, set[str]] = {}
    for line, word, tags in _entries(source):
        if cause := _fault(word, tags, known):
            if isinstance(source, Mapping):
                raise TaggerError(f"Lexicon: {cause}")
            raise InputError(source, line, cause)
        lexicon.setdefault(normalize(word), set()).update(tags)
    return {word: tuple(sorted(tags)) for word, tags in lexicon.items()}


def _entries(source: LexiconSource) -> Iterator[tuple[int | None, str, list[str]]]:
    if isinstance(source, Mapping):
        for word, tags in source.items():
            yield None, word, [tags] if isinstance(tags, str) else list(tags)
        return
    for number, line in read_lines(source):
        # After a tab, the word may hold spaces. "# ..." is a comment; "#<tab>TAG" is an entry.
        line = line.strip()
        if not line or line == "#" or line.startswith("# "):
            continue
        word, *rest = line.split("\t" if "\t" in line else None, 1)
        yield number, word.strip(), "".join(rest).split()


def _fault(word: str, tags: list[str], known: frozenset[str]) -> str | None:
    if not tags:
        return f"{word!r} has no tag. Write the word, then its tags, with tabs or spaces between."
    for tag in tags:
        if tag not in known:
            valid = " ".join(sorted(known)[:100]) + (" ..." if len(known) > 100 else "")
            return f"{word!r} has the tag {tag!r}, which the model does not know. It has: {valid}"
    return None
