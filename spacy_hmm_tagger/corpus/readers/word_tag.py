"""Lines of `word/TAG` or `word_TAG`, and the Penn Treebank's chunked `.pos` files."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from ...text.sentence import Sentence
from ...text.spelling import is_full_stop
from ..escapes import unescape
from .boundaries import SentenceBuilder
from .columns import Columns, locate
from .roles import choose_columns
from .text import (
    KNOWN_TAGS,
    MAX_TITLE_LINES,
    NO_TAG,
    TagWatch,
    TextFile,
    is_comment,
    marks_of,
    quoted,
    share,
)

_NOT_A_WORD = re.compile(r"\[[A-Z]*|[A-Z]*\]|</?s>")
_PARAGRAPH_RULE = re.compile(r"={5,}")
_ONE_CHUNK = re.compile(r"\[ [^\]]* \]")
_PROBABILITY = re.compile(r"[01]\.\d{4}")
_SAMPLE_SIZE = 5_000

Token = tuple[str, str, str]  # word, tag, lemma


def tagged_share(text: TextFile, separator: str) -> float:
    """How many of the first items have the form of a word and a tag."""
    return share(_split(item, separator) is not None for item in _sample(text))


def known_share(text: TextFile, separator: str) -> float:
    pairs = (_split(item, separator) for item in _sample(text))
    return share(pair is not None and pair[1] in KNOWN_TAGS for pair in pairs)


def sample_pairs(text: TextFile, separator: str) -> list[tuple[str, str] | None]:
    """The first words and tags, with None for an item of another form."""
    return [token and token[:2] for token in map(_splitter(text, {}, separator), _sample(text))]


def read_word_tag(text: TextFile, columns: Columns, separator: str) -> Iterator[Sentence]:
    split = _splitter(text, columns, separator)
    head = [(number, line.strip()) for number, line in text.head]
    chunks = share(bool(_ONE_CHUNK.fullmatch(line)) for _, line in head if line)
    is_chunked = chunks > (0 if any(_PARAGRAPH_RULE.fullmatch(line) for _, line in head) else 0.25)
    is_upright = not is_chunked and _has_one_word_a_line([line for _, line in head], separator)
    titles = _title_lines(text, separator)
    watch = TagWatch(text, [token[1] for token in map(split, _sample(text)) if token])
    builder = SentenceBuilder()
    for number, line in text.lines:
        line = line.strip()
        if number in titles:
            text.skip_title(number, line)
            continue
        for item in _items(line):
            if not (token := split(item)):
                raise text.error(
                    number,
                    f"{quoted(item)} is not of the form word{separator}TAG. "
                    f"A word without a tag is written word{separator}{NO_TAG}.",
                )
            word, tag, lemma = token
            if tag not in KNOWN_TAGS:
                watch.check(number, word, tag)
                tag = "" if tag == NO_TAG else unescape(tag)
            if separator in word:
                watch.check_word(number, word, tag, separator)
            if "\\" in item:
                word, lemma = unescape(word, penn=True), unescape(lemma, penn=True)
            builder.add(word, tag, "", lemma)
        if is_chunked:  # Line breaks, even empty lines, fall inside sentences there.
            is_rule = _PARAGRAPH_RULE.fullmatch(line)
            yield from builder.finish(marked=False) if is_rule else builder.overflow()
        elif not (is_upright and line):
            yield from builder.finish(marked=True)
    yield from builder.finish(marked=not is_chunked)


def _splitter(text: TextFile, columns: Columns, separator: str) -> Callable[[str], Token | None]:
    """For `word/TAG`, or for items with more fields, such as `word/TAG/lemma`."""
    rows = [_cells(item, separator) for item in _sample(text)]
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    has_more = share(len(row) > 2 and all(row) for row in rows) >= 0.9
    rows = [row for row in rows if len(row) == width]
    if has_more and share(any(cell in KNOWN_TAGS for cell in row[1:-1]) for row in rows) < 0.5:
        # The words may have the separator, or with `_` the tags may.
        has_more = len(rows) >= 5 and (separator == "/" or known_share(text, separator) < 0.5)
    is_plain = columns.items() <= {"word": "1", "tag": "2"}.items()
    if not rows or (is_plain and not has_more):
        return partial(_split, separator=separator)
    roles = choose_columns(rows, [], locate(columns, [], width, text), text)

    def split(item: str) -> Token | None:
        cells = _cells(item, separator, width)
        if len(cells) != width or not cells[roles["word"]]:
            return None
        lemma = cells[roles["lemma"]] if "lemma" in roles else ""
        return cells[roles["word"]], cells[roles["tag"]], lemma

    return split


def _cells(item: str, separator: str, width: int = 0) -> list[str]:
    cells = re.split(rf"(?<!\\){separator}", item)
    has_probability = len(cells) > max(2, width) and _PROBABILITY.fullmatch(cells[-1])
    return cells[:-1] if has_probability else cells


def _split(item: str, separator: str) -> Token | None:
    word, _, tag = _without_probability(item, separator).rpartition(separator)
    if not tag and word.endswith(separator):
        word, tag = word[:-1], separator
    return (word, tag, "") if word and tag else None


def _without_probability(item: str, separator: str) -> str:
    if item[-5:-4] != ".":
        return item
    rest, _, last = item.rpartition(separator)
    return rest if separator in rest[1:] and _PROBABILITY.fullmatch(last) else item


def _items(line: str) -> list[str]:
    # `*x*` begins the lines of the Penn Treebank's copyright notice.
    is_notice = line.startswith("*x* ") or (line.startswith("*x*x*") and "/" not in line)
    is_remark = is_comment(line) and share(_has_known_tag(item) for item in line.split()[1:]) <= 0.5
    if is_remark or is_notice or marks_of(line) or _PARAGRAPH_RULE.fullmatch(line):
        return []
    if "[" in line or "]" in line or "<" in line:
        return [item for item in line.split() if not _NOT_A_WORD.fullmatch(item)]
    return line.split()


def _has_known_tag(item: str) -> bool:
    return any(sign in item and item.rpartition(sign)[2] in KNOWN_TAGS for sign in "/_")


def _sample(text: TextFile) -> list[str]:
    return list(
        islice((item for _, line in text.head for item in _items(line.strip())), _SAMPLE_SIZE)
    )


def _title_lines(text: TextFile, separator: str) -> set[int]:
    """The first lines, if they have words without tags and no tag that the corpus uses."""
    pairs = (_split(item, separator) for item in _sample(text))
    counts = Counter(pair[1] for pair in pairs if pair)
    tags = KNOWN_TAGS | {tag for tag, count in counts.items() if count > 1}
    titles: set[int] = set()
    for number, line in text.head[: 10 * MAX_TITLE_LINES]:
        if items := [_split(item, separator) for item in _items(line.strip())]:
            if all(items) or any(pair[1] in tags for pair in items if pair):
                return titles
            titles.add(number)
    return set()


def _has_one_word_a_line(lines: list[str], separator: str) -> bool:
    """And empty lines between the sentences."""
    first = next((index for index, line in enumerate(lines) if separator in line), 0)
    body = "\n".join(lines[first:]).strip().split("\n")
    rows = [_items(line) for line in body]
    return (
        "" in body
        and all(len(row) <= 1 for row in rows)
        and any(is_full_stop(row[0].rpartition(separator)[0]) for row in rows if row)
    )
