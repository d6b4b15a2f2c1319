"""BNC XML (and TEI with tagged `<w>` elements), and TIGER-XML."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from xml.parsers import expat

from ...errors import InputError
from ...files.decoding import warn_about
from ...text.sentence import Sentence
from .boundaries import SentenceBuilder
from .columns import Columns
from .text import MAX_HEADER, MAX_XML_ITEM, UNIVERSAL_TAGS, XML_ITEM_TOO_LONG, quoted

MAX_DEPTH = 1_000

_PROLOG = re.compile(r"\ufeff?\s*(<\?xml\s[^>]*\?>)?")
# With this, an entity from an outside DTD is an error. Without it, expat drops it in silence.
_STANDALONE = '<?xml version="1.0" standalone="yes"?>'
_SIGNS = {
    "tiger": re.compile(r"<terminals[\s>]|<t\s[^<>]{0,500}\bword="),
    "bnc": re.compile(r"<bncDoc[\s>]|<w\s[^<>]*>[^<>\t]+(?:</w>|\Z)|<w\s[^<>]{999}"),
}
_TOKENS = {"tiger": ("t",), "bnc": ("w", "c", "pc")}
_ATTRIBUTES = {
    "tag": ("c5", "xpos", "pos", "tag", "type"),
    "pos": ("upos",),
    "lemma": ("lemma", "hw"),
}
_SENTENCES = ("s", "terminals")
_ASIDES = ("note", "desc")  # an editor's words, not the text's
_START = re.compile(r"\ufeff?\s*<[A-Za-z!?]")
_OTHER_BODY = re.compile(r"\n[^\s<]+\t\S|<(?:html|HTML)[\s>]|<s[\s>][\s\S]{2000}")
_AMBIGUITY_TAG = re.compile(r"([A-Z0-9]{3})-[A-Z0-9]{3}")


def is_in_header(head: str) -> bool:
    """Whether more of this file is needed to tell which XML it is. TIGER lists its tagset first."""
    is_xml = len(head) < MAX_HEADER and _START.match(head)
    return bool(is_xml) and not detect_xml(head) and not _OTHER_BODY.search(head)


def detect_xml(head: str) -> str | None:
    if not _START.match(head):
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


@dataclass(slots=True)
class _Element:
    name: str
    attributes: dict[str, str]
    is_aside: bool
    text: str = ""  # which no token inside has taken
    has_tokens: bool = False  # directly inside


class _Reader:
    def __init__(self, name: str, columns: Columns, dialect: str) -> None:
        self.name = name
        self.columns = columns
        self.dialect = dialect
        self.builder = SentenceBuilder()
        self.sentences: list[Sentence] = []
        self.open: list[_Element] = []
        self.has_warned = False
        self.sentence_depth = 0
        self.token_depth: int | None = None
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
        if self.unfinished > MAX_XML_ITEM + len(piece):
            raise self._error(XML_ITEM_TOO_LONG)
        if final:
            self.sentences += self.builder.finish(marked=False)
            if "tag" in self.columns and not self.has_tags:
                cause = f"no word has the attribute {quoted(self.columns['tag'])}."
                raise InputError(self.name, None, cause)
        sentences, self.sentences = self.sentences, []
        return sentences

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.open) == MAX_DEPTH:
            raise self._error(f"elements are nested more than {MAX_DEPTH:,} deep.")
        if sum(map(len, attributes.values())) > MAX_XML_ITEM:
            raise self._error(XML_ITEM_TOO_LONG)
        is_aside = name in _ASIDES or bool(self.open and self.open[-1].is_aside)
        self.open.append(_Element(name, attributes, is_aside))
        if self.token_depth is not None:
            return
        self.unfinished = 0
        if name in _SENTENCES:
            self.sentences += self.builder.finish(marked=self.sentence_depth > 0)
            self.sentence_depth += 1
        elif name in _TOKENS[self.dialect]:
            self.token_depth, self.characters = len(self.open), []

    def _end(self, name: str) -> None:
        element = self.open.pop()
        if self.token_depth is not None:
            if len(self.open) < self.token_depth:
                self.token_depth = None
                self._add_token(element.attributes, "".join(self.characters))
            return
        if element.text.strip():
            self._take_text(element)
        if name in _SENTENCES:
            self.builder.add_space()
            self.sentences += self.builder.finish(marked=True)
            self.sentence_depth -= 1

    def _text(self, characters: str) -> None:
        if self.token_depth is not None:
            self.characters.append(characters)
            return
        self.unfinished = 0
        element = self.open[-1]
        if (element.text or not characters.isspace()) and len(element.text) <= MAX_XML_ITEM:
            element.text += characters
        if characters[:1].isspace():
            self.builder.add_space()

    def _take_text(self, element: _Element) -> None:
        """Text outside any token: a word in an element of another name, or else a fault."""
        if not (self.sentence_depth or element.has_tokens):
            return  # as in a header
        text = quoted(element.text.strip())
        # Many elements have a `type`, which on a <w> is its tag.
        attributes = (
            element.attributes if element.name == "mw" else element.attributes | {"type": ""}
        )
        is_word = not element.has_tokens and element.name not in _SENTENCES
        if element.is_aside:
            if not self.has_warned:
                self.has_warned = True
                cause = f"skipped {text} and all other text in <note> and <desc>."
                warn_about(self.name, self.parser.CurrentLineNumber, cause)
        elif is_word and self.dialect == "bnc" and self._value("tag", attributes):
            self._add_token(element.attributes, element.text)
        else:
            raise self._error(
                f"the text {text} in <{element.name}> belongs to no token, and would be lost. "
                f"Put it in <{_TOKENS[self.dialect][0]}>, or remove it."
            )

    def _entity(self, entity: str, *_: object) -> None:
        raise self._error(
            f"the file defines the entity {quoted(entity)}, and custom entities are not expanded. "
            "Replace them by their characters."
        )

    def _add_token(self, attributes: dict[str, str], content: str) -> None:
        if len(content) > MAX_XML_ITEM:
            raise self._error(XML_ITEM_TOO_LONG)
        if self.open:
            self.open[-1].has_tokens = True
        word_attribute = self.columns.get("word", "word" if self.dialect == "tiger" else None)
        if self.dialect == "tiger" and not attributes.get(word_attribute or "", "").strip():
            raise self._error(f"the terminal has no {word_attribute} attribute, or an empty one.")
        word = " ".join(attributes.get(word_attribute or "", content).split())
        if content[:1].isspace():
            self.builder.add_space()
        if not word:  # The BNC has a few empty words.
            return
        tag = self._value("tag", attributes)
        if self.dialect == "bnc" and (ambiguous := _AMBIGUITY_TAG.fullmatch(tag)):
            tag = ambiguous[1]  # The first of the two is the likelier.
        self.has_tags |= bool(tag)
        pos = self._value("pos", attributes)
        self.builder.add(
            unicodedata.normalize("NFC", word),
            tag,
            pos if pos in UNIVERSAL_TAGS else "",
            unicodedata.normalize("NFC", self._value("lemma", attributes)),
            content[-1:].isspace() if self.dialect == "bnc" else None,
        )
        if not self.sentence_depth:
            self.sentences += self.builder.overflow()

    def _value(self, role: str, attributes: dict[str, str]) -> str:
        for name in [self.columns[role]] if role in self.columns else _ATTRIBUTES[role]:
            if name in attributes:
                return attributes[name].strip()
        return ""

    def _error(self, cause: str) -> InputError:
        return InputError(self.name, self.parser.CurrentLineNumber, cause)
