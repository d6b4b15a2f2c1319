"""A pipeline's tokeniser as `tag` uses it: on the plain spelling, and never in quadratic time."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from typing import Any, cast

from spacy.attrs import ORTH, intify_attrs  # type: ignore[import-not-found]
from spacy.language import Language
from spacy.tokenizer import Tokenizer  # type: ignore[import-not-found]
from spacy.tokens import Doc

from ..text.spelling import INVISIBLE, is_blank, normalize
from ._tokenizer import ChunkTokenizer, Shortcut
from .triggers import shortcut

# spaCy's rules can need quadratic time for a run of symbols, so a word with one stays whole.
_SYMBOLS_IN_A_ROW = 500
_SYMBOL_RUN = re.compile(rf"[\W_]{{{_SYMBOLS_IN_A_ROW}}}")
_RULES = ("prefix_search", "suffix_search", "infix_finditer", "token_match", "url_match")
_BEYOND_LATIN_AND_QUOTES = re.compile("[^\0-\xac\xae-\u0131\u2010-\u2027]")


def visible_words(text: str) -> list[str]:
    """What stands between spaces."""
    words = text.split()
    return [word for word in words if word.strip(INVISIBLE)] if not text.isascii() else words


def given_tokens(line: str) -> list[str]:
    """Only spaces and tabs part them, so that `1 000` with a no-break space is one."""
    words = filter(None, line.replace("\t", " ").split(" "))
    return [word for word in words if word.isalnum() or not is_blank(word)]


def given_token(chunk: str) -> tuple[list[str], int, int]:
    """In place of `TextTokenizer.split`, for text that is tokenised."""
    return [chunk] if chunk.isalnum() or not is_blank(chunk) else [], 0, 0


class TextTokenizer:
    """Finds the tokens of the plain spelling, and gives them as they were spelt."""

    def __init__(self, nlp: Language) -> None:
        self._vocab = nlp.vocab
        self._original = cast(Any, nlp.tokenizer)
        self.is_standard = type(nlp.tokenizer) is Tokenizer
        self._rules: dict[str, Any] = (self._original.rules or {}) if self.is_standard else {}
        self._plain = _PlainLetters(kept="".join(self._rules))

    def doc(self, words: list[str]) -> Doc:
        """The document for what stands between spaces, by spaCy's tokeniser itself."""
        if max(map(len, words)) < _SYMBOLS_IN_A_ROW:
            return self._doc(words)
        parts = [
            Doc(self._vocab, run, [True] * len(run)) if whole else self._doc(run)
            for whole, group in groupby(words, _stays_whole)
            for run in [list(group)]
        ]
        return Doc.from_docs(parts)

    def fill_cache(self, words: Iterable[str]) -> None:
        """One by one, because spaCy stops caching at a text's first special case."""
        for word in words:
            if len(word) < _SYMBOLS_IN_A_ROW // 10:
                self.spacy_tokenizer(word)

    def split(self, chunk: str) -> tuple[list[str], int, int]:
        """As `ChunkTokenizer.split`, for a standard tokeniser. Linked chunks have any spacing."""
        is_ordinary = chunk.isascii() or not _BEYOND_LATIN_AND_QUOTES.search(chunk)
        if (
            is_ordinary
            and chunk.isprintable()
            and " " not in chunk
            and len(chunk) < _SYMBOLS_IN_A_ROW
        ):
            return self.of_chunks.split(chunk)
        words = visible_words(chunk)
        if not words or _stays_whole(words[0]):
            return words, 0, 0
        text = " ".join(words)
        tokens, left, right = self.of_chunks.split(plain := text.translate(self._plain))
        if plain != text:
            starts = accumulate(map(len, tokens), initial=0)
            pieces = self._as_spelt(
                text, plain, [s for s, t in zip(starts, tokens, strict=False) if t != " "]
            )
            tokens = [token for piece in pieces for token in re.split("( )$", piece) if token]
        return tokens, left, right

    @cached_property
    def of_chunks(self) -> ChunkTokenizer:
        specials = {
            text: [intify_attrs(token, _do_deprecated=True)[ORTH] for token in tokens]
            for text, tokens in self._rules.items()
        }
        prefix, suffix, infix, token, url = self._shortcuts
        is_faster = self._original.faster_heuristics
        return ChunkTokenizer(prefix, suffix, infix, token, url, specials, is_faster)

    @cached_property
    def spacy_tokenizer(self) -> Any:
        """A standard one is copied, to give it the shortcuts and a cache of a useful size."""
        if not self.is_standard:
            return self._original
        return Tokenizer(
            self._vocab,
            self._rules,
            *self._shortcuts,
            faster_heuristics=self._original.faster_heuristics,
            max_cache_size=1_000_000,
        )

    @cached_property
    def _shortcuts(self) -> list[Shortcut | None]:
        return [shortcut(getattr(self._original, name)) for name in _RULES]

    def _doc(self, words: list[str]) -> Doc:
        text = " ".join(words) + " "
        plain = text.translate(self._plain) if _BEYOND_LATIN_AND_QUOTES.search(text) else text
        doc: Doc = self.spacy_tokenizer(plain)
        if plain == text:
            return doc
        pieces = self._as_spelt(text, plain, (t.idx for t in doc if not is_blank(t.text)))
        tokens = [piece.removesuffix(" ") for piece in pieces]
        spelt = Doc(doc.vocab, tokens, [piece[-1] == " " for piece in pieces])
        if len(spelt) == len(doc):
            spelt.from_array(["NORM"], doc.to_array(["NORM"]))  # type: ignore[arg-type]
        return spelt

    def _as_spelt(self, text: str, plain: str, starts: Iterable[int]) -> list[str]:
        """Cut `text` where the tokens of `plain` start. What is invisible stays with its word."""
        origins = [place for place, c in enumerate(text) for _ in self._plain[ord(c)]]
        cuts = {
            origins[start - 1] + 1 if plain[start - 1] == " " else origins[start]
            for start in starts
            if start
        }
        return [text[start:end] for start, end in pairwise([0, *sorted(cuts - {0}), len(text)])]


def _stays_whole(word: str) -> bool:
    return _SYMBOL_RUN.search(word) is not None


class _PlainLetters(dict[int, str]):
    """For `str.translate`. Unlike `normalize` it keeps signs such as „ and ², which rules name."""

    def __init__(self, kept: str) -> None:
        # Persian's special cases, for one, are spelt with a zero-width non-joiner.
        self.update({ord(character): character for character in {*kept, "µ"}})

    def __missing__(self, code: int) -> str:
        character = chr(code)
        plain, category = normalize(character), unicodedata.category(character)
        is_circled = category == "So" and len(plain) == 1 and plain.isascii()
        if character in INVISIBLE:
            plain = ""
        elif not (category in ("Lu", "Ll", "Lt", "Nd") or is_circled or character in "．＇"):
            plain = character
        self[code] = plain
        return plain
