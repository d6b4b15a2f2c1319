"""The pattern language: from `X invents a ADJ Y` to a tree of terms."""

import difflib
import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from typing import NoReturn

from ...errors import TaggerError
from ...tagsets import PENN, STTS, UNIVERSAL
from ...text.spelling import normalize
from ..grammar.roles import word_set

MAX_LENGTH = 10_000
MAX_TERMS = 200
MAX_DEPTH = 20

# A term and a stretch of text match if they share a key: one of these prefixes, then a value.
Key = str
WORD = "word "  # in lower case
EXACT_WORD = "exact "
CLASS = "class "
LEMMA = "lemma "  # in lower case
HEAD = "head "  # the class of a slot's head
ENTITY = "entity "  # its entity type
AMOUNT = "amount "  # a number in a slot without a class
ANY = "ANY"

_TAGS = {**STTS.tags, **PENN.tags, **UNIVERSAL.tags}
_CLASSES = {ANY, *_TAGS}
_COMMON_CLASSES = [tag for tag, info in _TAGS.items() if info.is_core]
# Those of spaCy's English and German pipelines
_ENTITY_TYPES = word_set(
    "CARDINAL DATE EVENT FAC GPE LANGUAGE LAW LOC MISC MONEY NORP ORDINAL ORG PER PERCENT PERSON "
    "PRODUCT QUANTITY TIME WORK_OF_ART"
)
_SLOT_LETTER = re.compile(r"[A-Z][0-9]*")
_CLASS_NAME = r"(?:[A-Z]+\$?|\$[.,(]|-[LR]RB-)"
_WORD_END = r"""(?=$|[\s|()?*+{}"]|[.,;:!](?:\s|$)|'s\b)"""
_LEXEME = re.compile(
    rf"""
      (?P<quoted>"(?:[^"\\]|\\.)*"|'[^'\s][^']*'{_WORD_END})
    | (?P<lemma><[^\W\d][\w'-]*(?:\ \w+)?>){_WORD_END}
    | (?P<named>\{{[^{{}}]*\}})
    | (?P<slot>[A-Z][0-9]*(?::(?=[^\s)])(?:[^\s|()?*+,]*(?:\|[A-Z][A-Z_]+\$?)*))?)(?<!:){_WORD_END}
    | (?P<tag>{_CLASS_NAME}){_WORD_END}
    | (?P<operator>[|()?*+])
    | (?P<word>[^\s|()?*+{{}}"\[\]]+)
    | (?P<stray>\S)
    """,
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Term:
    keys: frozenset[Key]
    slot: str = ""


@dataclass(frozen=True, slots=True)
class Series:
    parts: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Choice:
    options: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Repeat:
    part: "Node"
    optional: bool
    many: bool


Node = Term | Series | Choice | Repeat


@dataclass(frozen=True, slots=True)
class Pattern:
    tree: Node
    slots: tuple[str, ...]

    @property
    def keys(self) -> set[Key]:
        return {key for term, _ in terms_of(self.tree) for key in term.keys}


def terms_of(node: Node, is_repeated: bool = False) -> Iterator[tuple[Term, bool]]:
    """Each term, and whether it can match more than once."""
    match node:
        case Term():
            yield node, is_repeated
        case Series(parts) | Choice(parts):
            for part in parts:
                yield from terms_of(part, is_repeated)
        case Repeat(part, _, many):
            yield from terms_of(part, is_repeated or many)


class PatternError(TaggerError):
    """A wrong pattern, shown with a caret under the place."""

    def __init__(self, pattern: str, offset: int, cause: str) -> None:
        super().__init__(pattern, offset, cause)
        self.pattern = pattern
        self.offset = offset
        self.cause = cause

    def __str__(self) -> str:
        start = max(0, self.offset - 60)
        shown = re.sub(r"\s", " ", self.pattern[start : self.offset + 40])
        caret = " " * (self.offset - start) + "^"
        return f"column {self.offset + 1} of the pattern: {self.cause}\n    {shown}\n    {caret}"


def parse_pattern(
    text: str,
    split: Callable[[str], list[str]] = str.split,
    entity_types: Container[str] | None = (),
) -> Pattern:
    """`split` cuts a literal such as "don't" into the words that the text will have.

    A slot may ask for one of `entity_types` as well as the usual ones, and for any if that is None.
    """
    return _Parser(text, split, entity_types).parse()


def is_slot_letter(text: str) -> bool:
    return _SLOT_LETTER.fullmatch(text) is not None


class _Parser:
    """Recursive descent. In brackets `|` parts whole phrases, outside them its two neighbours."""

    def __init__(
        self, text: str, split: Callable[[str], list[str]], entity_types: Container[str] | None
    ) -> None:
        self.entity_types = entity_types
        self.text = normalize(text)
        self.split = split
        self.lexemes = _LEXEME.finditer(self.text)
        self.slots: list[str] = []  # all, in order
        self.filled: set[str] = set()  # those that a match may have filled by now
        self.terms = 0
        if len(self.text) > MAX_LENGTH:
            self.fail(f"it is longer than {MAX_LENGTH:,} characters.", MAX_LENGTH)
        self.advance()

    def advance(self) -> None:
        found = next(self.lexemes, None)
        self.kind = found.lastgroup if found else "end"
        self.value = found.group() if found else ""
        self.offset = found.start() if found else len(self.text)

    def fail(self, cause: str, offset: int | None = None) -> NoReturn:
        raise PatternError(self.text, self.offset if offset is None else offset, cause)

    def at(self, operators: str) -> bool:
        return self.kind == "operator" and self.value in operators

    def parse(self) -> Pattern:
        if self.kind == "end":
            self.fail("it is empty.", 0)
        parts = []
        while self.kind != "end":
            parts.append(self.repeated(self.choice(lambda: self.atom(0))))
            if self.at("|"):
                self.fail("put these alternatives in brackets.")
        tree = Series(tuple(parts))
        if _can_be_empty(tree):
            self.fail("every part is optional, so it would match everywhere.", 0)
        return Pattern(tree, tuple(self.slots))

    def choice(self, parse_option: Callable[[], Node]) -> Node:
        before, after = set(self.filled), set()
        options = [parse_option()]
        while self.at("|"):
            self.advance()
            after |= self.filled
            self.filled = set(before)
            options.append(parse_option())
        self.filled |= after
        return Choice(tuple(options)) if len(options) > 1 else options[0]

    def series(self, depth: int) -> Node:
        parts = [self.repeated(self.atom(depth))]
        while self.kind != "end" and not self.at("|)"):
            parts.append(self.repeated(self.atom(depth)))
        return Series(tuple(parts))

    def repeated(self, part: Node) -> Node:
        if not self.at("?*+") or self.text[self.offset - 1].isspace():
            return part
        mark = self.value
        self.advance()
        return Repeat(part, optional=mark != "+", many=mark != "?")

    def atom(self, depth: int) -> Node:
        if self.at("("):
            return self.group(depth + 1)
        node = self.term()
        if self.terms > MAX_TERMS:
            self.fail(f"it has more than {MAX_TERMS} parts. Split it into several patterns.")
        self.advance()
        return node

    def group(self, depth: int) -> Node:
        opening = self.offset
        if depth > MAX_DEPTH:
            self.fail(f"brackets are nested more than {MAX_DEPTH} deep.")
        self.advance()
        node = self.choice(lambda: self.series(depth))
        if not self.at(")"):
            self.fail("this bracket is never closed.", opening)
        self.advance()
        return node

    def term(self) -> Node:
        self.terms += 1
        value = self.value
        match self.kind:
            case "quoted":
                content = re.sub(r"\\(.)", r"\1", value[1:-1])
                return self.literal(content, exact=content != content.lower())
            case "word":
                if re.match(r"[A-Z][0-9]*[:/=,]", value):
                    self.fail(f'write a slot as X or X:PROPN, or quote the word: "{value}".')
                if re.search(r"[:,;][A-Z][0-9]*$", value):
                    self.fail(f'put a space before the slot, or quote the word: "{value}".')
                return self.literal(value, exact=False)
            case "lemma":
                lemma, *particle = value[1:-1].lower().split()
                keys = [LEMMA + lemma, *(WORD + word for word in particle)]
                return Series(tuple(Term(frozenset([key])) for key in keys))
            case "tag":
                return Term(frozenset([CLASS + self.word_class(value, self.offset)]))
            case "slot":
                return self.slot(value, self.offset)
            case "named":
                return self.slot(value[1:-1], self.offset + 1)
        self.fail(_complaint(value))

    def literal(self, text: str, exact: bool) -> Node:
        if not text.strip():
            self.fail("there is no word between the quotes.")
        readings = dict.fromkeys([tuple(self.split(" ".join(text.split()))), tuple(text.split())])
        self.terms += max(map(len, readings)) - 1

        def word(spelling: str) -> Term:
            return Term(frozenset([EXACT_WORD + spelling if exact else WORD + spelling.lower()]))

        return Choice(tuple(Series(tuple(map(word, reading))) for reading in readings if reading))

    def slot(self, text: str, offset: int) -> Term:
        written, colon, restriction = text.partition(":")
        name = written.strip()
        if not name.isidentifier():
            self.fail("a slot's name is a word of letters, digits and _, as in {buyer}.", offset)
        if name in self.filled:
            self.fail(f"the slot {name} is there twice. Give this one another name.", offset)
        self.filled.add(name)
        if name not in self.slots:
            self.slots.append(name)
        if not colon:
            return Term(frozenset([HEAD + "NOUN", HEAD + "PROPN", AMOUNT]), name)
        offset += len(written) + 1
        keys = []
        for part in restriction.split("|"):
            if self.is_entity_type(kind := part.strip()):
                keys.append(ENTITY + kind)
            else:
                keys.append(HEAD + self.word_class(kind, offset, may_be_word=False))
            offset += len(part) + 1
        return Term(frozenset(keys), name)

    def is_entity_type(self, name: str) -> bool:
        if not name or name in _CLASSES:
            return False
        return self.entity_types is None or name in _ENTITY_TYPES or name in self.entity_types

    def word_class(self, name: str, offset: int, may_be_word: bool = True) -> str:
        if name in _CLASSES:
            return name
        if not name:
            self.fail("a word class such as PROPN is missing here.", offset)
        close = difflib.get_close_matches(name[:20].upper(), _COMMON_CLASSES, n=1, cutoff=0.7)
        advice = [f"Did you mean {close[0]}?"] if close else []
        if may_be_word:
            advice.append(f'For the word, write "{name}"; for a slot, {{{name}}}.')
        other = "" if may_be_word else ", and no entity type of the pipeline"
        self.fail(" ".join([f"{name} is no universal, STTS or Penn tag{other}.", *advice]), offset)


def _complaint(mark: str) -> str:
    if not mark:
        return "it ends where a word, class or slot must follow."
    if mark in "?*+":
        return (
            f"{mark} must directly follow one word, class, slot or bracket. "
            f'For any words write ANY*, for the character "{mark}".'
        )
    if mark in '"{':
        return f"this {mark} is never closed."
    return f'a word, class or slot must come here, not {mark}. For the character, write "{mark}".'


def _can_be_empty(node: Node) -> bool:
    match node:
        case Term():
            return False
        case Series(parts):
            return all(map(_can_be_empty, parts))
        case Choice(options):
            return any(map(_can_be_empty, options))
        case Repeat(part, optional):
            return optional or _can_be_empty(part)
