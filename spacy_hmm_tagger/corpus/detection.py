"""The format of a line-based file, from its first lines."""

from .cells import SPACE, TAB
from .columns import Columns
from .conll import detect_conll
from .jsonl import is_jsonl
from .layout import best_sample
from .text import TextFile, is_comment, match_mark, quoted
from .word_tag import known_share, tagged_share

VERTICAL_SEPARATORS = (TAB, SPACE)
CSV_SEPARATORS = (TAB, ",", ";")


def detect_format(text: TextFile, columns: Columns) -> str:
    if is_jsonl(text):
        return "jsonl"
    if dialect := detect_conll(text):
        return dialect
    slashes, underscores = tagged_share(text, "/"), tagged_share(text, "_")
    inline, separator = ("word-tag", "/") if slashes >= underscores else ("word_tag", "_")
    table = best_sample(text, (*CSV_SEPARATORS, SPACE), columns)
    tabular = "vertical" if table.separator in VERTICAL_SEPARATORS else "csv"
    if slashes == 1 and not (table.is_evident and tabular == "csv"):  # with a column of links, say
        return inline
    has_tabs = table.separator == TAB and table.regularity > 0.5
    if table.is_evident or (has_tabs and max(slashes, underscores) < 1):
        return tabular
    if max(slashes, underscores) > 0.5 or known_share(text, separator) > 0.15:
        return inline
    if table.regularity >= 0.8 and (len(table.rows) > 1 or table.width == 2):
        return tabular
    lines = ((number, line.strip()) for number, line in text.head)
    content = (
        line for line in lines if line[1] and not is_comment(line[1]) and not match_mark(line[1])
    )
    number, line = next(content, text.head[0])
    raise text.error(
        number,
        f"found no tags in {quoted(line)}. Expected a tagged corpus, such as CoNLL-U, word/TAG "
        "lines or one word and its tag a line. If it is one, name its format with --format.",
    )
