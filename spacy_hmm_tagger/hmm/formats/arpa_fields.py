"""The fields of a line of ARPA-style text."""

import json
import re
import unicodedata

_QUOTED = re.compile(r'"(?:[^"\\]|\\.)+"')


def quote(field: str, *, first: bool = False) -> str:
    """A JSON string without spaces, where the bare field would be misread."""
    is_plain = (
        field.isprintable()
        and " " not in field
        and unicodedata.is_normalized("NFC", field)
        and not _QUOTED.fullmatch(field)
        and not (first and field.startswith(("#", "\\")))
    )
    return field if is_plain else json.dumps(field).replace(" ", "\\u0020")


def unquote(field: str) -> str:
    if field[0] == '"' and _QUOTED.fullmatch(field):
        try:
            text: str = json.loads(field)
            text.encode()
        except ValueError:
            raise ValueError(f"{field} is in quotes, but is no valid JSON string.") from None
        return text
    return field


def probability(field: str, *, most: float = 1) -> float:
    try:
        value = float(field.replace("_", "?"))  # Python alone would read 0_1 as 1
    except ValueError:
        hint = " It must come first on the line."
        if field[0].isdigit():
            hint = " Use a decimal point, as in 0.25."
        raise ValueError(f"{field!r} is not a probability.{hint}") from None
    if not 0 <= value <= most:
        hint = " Write plain probabilities, not logarithms." if value < 0 else ""
        raise ValueError(f"{field} is not a probability between 0 and 1.{hint}")
    return value
