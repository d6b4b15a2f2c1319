"""`\\u{20}` stands for a character that a line-based format cannot hold as it is.

Real corpora have backslashes, but not this sequence, so their tokens stay as they are.
"""

import re
from collections.abc import Callable
from html import unescape as html_character

_ESCAPE = r"\\u\{((?!d[89a-f][0-9a-f]{2}\})(?:10|[1-9a-f])?[0-9a-f]{1,4})\}"
_PLAIN = re.compile(_ESCAPE)
_WITH_PENN = re.compile(_ESCAPE + r"|\\([/*])")
_NEVER_SAFE = r"[\0-\x1f\x7f-\x9f\u2028\u2029]|\A[\s\ufeff]|\s\Z|\\(?=u\{)"
_ENTITY = re.compile(r"&(?:lt|gt|amp|quot|apos|#\d{1,7}|#x[0-9A-Fa-f]{1,6});")
_FORMULA = re.compile("'*[=+@＝＋＠－-]")


def escaper(*patterns: str) -> Callable[[str], str]:
    """Escapes what these patterns match, never a letter, and what no format can hold."""
    unsafe = re.compile("|".join([_NEVER_SAFE, *patterns]))
    return lambda text: text if text.isalpha() else unsafe.sub(_spell, text)


def unescape(text: str, *, penn: bool = False) -> str:
    """With `penn`, also undo the Penn Treebank's `\\/` and `\\*`."""
    return (_WITH_PENN if penn else _PLAIN).sub(_character, text) if "\\" in text else text


def decode_entities(text: str) -> str:
    """Only XML's own entities, so that `AT&T` and `&copy` stay."""
    return _ENTITY.sub(_entity, text) if "&" in text else text


def guard_formula(cell: str) -> str:
    """After an apostrophe, a spreadsheet does not run the cell."""
    return "'" + cell if _FORMULA.match(cell) else cell


def unguard_formula(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def _spell(found: re.Match[str]) -> str:
    return f"\\u{{{ord(found[0]):x}}}"


def _character(found: re.Match[str]) -> str:
    return chr(int(found[1], 16)) if found[1] else found[2]


def _entity(found: re.Match[str]) -> str:
    return html_character(found[0]) or found[0]
