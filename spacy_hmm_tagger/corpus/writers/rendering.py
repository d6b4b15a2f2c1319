"""One sentence as text, in each output format.

Whatever a reader could take for something other than a token is escaped, so that the output reads
back unchanged. Ordinary words and tags never are.
"""

import json
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ...text.boundaries import sentence_starts
from ...text.sentence import Sentence
from ..escapes import escape_all, escape_first, unsafe
from ..readers.boundaries import LONGEST_UNMARKED
from ..readers.columns import plain_name
from ..readers.roles import TAG_NAMES, WORD_NAMES, is_header, is_tag_name, look_swapped
from ..readers.text import NO_TAG, PROBABILITY, is_surely_tag

Probabilities = Sequence[float | None] | None

_EDGE_SPACE = r"\A | \Z"
_ITEM_WORD = unsafe(" ", r"\\(?=[/*])")
_ITEM_TAG = unsafe(" ", "/", r">\Z")
_CELL_WORD = unsafe(_EDGE_SPACE, r'\A"(?=[\s\S]+"\Z)')
_CELL_TAG = unsafe(" ", r'\A"(?=[\s\S]+"\Z)', r">\Z")
_CONLL_WORD = unsafe(_EDGE_SPACE)
_CONLL_TAG = unsafe(" ")
# What XML, JSON, a CoNLL-U header or a binary file begins with.
_OTHER_FORMAT = re.compile(r'<[A-Za-z!?]|\{[ "]|#\s*global\.|#?\s*(?i:id form )|BZh|x\^|sep=')


def word_tag(sentence: Sentence, probabilities: Probabilities) -> str:
    words = escape_all(sentence.words, _ITEM_WORD)
    divided = sum("/" in word and "//" not in word for word in words)
    if divided > len(words) / 2:  # or it would look like word/TAG/lemma
        words = [word.replace("/", "\\/") for word in words]
    if _OTHER_FORMAT.match(words[0]):
        words[0] = escape_first(words[0])
    tags = [
        escape_first(tag) if "." in tag and PROBABILITY.fullmatch(tag) else tag
        for tag in _tags(sentence, _ITEM_TAG)
    ]
    line = " ".join(_joined("/", words, tags, probabilities))
    for separator in ",;":
        cells = [cell.strip(' "') for cell in line.split(separator)]
        if len(cells) > 1 and (is_header(cells) or any(map(is_surely_tag, cells))):  # like CSV
            line = line.replace(separator, escape_first(separator))
    return line + "\n"


def vertical(sentence: Sentence, probabilities: Probabilities, *, is_alone: bool = False) -> str:
    """A very long sentence, or a file's only one, would be split at full stops without `<s>`."""
    is_unbounded = is_alone or len(sentence) > LONGEST_UNMARKED
    marked = is_unbounded and len(sentence_starts(sentence.words)) > 1
    words = escape_all(sentence.words, _CELL_WORD)
    tags = _tags(sentence, _CELL_TAG)
    is_swapped = look_swapped(words, tags)
    for index, (word, tag) in enumerate(zip(words, tags, strict=True)):
        if marked:
            word = word.replace("&", "\\u{26}")
        if _OTHER_FORMAT.match(word) or (is_swapped and is_surely_tag(word)):
            word = escape_first(word)
        if _is_column_name(tag) and (is_tag_name(tag) or is_header([word, tag])):
            tag = escape_first(tag)
        if len(tag) > 2 and not tag.isalpha():  # Both in the form of word/TAG or word_TAG?
            for sign in {"/", "_"} & set(word):
                tag = tag.replace(sign, escape_first(sign))
        words[index], tags[index] = word, tag
    rows = "\n".join(_joined("\t", words, tags, probabilities))
    return f"<s>\n{rows}\n</s>\n" if marked else f"{rows}\n\n"


def conllu(sentence: Sentence, probabilities: Probabilities) -> str:
    count = len(sentence)
    words = escape_all(sentence.words, _CONLL_WORD)
    tags = _tags(sentence, _CONLL_TAG)
    spaces = sentence.spaces or [True] * count
    # Universal tags alone would be read back as the tags.
    pos = sentence.pos if sentence.pos and any(sentence.tags) else [""] * count
    text = "".join(word + " " * space for word, space in zip(words, spaces, strict=True))
    lines = [f"# text = {text.rstrip()}"]
    for index in range(count):
        misc = [] if spaces[index] else ["SpaceAfter=No"]
        if probabilities and probabilities[index] is not None:
            misc.append(f"TagProb={probabilities[index]:.4f}")
        lines.append(
            f"{index + 1}\t{words[index]}\t_\t{pos[index] or '_'}\t{tags[index]}"
            f"\t_\t_\t_\t_\t{'|'.join(misc) or '_'}"
        )
    return "\n".join(lines) + "\n\n"


def jsonl(sentence: Sentence, probabilities: Probabilities) -> str:
    record = {
        "words": sentence.words,
        "tags": sentence.tags,
        "pos": sentence.pos,
        "spaces": sentence.spaces,
        "probs": probabilities and [value and round(value, 4) for value in probabilities],
    }
    record = {key: values for key, values in record.items() if values is not None}
    line = json.dumps(record, ensure_ascii=False)
    is_safe = line.isprintable() and unicodedata.is_normalized("NFC", line)
    return (line if is_safe else json.dumps(record)) + "\n"


@lru_cache(maxsize=4096)
def _is_column_name(tag: str) -> bool:
    return plain_name(tag) in {*WORD_NAMES, *TAG_NAMES}


def _tags(sentence: Sentence, characters: re.Pattern[str]) -> list[str]:
    tags = escape_all(sentence.tags, characters)
    return [escape_first(tag) if tag == NO_TAG else tag or NO_TAG for tag in tags]


def _joined(
    separator: str, words: list[str], tags: list[str], probabilities: Probabilities
) -> list[str]:
    items = list(map(separator.join, zip(words, tags, strict=True)))
    if not probabilities:
        return items
    return [
        item if value is None else f"{item}{separator}{value:.4f}"
        for item, value in zip(items, probabilities, strict=True)
    ]
