"""The user's choice of columns, such as `word=2,tag=XPOS`."""

import re
from collections.abc import Sequence

from ...errors import TaggerError
from .text import TextFile

Columns = dict[str, str]
ROLES = ("word", "tag", "pos", "lemma", "sentence")


def parse_columns(choice: str | None) -> Columns:
    columns: Columns = {}
    for item in choice.split(",") if choice else []:
        role, _, column = (part.strip() for part in item.partition("="))
        if role not in ROLES or role in columns or not column.lstrip("0"):
            raise TaggerError(
                f"Cannot use the columns {choice!r}. Write them like word=1,tag=3 or tag=XPOS: "
                f"numbers count from 1, and the roles are {', '.join(ROLES)}."
            )
        columns[role] = column
    return columns


def is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def plain_name(name: str) -> str:
    """`POS-Tag` and `pos_tag` are one name."""
    return re.sub(r"[\W_]+", "", name.lower())


def locate(columns: Columns, names: Sequence[str], width: int, text: TextFile) -> dict[str, int]:
    """The index of each chosen column in a table with these column names, if it has any."""
    plain_names = [plain_name(name) for name in names]
    indices = {}
    for role, column in columns.items():
        if is_number(column) and int(column) <= width:
            indices[role] = int(column) - 1
        elif not is_number(column) and plain_name(column) in plain_names:
            indices[role] = plain_names.index(plain_name(column))
        else:
            there = f"The columns are {', '.join(names)}" if names else f"It has {width} columns"
            raise text.error(None, f"the file has no column {column} for the {role}. {there}.")
    return indices
