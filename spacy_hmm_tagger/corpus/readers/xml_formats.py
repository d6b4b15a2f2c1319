"""BNC XML (and TEI with tagged `<w>` elements), and TIGER-XML."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from xml.parsers import expat

from ...errors import InputError
from ...text.sentence import Sentence
from .boundaries import SentenceBuilder
from .columns import Columns
from .text import UNIVERSAL_TAGS, quoted

MAX_DEPTH = 1_000
MAX_ITEM_LENGTH = 4_000_000

_PROLOG = re.compile(r"\ufeff?\s*(<\?xml\s[^>]*\?>)?")
# With this, an entity from an outside DTD is an error. Without it, expat drops it in silence.
_STANDALONE = '<?xml version="1.0" standalone="yes"?>'
_SIGNS = {
    "tiger": re.compile(r"<terminals[\s>]|<t\s[^<>]{0,500}\bword="),
    "bnc": re.compile(r"<bncDoc[\s>]|<w\s[^<>]{0,500}>[^<>\t]{1,200}</w>"),
}
_TOKENS = {"tiger": ("t",), "bnc": ("w", "c", "pc")}
_TAG_ATTRIBUTES = ("c5", "xpos", "pos", "tag", "type")
_AMBIGUITY_TAG = re.compile(r"([A-Z0-9]{3})-[A-Z0-9]{3}")


def detect_xml(head: str) -> str | None:
    if not re.match(r"\ufeff?\s*<[A-Za-z!?]", head):
        return None
    return next((dialect for dialect, sign in _SIGNS.items() if sign.search(head)), None)


def read_xml(
    pieces: Iterator[str], name: str, columns: Columns, dialect: str
) -> Iterator[Sentence]:
    head = next(pieces, "")
    prolog = _PROLOG.match(head)
    assert prolog is not None
    head = _STANDALONE + "\n" * prolog[0].count("\n") + head[prolog.end() :]
    reader = _Reader(name, columns, dialect)
    for piece in chain([head], pieces):
        yield from reader.feed(piece)
    yield from reader.feed("", final=True)


class _Reader:
    def __init__(self, name: str, columns: Columns, dialect: str) -> None:
        self.name = name
        self.columns = columns
        self.dialect = dialect
        self.builder = SentenceBuilder()
        self.sentences: list[Sentence] = []
        self.depth = 0
        self.sentence_depth = 0
        self.token_depth: int | None = None
        self.attributes: dict[str, str] = {}
        self.characters: list[str] = []
        self.unfinished = 0  # characters read since the last complete element or text
        self.has_tags = False
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text
        self.parser.EntityDeclHandler = self._entity

    def feed(self, piece: str, final: bool = False) -> list[Sentence]:
        self.unfinished += len(piece)
        try:
            self.parser.Parse(piece, final)
        except expat.ExpatError as error:
            cause = f"broken XML: {expat.ErrorString(error.code)}."
            raise InputError(self.name, error.lineno, cause) from None
        if self.unfinished > MAX_ITEM_LENGTH:
            raise self._error(f"a word or mark is longer than {MAX_ITEM_LENGTH:,} characters.")
        if final:
            self.sentences += self.builder.finish(marked=False)
            if "tag" in self.columns and not self.has_tags:
                cause = f"no word has the attribute {quoted(self.columns['tag'])}."
                raise InputError(self.name, None, cause)
        sentences, self.sentences = self.sentences, []
        return sentences

    def _start(self, element: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self._error(f"elements are nested more than {MAX_DEPTH:,} deep.")
        if self.token_depth is not None:
            return
        self.unfinished = 0
        if element == "s":
            self.sentences += self.builder.finish(marked=self.sentence_depth > 0)
            self.sentence_depth += 1
        elif element in _TOKENS[self.dialect]:
            self.token_depth, self.attributes, self.characters = self.depth, attributes, []

    def _end(self, element: str) -> None:
        if self.depth == self.token_depth:
            self.token_depth = None
            self._add_token()
        elif element == "s" and self.token_depth is None:
            self.builder.add_space()
            self.sentences += self.builder.finish(marked=True)
            self.sentence_depth -= 1
        self.depth -= 1

    def _text(self, characters: str) -> None:
        if self.token_depth is not None:
            self.characters.append(characters)
        else:
            self.unfinished = 0
            self.builder.add_space()

    def _entity(self, entity: str, *_: object) -> None:
        raise self._error(
            f"the file defines the entity {quoted(entity)}, and custom entities are not expanded. "
            "Replace them by their characters."
        )

    def _add_token(self) -> None:
        attributes = self.attributes
        word_attribute = self.columns.get("word", "word" if self.dialect == "tiger" else None)
        content = "".join(self.characters)
        if self.dialect == "tiger" and not attributes.get(word_attribute or "", "").strip():
            raise self._error(f"the terminal has no {word_attribute} attribute, or an empty one.")
        word = " ".join(attributes.get(word_attribute or "", content).split())
        if content[:1].isspace():
            self.builder.add_space()
        if not word:  # The BNC has a few empty words.
            return
        names = [self.columns["tag"]] if "tag" in self.columns else _TAG_ATTRIBUTES
        tag = next((attributes[name].strip() for name in names if name in attributes), "")
        if self.dialect == "bnc" and (ambiguous := _AMBIGUITY_TAG.fullmatch(tag)):
            tag = ambiguous[1]  # The first of the two is the likelier.
        self.has_tags |= bool(tag)
        pos = attributes.get(self.columns.get("pos", "upos"), "")
        self.builder.add(
            unicodedata.normalize("NFC", word),
            tag,
            pos if pos in UNIVERSAL_TAGS else "",
            content[-1:].isspace() if self.dialect == "bnc" else None,
        )
        if not self.sentence_depth:
            self.sentences += self.builder.overflow()

    def _error(self, cause: str) -> InputError:
        return InputError(self.name, self.parser.CurrentLineNumber, cause)
