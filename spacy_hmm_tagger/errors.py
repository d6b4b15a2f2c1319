"""What users see when something they gave us cannot be used."""

import os
from collections.abc import Collection


class TaggerError(ValueError):
    """A mistake that the user can mend. The command line prints it without a traceback."""


class InputError(TaggerError):
    """A fault in a file, with the line where there is one."""

    def __init__(self, source: str | os.PathLike[str], line: int | None, cause: str) -> None:
        super().__init__(os.fspath(source), line, cause)  # all in `args`, so that it pickles
        self.source = os.fspath(source)
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = self.source if self.line is None else f"{self.source}, line {self.line}"
        return f"{place}: {self.cause}"


class TaggerWarning(UserWarning):
    """The work went on, but the result may not be what the user expects."""


def check_choice(setting: str, value: object, valid: Collection[object]) -> None:
    if not any(value == choice and type(value) is type(choice) for choice in valid):
        choices = ", ".join(repr(choice) for choice in valid)
        raise TaggerError(f"{setting} = {value!r} is not valid. Choose one of: {choices}.")
