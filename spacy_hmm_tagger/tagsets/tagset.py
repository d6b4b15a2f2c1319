"""The types that the tag tables are written in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

CONTENT = True
FUNCTION = False  # also punctuation and symbols: whatever a speaker would not accent

Row = tuple[str, str, bool, str]  # tag, universal tag, CONTENT or FUNCTION, meaning


@dataclass(frozen=True, slots=True)
class TagInfo:
    tag: str
    meaning: str
    pos: str  # the universal tag that most words with this tag have
    is_content: bool
    is_core: bool = True  # False for other spellings, and tags that only some corpora have


@dataclass(frozen=True, slots=True)
class Tagset:
    name: str
    tags: Mapping[str, TagInfo] = field(compare=False, repr=False)
    lang: str | None = None  # None if it serves every language


def tag_table(
    core: Iterable[Row], additions: Iterable[Row] = (), spellings: Mapping[str, str] | None = None
) -> dict[str, TagInfo]:
    """`spellings` maps another name for a tag to the name in the rows."""
    table = {
        tag: TagInfo(tag, meaning, pos, is_content, is_core)
        for rows, is_core in ((core, True), (additions, False))
        for tag, pos, is_content, meaning in rows
    }
    for spelling, tag in (spellings or {}).items():
        table[spelling] = replace(table[tag], tag=spelling, is_core=False)
    return table
