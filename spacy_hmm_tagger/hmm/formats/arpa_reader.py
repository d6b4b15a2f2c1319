"""A first-order model from ARPA-style text."""

import re
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...errors import InputError, TaggerWarning, check_choice
from ...text.spelling import normalize
from ..candidates import Candidates
from ..emissions import Emissions
from ..model import Model
from ..settings import MOST_TAGS, UNKNOWN_WORD_METHODS, Beam, Settings
from ..table import Table
from ..transitions import Transitions
from ..unknown.guesser import Guesser, Recipe, Weights
from ..word_counts import WordCounts
from .arpa_fields import probability, unquote
from .arpa_writer import FORMAT_VERSION

_FIELDS = {
    "settings": "name value",
    "initial": "state",
    "transitions": "probability from to",
    "emissions": "probability tag word",
    "backoff": "weight tag",
    "unigrams": "probability word",
    "counts": "count tag word start|inside",
    "lexicon": "word tag...",
}
_SETTINGS = ("version", "unknown_words", "unknown_unigram", "beam_threshold", "beam_limit")
_N_GRAMS = re.compile(r"ngram\s+\d+\s*=|\\\d+-grams:")
_ROUNDING = 0.011  # by which a row that a person rounded or edited may exceed 1


class _Entry(NamedTuple):
    line: int
    value: float


Section = dict[tuple[str, ...], _Entry]


def read_arpa(
    lines: Iterable[tuple[int, str]],
    source: str,
    weights: Weights | None = None,
    *,
    warn: bool = True,
) -> tuple[Model, dict[str, list[str]]]:
    """The model and its lexicon. Without `weights`, a guesser is trained on the counts."""
    text = _Text(source)
    text.read(lines)
    result = text.model(weights), text.lexicon()
    if warn and text.doubts:
        warnings.warn(" ".join(map(str, text.doubts[:5])), TaggerWarning, stacklevel=3)
    return result


