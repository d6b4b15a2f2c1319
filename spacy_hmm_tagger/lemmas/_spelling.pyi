from enum import IntEnum

class Shape(IntEnum):
    LOWER = 0
    TITLE = 1
    UPPER = 2
    MIXED = 3

class Casing(IntEnum):
    AS_WORD = 0
    IN_LOWER_CASE = 1
    CAPITALISED = 2

def shared_start(one: str, other: str) -> int: ...
def shape_of(word: str) -> int: ...
def recased(lemma: str, word: str, casing: int) -> str: ...
def edited_stems(stem: str, edit: tuple[str, str, bool]) -> list[str]: ...
