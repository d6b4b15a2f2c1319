"""Rule lists as plain text, one rule a line."""

import json
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ..errors import InputError, TaggerError
from ..files.reading import Source, read_lines, source_name
from ..text.spelling import normalize
from .features import AFFIX_LENGTHS, SHAPES, TAG_FEATURES
from .rules import ANY_TAG, BOUNDARY, CHANGES, Condition, Rule, RuleList
from .templates import SLOT, Slot, parse_slot

RuleSource = Source | Iterable[str]

_TYPED = "the rule list"
_SECTIONS = {"[unknown]": "unknown", "[contextual]": "contextual"}
_SETTINGS: dict[str, dict[str, Any]] = {
    "changes": {name: name for name in CHANGES},
    "valid_tags": {"true": True, "false": False},
}
_SETTING = re.compile(r"(\w+)\s*=\s*(\w+)\s*(?:#.*)?")
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"')
_BARE = re.compile(r"(?:(?!->)[^\s=])+")
_ARROW, _EQUALS = re.compile("->"), re.compile("=")
_IF, _AND = re.compile(r"if\b"), re.compile(r"and\b")
_SPACE, _END = re.compile(r"\s*"), re.compile(r"#|\Z")
_HASH_AS_TAG = re.compile(r"#\s*->")


def format_rule_list(rules: RuleList) -> Iterator[str]:
    yield f"changes = {rules.changes}"
    yield f"valid_tags = {str(rules.valid_tags).lower()}"
    for heading, name in _SECTIONS.items():
        if section := getattr(rules, name):
            yield from ("", heading)
        for rule in section:
            counts = f"  # fixed {rule.fixed}, broke {rule.broke}"
            yield f"{rule}{'' if rule.gain is None else counts}"


def load_rule_list(
    source: RuleSource, changes: str = "delayed", encoding: str | None = None
) -> RuleList:
    """Read a file or a list of lines. `changes` holds unless the list says otherwise."""
    if not isinstance(source, str | os.PathLike):
        return _parse_lines(enumerate(map(str, source), 1), _TYPED, changes)
    lines = list(read_lines(source, encoding=encoding))
    if not any(line.strip() for _, line in lines):
        raise InputError(source_name(source), None, "the file is empty.")
    return _parse_lines(lines, source_name(source), changes)


def as_rules(items: Iterable[Rule | str]) -> tuple[Rule, ...]:
    if isinstance(items, str):
        raise TaggerError("Assign a list of rules. To read a file, call `load_rules`.")
    rules = []
    for number, item in enumerate(items, 1):
        try:
            # Parsed even if it is a rule already, so that whatever is saved can be loaded.
            rule = parse_rule(str(item))
        except TaggerError as error:
            raise InputError(_TYPED, number, str(error)) from None
        rules.append(
            replace(rule, fixed=item.fixed, broke=item.broke) if isinstance(item, Rule) else rule
        )
    return tuple(rules)


def _parse_lines(lines: Iterable[tuple[int, str]], source: str, changes: str) -> RuleList:
    sections: dict[str, list[Rule]] = {name: [] for name in _SECTIONS.values()}
    section = sections["contextual"]
    settings: dict[str, Any] = {}
    for number, line in lines:
        line = line.strip()
        if not line or (line.startswith("#") and not _HASH_AS_TAG.match(line)):
            continue
        try:
            if (heading := line.partition("#")[0].rstrip()) in _SECTIONS:
                section = sections[_SECTIONS[heading]]
            elif setting := _SETTING.fullmatch(line):
                _add_setting(settings, *setting.groups())
            elif line.startswith("[") and "->" not in line:
                raise TaggerError(f"the headings are {' and '.join(_SECTIONS)}.")
            else:
                section.append(parse_rule(line))
        except TaggerError as error:
            raise InputError(source, number, str(error)) from None
    rules = RuleList(tuple(sections["contextual"]), tuple(sections["unknown"]), changes)
    return replace(rules, **settings)