class _Text:
    def __init__(self, source: str) -> None:
        self.source = source
        self.sections: dict[str, Section] = {name: {} for name in _FIELDS}
        self.settings: dict[str, float] = {}
        self.unknown_words = "smoothed"
        self.numbers: dict[str, int] = {}  # of the tags
        self.doubts: list[InputError] = []

    def read(self, lines: Iterable[tuple[int, str]]) -> None:
        section, number, hash_line = None, None, None
        for number, line in lines:
            fields = line.split()
            if section == "initial" and fields == ["#"]:
                hash_line = number
            if not fields or fields[0].startswith("#"):
                continue
            try:
                if section is None:  # as in any ARPA file, a title may come first
                    section = "data" if fields[0].lower() == "\\data\\" else None
                    if section is None and fields[0].startswith("\\"):
                        raise ValueError("the line \\data\\ must come before the first section.")
                elif section == "end":
                    raise ValueError("there is text after \\end\\.")
                elif section == "data" and _N_GRAMS.match(line.strip()):
                    raise ValueError(
                        "this is an n-gram language model, as SRILM and KenLM write it. It has no "
                        "tags, so it cannot become a tagger. Use `spacy-hmm-tagger train` on a "
                        "tagged corpus; `import` reads the HMMs that `export` writes."
                    )
                elif fields[0].startswith("\\"):
                    section = line.strip().lower().strip("\\:")
                    if section != "end" and section not in _FIELDS:
                        valid = ", ".join(f"\\{name}:" for name in _FIELDS)
                        raise ValueError(f"{line.strip()} is no section. Choose one of: {valid}")
                elif section == "data":
                    raise ValueError("a section, such as \\initial:, must begin first.")
                else:
                    self._add(section, fields, number)
            except ValueError as error:
                raise InputError(self.source, number, str(error)) from None
        if section is None:
            raise InputError(self.source, 1, "this is no ARPA-style model: it lacks \\data\\.")
        if section != "end":
            raise InputError(self.source, number, "the line \\end\\ is missing. Was it cut off?")
        if hash_line and not self.sections["initial"]:  # the textbook's name, so no comment
            self._add("initial", ["#"], hash_line)
        for name in ("initial", "transitions", "emissions"):
            if not self.sections[name]:
                raise InputError(self.source, number, f"the \\{name}: section is missing or empty.")

    def _add(self, section: str, fields: list[str], line: int) -> None:
        expected = len(_FIELDS[section].split())
        if len(fields) < expected or (len(fields) > expected and section != "lexicon"):
            raise ValueError(
                f"expected `{_FIELDS[section]}` in \\{section}:, but found {len(fields)} fields."
            )
        value = 0.0
        if section == "settings":
            self._set(fields[0], fields.pop())
        elif section == "initial" and self.sections[section]:
            raise ValueError("there can be only one initial state.")
        elif section == "counts":
            check_choice("the last field", fields[3], ("start", "inside"))
            value = _whole_number(fields.pop(0))
        elif section not in ("initial", "lexicon"):
            value = probability(
                fields.pop(0), most=sys.float_info.max if section == "backoff" else 1
            )
        key = tuple(map(unquote, fields))
        if earlier := self.sections[section].get(key):
            raise ValueError(f"`{' '.join(fields)}` is on line {earlier.line} already.")
        self.sections[section][key] = _Entry(line, value)

    def _set(self, name: str, value: str) -> None:
        check_choice("the setting", name, _SETTINGS)
        if name == "unknown_words":
            check_choice(name, value, UNKNOWN_WORD_METHODS)
            self.unknown_words = value
        elif name == "unknown_unigram":
            self.settings[name] = probability(value)
        elif name == "beam_threshold":
            self.settings[name] = float(value)
            Beam(self.settings[name])
        else:
            self.settings[name] = _whole_number(value)
        if name == "version" and self.settings[name] > FORMAT_VERSION:
            raise ValueError(f"format version {value} is too new. Upgrade spacy-hmm-tagger.")

    def model(self, weights: Weights | None) -> Model:
        ((initial,),) = self.sections["initial"]
        labels = self._labels(initial)
        self.numbers = {label: number for number, label in enumerate(labels)}
        for name in ("transitions", "emissions"):
            self._check_sums(name)
        counts = self._word_counts()
        guesser = None
        if counts and self.unknown_words == "guesser":
            guesser = Guesser(counts, Recipe(weights=weights))
        limit = self.settings.get("beam_limit")
        return Model(
            labels,
            Settings(1, False, "none", unknown_words=self.unknown_words),
            self._transitions(initial),
            self._emissions(),
            counts,
            guesser,
            beam=Beam(self.settings.get("beam_threshold"), None if limit is None else int(limit)),
        )

    def _labels(self, initial: str) -> list[str]:
        transitions, emissions = self.sections["transitions"], self.sections["emissions"]
        if not any(source == initial for source, _ in transitions):
            line = self.sections["initial"][initial,].line
            raise InputError(self.source, line, f"no transition leaves the state {initial!r}.")
        emitting = {tag: entry.line for (tag, _), entry in reversed(emissions.items())}
        if initial in emitting:
            raise InputError(self.source, emitting[initial], "the initial state emits no words.")
        states = {tag: entry.line for key, entry in reversed(transitions.items()) for tag in key}
        del states[initial]
        lines = states | emitting
        if len(lines) > MOST_TAGS:
            raise InputError(self.source, None, f"it has more than {MOST_TAGS:,} tags.")
        for tag in sorted(states.keys() ^ emitting.keys()):
            lacks = "emission" if tag in states else "transition"
            cause = f"the tag {tag!r} is in no {lacks}, so no path can use it. Is it misspelt?"
            self.doubts.append(InputError(self.source, lines[tag], cause))
        return sorted(lines)

    def _check_sums(self, section: str) -> None:
        sums: dict[str, float] = {}
        for (tag, _), (line, value) in self.sections[section].items():
            sums[tag] = sums.get(tag, 0) + value
            if sums[tag] > 1 + _ROUNDING:
                cause = f"the {section} of {tag!r} add up to {sums[tag]:.3g}, which is more than 1."
                raise InputError(self.source, line, cause)

    def _tag_number(self, tag: str, line: int) -> int:
        if tag not in self.numbers:
            raise InputError(self.source, line, f"{tag!r} is in no transition and no emission.")
        return self.numbers[tag]

    def _transitions(self, initial: str) -> Transitions:
        numbers = self.numbers | {initial: len(self.numbers)}
        bigrams = np.zeros((len(numbers), len(numbers)))
        for (source, target), entry in self.sections["transitions"].items():
            bigrams[numbers[source], numbers[target]] = entry.value
        has_end = any(target == initial for _, target in self.sections["transitions"])
        if not has_end:
            bigrams[:, -1] = 1
        return Transitions(bigrams, has_end=has_end)

    def _emissions(self) -> Emissions:
        cells: dict[tuple[str, int], float] = {}
        for (tag, word), entry in self.sections["emissions"].items():
            key = normalize(word), self.numbers[tag]  # a curly quote joins its ASCII twin
            cells[key] = cells.get(key, 0) + entry.value
        shares: dict[str, float] = defaultdict(float)
        for (word,), entry in self.sections["unigrams"].items():
            shares[normalize(word)] += entry.value
        words = sorted({word for word, _ in cells} | shares.keys())
        numbers = {word: number for number, word in enumerate(words)}
        keys = sorted(cells)
        listed = Candidates.of(
            np.array([numbers[word] for word, _ in keys], dtype=np.int64),
            np.array([tag for _, tag in keys], dtype=np.int64),
            np.array([cells[key] for key in keys]),
            len(words),
        )
        backoff = np.zeros(len(self.numbers))
        for (tag,), (line, weight) in self.sections["backoff"].items():
            backoff[self._tag_number(tag, line)] = weight
        unigrams = [
            *(shares.get(word, 0.0) for word in words),
            self.settings.get("unknown_unigram", 0),
        ]
        return Emissions(words, listed, backoff, np.array(unigrams))

    def _word_counts(self) -> WordCounts | None:
        counts: Counter[tuple[str, bool, int]] = Counter()
        for (tag, word, place), (line, count) in self.sections["counts"].items():
            counts[normalize(word), place == "start", self._tag_number(tag, line)] += int(count)
        if not counts:
            if self.unknown_words != "smoothed":
                line = self.sections["settings"]["unknown_words",].line
                raise InputError(self.source, line, "this method needs a \\counts: section.")
            return None
        words = sorted({word for word, _, _ in counts})
        numbers = {word: number for number, word in enumerate(words)}
        rows = [(numbers[word], *rest, count) for (word, *rest), count in counts.items()]
        *columns, totals = np.array(rows, dtype=np.int64).T
        return WordCounts(words, Table.count(columns, totals), len(self.numbers))

    def lexicon(self) -> dict[str, list[str]]:
        lexicon: dict[str, list[str]] = {}
        for (word, *tags), entry in self.sections["lexicon"].items():
            for tag in tags:
                self._tag_number(tag, entry.line)
            lexicon.setdefault(word, []).extend(tags)
        return lexicon


def _whole_number(field: str) -> int:
    if not (field.isascii() and field.isdigit() and len(field) < 13 and int(field) > 0):
        raise ValueError(f"{field!r} is not a whole number from 1 to 999,999,999,999.")
    return int(field)
