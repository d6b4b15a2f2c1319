"""The format of a line-based file, from its first lines."""

import re

from .cells import SPACE, TAB
from .columns import Columns
from .conll import detect_conll
from .layout import best_sample
from .negra import is_negra
from .text import HEAD_LINES, MAX_TITLE_LINES, TextFile, is_comment, marks_of, quoted
from .trees import is_trees
from .word_tag import known_share, tagged_share

VERTICAL_SEPARATORS = (TAB, SPACE)
CSV_SEPARATORS = (TAB, ",", ";")

# How the first lines look in formats that could be taken for a table.
_OTHER_FORMATS = {
    r"<w [A-Z0-9-]{3,7}>\S.*|<s n=\S+> ?<w [A-Z0-9-]{3,7}>.*": (
        "this is the BNC's old SGML. Use its XML edition."
    ),
    r"<([\w:]+)( [^<>]*)?>[^<>]+</\1>": (
        "this is XML, but neither BNC XML, TEI with tagged <w> elements nor TIGER-XML."
    ),
    r"\\data\\": "this is a model in ARPA format. `spacy-hmm-tagger import` reads ours.",
    r"version https://git-lfs\S+": "this only points to a file in Git LFS. Run: git lfs pull",
    r"\{\\rtf1\S*": "this is a word processor's RTF. Save it as plain text.",
}


def detect_treebank(text: TextFile, *, strict: bool = False) -> str | None:
    """The formats that have a sure sign."""
    if is_negra(text):
        return "negra"
    return "trees" if is_trees(text, strict=strict) else detect_conll(text, strict=strict)


def detect_format(text: TextFile, columns: Columns) -> str:
    if format := detect_treebank(text):
        return format
    slashes, underscores = tagged_share(text, "/"), tagged_share(text, "_")
    inline, separator = ("word-tag", "/") if slashes >= underscores else ("word_tag", "_")
    table = best_sample(text, (*CSV_SEPARATORS, SPACE), columns)
    tabular = "vertical" if table.separator in VERTICAL_SEPARATORS else "csv"
    if slashes == 1 and not (table.is_evident and tabular == "csv"):  # with a column of links, say
        return inline
    has_tabs = table.separator == TAB and table.regularity > 0.5
    is_inline = known_share(text, separator) > 0.15
    if not (table.is_evident or has_tabs or is_inline) and max(slashes, underscores) < 1:
        _refuse_other_formats(text)
    if table.is_evident or (has_tabs and max(slashes, underscores) < 1):
        return tabular
    if max(slashes, underscores) > 0.5 or is_inline:
        return inline
    if table.regularity >= 0.8 and (len(table.rows) > 1 or table.width == 2):
        return tabular
    lines = ((number, line.strip()) for number, line in text.head)
    content = (
        line for line in lines if line[1] and not is_comment(line[1]) and not marks_of(line[1])
    )
    number, line = next(content, text.head[0])
    raise text.error(
        number,
        f"found no tags in {quoted(line)}. Expected a tagged corpus, such as CoNLL-U, word/TAG "
        "lines or one word and its tag a line. If it is one, name its format with --format."
        + _limits_passed(text),
    )


def _limits_passed(text: TextFile) -> str:
    if len(text.head) >= HEAD_LINES:
        return f" Only the first {HEAD_LINES:,} lines were looked at."
    if len(text.head) > MAX_TITLE_LINES:
        return f" At most {MAX_TITLE_LINES} title lines may stand above the data."
    return ""


def _refuse_other_formats(text: TextFile) -> None:
    for sign, cause in _OTHER_FORMATS.items():
        for number, line in text.head:
            if re.fullmatch(sign, line.strip()[:1000]):
                raise text.error(number, cause)