def _add_setting(settings: dict[str, Any], name: str, value: str) -> None:
    if name not in _SETTINGS:
        raise TaggerError(f"there is no setting {name!r}. There are: {', '.join(_SETTINGS)}.")
    if value not in _SETTINGS[name]:
        raise TaggerError(f"{name} must be {' or '.join(_SETTINGS[name])}, not {value!r}.")
    if settings.setdefault(name, _SETTINGS[name][value]) != _SETTINGS[name][value]:
        raise TaggerError(f"{name} has another value above. It holds for the whole list.")


def parse_rule(text: str) -> Rule:
    scanner = _Scanner(text)
    old_tag = scanner.value("a tag", none=ANY_TAG)
    scanner.expect(_ARROW, "'->', as in NN -> VB if tag[-1] = TO,")
    new_tag = scanner.value("the new tag")
    conditions: list[Condition] = []
    while not scanner.take(_END):
        keyword, name = (_AND, "and") if conditions else (_IF, "if")
        scanner.expect(keyword, f"'{name}' or the end of the rule")
        slot = parse_slot(scanner.expect(SLOT, "a feature, such as tag[-1],"))
        scanner.expect(_EQUALS, f"'=' after {slot}")
        conditions.append(_condition(slot, scanner.value(f"a value for {slot}", none=BOUNDARY)))
    assert new_tag is not None
    if old_tag == new_tag:
        raise TaggerError(f"the rule changes {old_tag} to itself.")
    return Rule(old_tag, new_tag, tuple(conditions))


def _condition(slot: Slot, value: str | None) -> Condition:
    """Refuses a value that no word can have, since the rule would silently never fire."""
    feature = slot.feature
    if value is None or feature in TAG_FEATURES:
        return Condition(slot, value)
    plain = normalize(value)
    if feature == "lower" and value == value.lower():
        plain = normalize(plain.lower())  # the plain form of ™ has capitals
    if fault := _fault(feature, plain):
        # A list from before characters were folded can have `char = ﬁ`, and must still load.
        if _fault(feature, value) or plain in ("...", "--"):
            raise TaggerError(fault)
        return Condition(slot, value)
    return Condition(slot, plain)


def _fault(feature: str, value: str) -> str | None:
    if feature == "shape" and value not in SHAPES:
        return f"shape is one of {', '.join(SHAPES)}, not {value!r}."
    if feature.endswith(("prefix", "suffix")) and len(value) not in AFFIX_LENGTHS:
        return f"{feature} takes 1 to {AFFIX_LENGTHS[-1]} characters, not {value!r}."
    if feature == "char" and len(value) != 1:
        return f"char takes one character, not {value!r}."
    if feature == "lower" and value != value.lower():
        return f"lower takes a word in lower case, not {value!r}."
    return None


class _Scanner:
    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if space := _SPACE.match(self._text, self._position):
            self._position = space.end()
        if match := pattern.match(self._text, self._position):
            self._position = match.end()
        return match

    def expect(self, pattern: re.Pattern[str], expected: str) -> str:
        if match := self.take(pattern):
            return match.group()
        rest = self._text[self._position : self._position + 30]
        found = repr(rest) if rest else "the end of the line"
        raise TaggerError(f"expected {expected} but found {found}.")

    def value(self, expected: str, none: str | None = None) -> str | None:
        """A bare or quoted string, or None for the bare symbol `none`."""
        if quoted := self.take(_QUOTED):
            try:
                value: str = json.loads(quoted.group(), strict=False)
            except ValueError:
                raise TaggerError(f"{quoted.group()[:30]} has a wrong \\ escape.") from None
            if not value:
                raise TaggerError(f"expected {expected} but found an empty string.")
            return value
        value = self.expect(_BARE, expected)
        if value == none:
            return None
        if value in (ANY_TAG, BOUNDARY) or value[0] in '"#':
            raise TaggerError(
                f"expected {expected} but found {value[:30]}. If that is what you mean, put it "
                f"in double quotes: {json.dumps(value[:30], ensure_ascii=False)}."
            )
        return value
