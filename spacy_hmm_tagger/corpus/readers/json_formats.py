"""JSON Lines, and a JSON array: one record a sentence, with parallel lists."""

import json
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice, repeat
from typing import Any

from ...errors import InputError
from ...files.decoding import warn_about
from ...files.reading import MAX_LINE_LENGTH
from ...text.sentence import Sentence
from .boundaries import real_lemmas
from .check import tag_fault
from .columns import Columns
from .text import UNIVERSAL_TAGS

_KEYS = {
    "word": ("words", "tokens", "word", "form", "token"),
    "tag": ("tags", "xpos", "pos_tags", "pos", "upos", "tag"),
    "pos": ("upos", "pos"),
    "lemma": ("lemmas", "lemma"),
}
_START = re.compile(r'[\s\ufeff]*(?:(?:\[\s*){0,2}\{\s*"[^"\n]*"\s*:|(?:\[\s*){2,3}"[^\n]*?"\s*,)')
# An array whose items are sentences. Those of any other are the tokens of one sentence.
_ARRAY = re.compile(
    r'[\s\ufeff]*\[(?!\s*\[\s*"|\s*\{[^{}]*?"(?:word|form|token)"\s*:\s*")(?=\s*[\[{\]])'
)
_SPACE = re.compile(r"[\s\ufeff]*")
_SURROGATE = re.compile("[\ud800-\udfff]")
_STRING_OR_NULL = frozenset({str, type(None)})
_SAMPLE_RECORDS = 200
_SPACY_V2 = (
    "this is spaCy v2's JSON training format. Turn it into a DocBin with "
    "`python -m spacy convert FILE.json FOLDER`, and use that."
)

Records = Iterator[tuple[int, Any]]  # each with its line's number


def is_json(head: str, stray_lines: int = 0) -> bool:
    lines = head[:100_000].split("\n", stray_lines)
    return any(_START.match("\n".join(lines[first:])) for first in range(len(lines)))


def read_json(pieces: Iterator[str], name: str, columns: Columns) -> Iterator[Sentence]:
    records = ((number, _as_lists(record)) for number, record in _records(pieces, name))
    head = list(islice(records, _SAMPLE_RECORDS))
    if "tag" not in columns:
        columns = columns | _better_tags([record for _, record in head], name, columns)
    for number, record in chain(head, records):
        try:
            sentence = _sentence(record, columns)
        except ValueError as error:
            raise InputError(name, number, str(error)) from None
        if sentence.words:
            yield sentence


