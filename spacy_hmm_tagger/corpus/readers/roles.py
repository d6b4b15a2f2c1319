"""Which column of a table holds the words and which the tags, by names and by content."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...text.sentence import NO_LEMMA
from .check import look_swapped, resemblance, tag_fault
from .columns import is_number, plain_name
from .text import KNOWN_TAGS, NO_TAG, UNIVERSAL_TAGS, TextFile, is_surely_tag, quoted, share

# The likelier names come first.
WORD_NAMES = ["word", "words", "form", "token", "tokens", "wort", "wortform", "orth", "text"]
TAG_NAMES = {"tag", "tags", "pos", "postag", "xpos", "upos", "stts", "c5", "wortart", "label"}
_LEMMA_NAMES = {"lemma", "lemmas", "lemmata", "hw", "grundform"}
_MAX_HEADER_CELLS = 500
_SENTENCE_NAME = re.compile(r"(sentence|sent|satz|s)(id|no|nr|num|number|nummer|idx|index)?")
_DOCUMENT_NAME = re.compile(r"(doc|document|dokument|text|file)(id|no|nr)")
_NOT_A_TAG = re.compile(r"[-+\d.,]*\d(e-?\d+)?|O|[BIESLU]-.+|\w+=.+")  # numbers, chunks, features

Rows = Sequence[Sequence[str]]


def is_header(cells: Sequence[str]) -> bool:
    if len(cells) > _MAX_HEADER_CELLS:
        return False
    names = {plain_name(cell) for cell in cells}
    has_tag = any(cell in KNOWN_TAGS and cell != "POS" for cell in cells)  # as `Tag NN Tag` has
    return not has_tag and not names.isdisjoint(WORD_NAMES) and not names.isdisjoint(TAG_NAMES)


def is_tag_name(cell: str) -> bool:
    return cell not in KNOWN_TAGS and plain_name(cell) in TAG_NAMES


def choose_columns(
    rows: Rows, header: Sequence[str], chosen: dict[str, int], text: TextFile
) -> dict[str, int]:
    """Complete the user's choice. The rows are of equal length.

    Besides the roles of `--columns`, "index" is a column that counts each sentence's words, and
    "document" one within which sentences are numbered.
    """
    columns = list(zip(*rows, strict=True))
    names = [plain_name(name) for name in header]
    roles = dict(chosen)
    for index, name in enumerate(names):
        if _SENTENCE_NAME.fullmatch(name) and index not in roles.values():
            roles.setdefault("sentence", index)
        elif _DOCUMENT_NAME.fullmatch(name) and index not in roles.values():
            roles.setdefault("document", index)
    free = [index for index in range(len(columns)) if index not in roles.values()]
    if "word" not in roles:
        named = [
            index for name in WORD_NAMES for index in free if names[index : index + 1] == [name]
        ]
        roles["word"] = named[0] if named else _word_column(columns, free, text)
        free.remove(roles["word"])
    if "tag" not in roles:
        named = [index for index in free if index < len(names) and names[index] in TAG_NAMES]
        sound = [index for index in named if not tag_fault(columns[roles["word"]], columns[index])]
        others = [index for index in free if _known(columns[index], KNOWN_TAGS) >= 0.8]
        roles["tag"] = _tag_column(columns, sound or others or named or free, roles["word"], text)
    for index in [roles["tag"], *free]:
        if len(columns) > 2 and _known(columns[index], UNIVERSAL_TAGS) >= 0.9:
            roles.setdefault("pos", index)
    for index in free:
        if index != roles["tag"] and _counts_words(columns[index]):
            roles.setdefault("index", index)
        elif index < roles["word"] and not header and _numbers_sentences(columns[index]):
            roles.setdefault("sentence", index)
    free = [index for index in free if index not in roles.values()]
    if (lemma := _lemma_column(columns, names, free, roles)) is not None:
        roles.setdefault("lemma", lemma)
    return roles


def _lemma_column(
    columns: Rows, names: list[str], free: list[int], roles: dict[str, int]
) -> int | None:
    """By name, else the column that resembles the words but changes most of them."""
    if names:
        return next((index for index in free if names[index] in _LEMMA_NAMES), None)
    changes = {}
    for index in free:
        pairs = zip(columns[roles["word"]], columns[index], strict=True)
        filled = [(word, cell) for word, cell in pairs if cell not in NO_LEMMA]
        changed = share(word.lower() != cell.lower() for word, cell in filled)
        is_treetaggers = (roles["word"], roles["tag"], index) == (0, 1, 2)
        # A column of corrected spellings changes few words.
        is_inflected = changed > 0.1 or len(filled) < 20 or is_treetaggers
        if is_inflected and resemblance(filled, letters=2) > (0.25 if is_treetaggers else 0.4):
            changes[index] = changed
        elif is_treetaggers and "<unknown>" in columns[index] and not filled:
            changes[index] = 0
    return max(changes, key=changes.__getitem__, default=None)


def _word_column(columns: Rows, free: list[int], text: TextFile) -> int:
    """The first column that holds neither tags nor identifiers."""
    if not free:
        raise text.error(None, "no column is left for the words. Check --columns.")
    filled = [index for index in free if any(columns[index])] or free
    if len(filled) > 2 and _is_numeric(columns[filled[-1]]):
        filled.pop()
    if len(filled) == 2 and len(free) == len(columns):
        first, second = filled
        return second if look_swapped(zip(columns[first], columns[second], strict=True)) else first
    for index in filled:
        cells = columns[index]
        is_identifier = all(re.search(r"\d", cell) for cell in cells if cell)
        is_repeated = (
            len(cells) * len(filled) > 8 and share(a == b for a, b in pairwise(cells)) > 0.6
        )
        if not is_identifier and not is_repeated and share(map(is_surely_tag, cells)) < 0.5:
            return index
    return filled[0]


def _tag_column(columns: Rows, candidates: list[int], word: int, text: TextFile) -> int:
    candidates = [index for index in candidates if any(columns[index])] or candidates
    if len(candidates) > 1 and _is_numeric(columns[candidates[-1]]):
        candidates = candidates[:-1]
    if len(candidates) == 1:
        return candidates[0]
    distinct = {tuple(columns[index]): index for index in reversed(candidates)}
    likely = sorted(i for i in distinct.values() if _could_be_tags(columns[i], columns[word]))
    fine = [
        index
        for index in likely
        if _known(columns[index], KNOWN_TAGS) >= 0.8
        and _known(columns[index], UNIVERSAL_TAGS) < 0.9
    ]
    if len(best := fine or likely) == 1:
        return best[0]
    if not best:
        raise text.error(None, "no column seems to hold tags. Name it, as in --columns tag=2")
    examples = (f"{index + 1} ({quoted(' '.join(columns[index][:3]))})" for index in best[:5])
    raise text.error(
        None,
        f"the tags could be in column {' or '.join(examples)}. "
        f"Choose one, as in --columns word={word + 1},tag={best[0] + 1}",
    )


def _could_be_tags(cells: Sequence[str], words: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell not in ("", NO_TAG)]
    is_other = share(map(_NOT_A_TAG.fullmatch, filled)) >= 0.7
    is_lemma = resemblance(zip(words, cells, strict=True), letters=3) >= 0.3
    is_known = _known(cells, KNOWN_TAGS) >= 0.8
    return bool(filled) and (is_known or not (is_other or is_lemma or tag_fault(words, cells)))


def _known(cells: Sequence[str], tags: frozenset[str]) -> float:
    return share(cell in tags for cell in cells if cell not in ("", NO_TAG))


def _is_numeric(cells: Sequence[str]) -> bool:
    return all(re.fullmatch(r"\d+\.\d+|", cell) for cell in cells)


def _counts_words(cells: Sequence[str]) -> bool:
    if not all(map(is_number, cells)):
        return False
    steps = list(pairwise(map(int, cells)))
    restarts = [after for before, after in steps if after != before + 1]
    falls = any(after < before for before, after in steps)  # or they are sentence numbers
    return falls and len(restarts) < len(steps) / 2 + 1 and set(restarts) in ({0}, {1})


def _numbers_sentences(cells: Sequence[str]) -> bool:
    changes = sum(before != after for before, after in pairwise(cells))
    is_identifier = all(re.search(r"\d", cell) for cell in cells)
    return is_identifier and len(cells) / 100 < changes < len(cells) / 2
