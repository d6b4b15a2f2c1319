"""JSON Lines: one object a sentence, with parallel lists."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...text.sentence import Sentence
from .columns import Columns
from .text import UNIVERSAL_TAGS, TextFile

_KEYS = {
    "word": ("words", "tokens"),
    "tag": ("tags", "xpos", "pos_tags", "pos", "upos"),
    "pos": ("upos", "pos"),
}
_OBJECT = re.compile(r' *\{ *"[^"]*" *:')
_SURROGATE = re.compile("[\ud800-\udfff]")


def is_jsonl(text: TextFile) -> bool:
    return any(_OBJECT.match(line) for _, line in text.head[:3])


def read_jsonl(text: TextFile, columns: Columns) -> Iterator[Sentence]:
    for number, line in text.lines:
        if not line.strip():
            continue
        try:
            sentence = _sentence(json.loads(line), columns)
        except json.JSONDecodeError as error:
            raise text.error(
                number, f"broken JSON at character {error.colno}: {error.msg}."
            ) from None
        except RecursionError:
            raise text.error(number, "the JSON is nested too deeply.") from None
        except ValueError as error:
            raise text.error(number, str(error)) from None
        if sentence.words:
            yield sentence


def _sentence(record: Any, columns: Columns) -> Sentence:
    if not isinstance(record, dict):
        raise ValueError('expected an object such as {"words": ["Hi"], "tags": ["UH"]}.')
    words, tags, pos = (_strings(record, role, columns) for role in ("word", "tag", "pos"))
    if words is None or tags is None:
        role = "word" if words is None else "tag"
        key = columns.get(role, _KEYS[role][0])
        raise ValueError(f'there is no list "{key}". Name another with --columns {role}=KEY')
    if not all(words):
        raise ValueError("a word is empty.")
    spaces = record.get("spaces")
    if spaces is not None and not _is_list_of(spaces, bool):
        raise ValueError('"spaces" must be a list of true and false.')
    for what, values in (("tags", tags), ("universal tags", pos), ("spaces", spaces)):
        if values is not None and len(values) != len(words):
            raise ValueError(f"there are {len(words)} words, but {len(values)} {what}.")
    is_universal = pos is not None and any(pos) and set(pos) <= UNIVERSAL_TAGS | {""}
    return Sentence(words, tags, pos if is_universal else None, spaces)


def _strings(record: dict[str, Any], role: str, columns: Columns) -> list[str] | None:
    keys = [columns[role]] if role in columns else _KEYS[role]
    key = next((key for key in keys if record.get(key) is not None), None)
    if key is None:
        return None
    if not _is_list_of(record[key], str | None):
        if role == "pos" and role not in columns:  # Some data sets number their universal tags.
            return None
        raise ValueError(f'"{key}" must be a list of strings.')
    strings = [value or "" for value in record[key]]
    if _SURROGATE.search("".join(strings)):
        raise ValueError(f'"{key}" has half of a surrogate pair.')
    return strings


def _is_list_of(values: Any, kind: Any) -> bool:
    return isinstance(values, list) and all(isinstance(value, kind) for value in values)