def _records(pieces: Iterator[str], name: str) -> Records:
    """One value after another, or the items of one array, without holding the whole file."""
    text, position, line = next(pieces, ""), 0, 1
    if re.search(r'"paragraphs"\s*:\s*\[\s*\{', text[:10_000]):
        raise InputError(name, None, _SPACY_V2)
    decoder = json.JSONDecoder()
    opening = _ARRAY.match(text[:10_000])
    expected = "[" if opening else ""  # the punctuation that must come next
    while True:
        start = _SPACE.match(text, position).end()  # type: ignore[union-attr]
        line, position = line + text.count("\n", position, start), start
        if start == len(text):
            text, position = next(pieces, ""), 0
            if not text:
                break
        elif opening and text[start] in (expected or "]"):
            opening, expected, position = opening if text[start] != "]" else None, "", start + 1
        elif expected:
            raise InputError(name, line, "broken JSON: a comma is missing.")
        else:
            try:
                record, end = decoder.raw_decode(text, start)
                if not unicodedata.is_normalized("NFC", text[start:end]):
                    record = json.loads(unicodedata.normalize("NFC", text[start:end]))
            except json.JSONDecodeError as error:
                # No string spans lines, so a fault before the last line is no mere cut.
                is_cut = text.find("\n", error.pos) < 0
                if is_cut and len(text) - start > MAX_LINE_LENGTH:
                    cause = f"the record is longer than {MAX_LINE_LENGTH:,} characters."
                    raise InputError(name, line, cause) from None
                more = "".join(islice(pieces, 1 + (len(text) - start) // 60_000)) if is_cut else ""
                if not more:
                    raise InputError(name, line, f"broken JSON: {error.msg}.") from None
                text, position = text[start:] + more, 0
                continue
            except RecursionError:
                raise InputError(name, line, "the JSON is nested too deeply.") from None
            except ValueError as error:
                raise InputError(name, line, f"broken JSON: {error}.") from None
            yield line, record
            line, position = line + text.count("\n", start, end), end
            expected = ",]" if opening else ""
    if opening:
        raise InputError(name, line, "broken JSON: the array is not closed. Was the file cut off?")


def _as_lists(record: Any) -> Any:
    """A sentence may also be a list of tokens: NLTK's pairs, or objects."""
    if isinstance(record, dict):
        return record
    if _is_list_of(record, list) and all(len(pair) == 2 for pair in record):
        return {"words": [word for word, _ in record], "tags": [tag for _, tag in record]}
    if _is_list_of(record, dict):
        keys = dict.fromkeys(key for token in record for key in token)
        return {key: [token.get(key) for token in record] for key in keys}
    return record


def _better_tags(records: list[Any], name: str, columns: Columns) -> Columns:
    """The first key whose values look like tags, where an earlier one's do not."""
    passed_over = ""
    for key in _KEYS["tag"]:
        having = [record for record in records if isinstance(record, dict) and record.get(key)]
        try:
            sentences = [_sentence(record, columns | {"tag": key}) for record in having]
            words = [word for sentence in sentences for word in sentence.words]
            fault = tag_fault(words, [tag for sentence in sentences for tag in sentence.tags])
        except ValueError as error:
            fault = str(error).partition(". ")[0].rstrip(".")
        if having and not fault:
            if not passed_over:
                return {}
            warn_about(name, None, f'read "{key}" and not {passed_over}')
            return {"tag": key}
        if having and not passed_over:
            passed_over = f'"{key}": {fault}. To choose: --columns tag={key}'
    return {}


def _sentence(record: Any, columns: Columns) -> Sentence:
    if not isinstance(record, dict):
        raise ValueError('expected an object such as {"words": ["Hi"], "tags": ["UH"]}.')
    words, tags, pos, lemmas = (_strings(record, role, columns) for role in _KEYS)
    if words is None or tags is None:
        role = "word" if words is None else "tag"
        key = columns.get(role, _KEYS[role][0])
        raise ValueError(f'there is no list "{key}". Name another with --columns {role}=KEY')
    if not all(words):
        raise ValueError("a word is empty.")
    spaces = record.get("spaces")
    if spaces is not None and not _is_list_of(spaces, bool):
        raise ValueError('"spaces" must be a list of true and false.')
    lists = {"tags": tags, "universal tags": pos, "lemmas": lemmas, "spaces": spaces}
    for what, values in lists.items():
        if values is not None and len(values) != len(words):
            raise ValueError(f"there are {len(words)} words, but {len(values)} {what}.")
    is_universal = pos is not None and any(pos) and set(pos) <= UNIVERSAL_TAGS | {""}
    return Sentence(words, tags, pos if is_universal else None, spaces, real_lemmas(lemmas or []))


def _strings(record: dict[str, Any], role: str, columns: Columns) -> list[str] | None:
    keys = [columns[role]] if role in columns else _KEYS[role]
    for key in keys:
        if record.get(key) is not None:
            break
    else:
        return None
    strings = record[key]
    if not isinstance(strings, list) or not _STRING_OR_NULL.issuperset(map(type, strings)):
        if role in ("pos", "lemma") and role not in columns:  # Some data sets number these.
            return None
        if role == "tag" and _is_list_of(record[key], int):
            raise ValueError(
                f'"{key}" has label numbers, not tags. Write their names in their place. In a '
                f'Hugging Face data set they are `dataset.features["{key}"].feature.names`.'
            )
        raise ValueError(f'"{key}" must be a list of strings.')
    if not all(strings):
        strings = [value or "" for value in strings]
    joined = "".join(strings)
    if not joined.isascii() and _SURROGATE.search(joined):
        raise ValueError(f'"{key}" has half of a surrogate pair.')
    return strings if role == "word" else list(map(str.strip, strings))


def _is_list_of(values: Any, kind: Any) -> bool:
    return isinstance(values, list) and all(map(isinstance, values, repeat(kind)))
