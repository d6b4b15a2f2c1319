"""`\\u{20}` stands for a character that a line-based format cannot hold as it is.

Real corpora have backslashes, but not this sequence, so their tokens stay as they are.
"""

import re
import unicodedata

_ESCAPE = r"\\u\{((?!d[89a-f][0-9a-f]{2}\})(?:10|[1-9a-f])?[0-9a-f]{1,4})\}"
_PLAIN = re.compile(_ESCAPE)
_WITH_PENN = re.compile(_ESCAPE + r"|\\([/*])")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
_SIGNS = re.compile(r'[ \\/">]')
_NEVER_SAFE = r"[\0-\x1f\x7f-\x9f\ufeff]|[^\S ]|\\(?=u\{)"


def unsafe(*patterns: str) -> re.Pattern[str]:
    """The characters to escape: these, and those that no format can hold."""
    return re.compile("|".join([_NEVER_SAFE, *patterns]))


def escape(text: str, characters: re.Pattern[str]) -> str:
    text = characters.sub(_spell, text)
    if text.isascii() or unicodedata.is_normalized("NFC", text):
        return text
    return _NOT_ASCII.sub(_spell, text)  # or reading would compose it


def escape_all(texts: list[str], characters: re.Pattern[str]) -> list[str]:
    """Quick for ordinary words. Of printable characters, only `_SIGNS` can be unsafe."""
    joined = "|".join(texts)
    if joined.isprintable() and unicodedata.is_normalized("NFC", joined):
        if not _SIGNS.search(joined):
            return list(texts)
        return [escape(text, characters) if _SIGNS.search(text) else text for text in texts]
    return [escape(text, characters) for text in texts]


def escape_first(escaped: str) -> str:
    """Disguise a text that would be taken for a header, a mark or the like."""
    if _PLAIN.match(escaped):
        return escaped
    return f"\\u{{{ord(escaped[0]):x}}}{escaped[1:]}"


def unescape(text: str, *, penn: bool = False) -> str:
    """With `penn`, also undo the Penn Treebank's `\\/` and `\\*`."""
    return (_WITH_PENN if penn else _PLAIN).sub(_character, text) if "\\" in text else text


def _spell(found: re.Match[str]) -> str:
    return f"\\u{{{ord(found[0]):x}}}"


def _character(found: re.Match[str]) -> str:
    return chr(int(found[1], 16)) if found[1] else found[2]
