"""Patterns as users hand them over: dictionaries, JSON Lines or plain text."""

import json
import re
from collections.abc import Container, Mapping

from ...errors import InputError, TaggerError
from ...files.reading import Source, read_lines, source_name
from .syntax import CLASS, LEMMA, Pattern, is_slot_letter, parse_pattern

_EXAMPLE = '{"label": "invents", "pattern": "X invents a Y"}'
_JSON_START = re.compile(r"""\[?\s*\{\s*["']|\[$|\{$""")
_LABELLED = re.compile(r"(?P<label>\w[\w.-]*) *(?::(?!\S)|\t)\s*(?P<pattern>.*)")


def check_entry(entry: object) -> dict[str, str]:
    """The entry with both its keys. A pattern without a label is its own label."""
    if isinstance(entry, str):
        entry = {"pattern": entry}
    if not isinstance(entry, Mapping) or not isinstance(entry.get("pattern"), str):
        raise TaggerError(f'an entry needs a "pattern" that is a string, as in {_EXAMPLE}')
    if unknown := [key for key in entry if key not in ("label", "pattern")]:
        raise TaggerError(f'the key {unknown[0]!r} means nothing. Use "label" and "pattern".')
    pattern = entry["pattern"]
    label = entry.get("label", " ".join(pattern.split()))
    if "label" in entry and not (isinstance(label, str) and label.strip()):
        raise TaggerError(f"the label must be a string that is not empty, not {label!r}.")
    if re.search("[\ud800-\udfff]", label + pattern):
        raise TaggerError("the entry holds half of a surrogate pair, which is no character.")
    return {"label": label, "pattern": pattern}


def read_patterns(
    source: Source, *, encoding: str | None = None, entity_types: Container[str] = ()
) -> list[dict[str, str]]:
    """Each line is a JSON object, `label: pattern`, a bare pattern, or a comment after `#`."""
    entries = []
    for number, line in read_lines(source, encoding=encoding):
        line = line.strip()
        if not line or line.startswith("#"):
            continue
        try:
            entry = check_entry(_read_entry(line))
            pattern = parse_pattern(entry["pattern"], entity_types=entity_types)
            if entry["pattern"] == line and _has_only_words(pattern):  # a title or a remark
                raise TaggerError(
                    "this line has no label and no slot, tag or lemma. Begin a comment with #."
                )
        except TaggerError as error:
            raise InputError(source_name(source), number, str(error)) from None
        entries.append(entry)
    if not entries:
        cause = "there is no pattern. Write one a line, such as: invents: X invents a Y"
        raise InputError(source_name(source), None, cause)
    return entries


def _has_only_words(pattern: Pattern) -> bool:
    return not pattern.slots and not any(key.startswith((CLASS, LEMMA)) for key in pattern.keys)


def _read_entry(line: str) -> object:
    if _JSON_START.match(line):
        try:
            return json.loads(line)
        except (ValueError, RecursionError) as error:
            raise TaggerError(
                f"this is not valid JSON ({error}). Each line holds one object: {_EXAMPLE}"
            ) from None
    labelled = _LABELLED.fullmatch(line)
    return labelled.groupdict() if labelled and not is_slot_letter(labelled["label"]) else line
