import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.patterns.language.automaton import Automaton
from spacy_hmm_tagger.patterns.language.syntax import PatternError, parse_pattern
from tests.patterns.helpers import extractor, find, tagged, texts

SENTENCE = "Coyote/NNP invents/VBZ a/DT big/JJ red/JJ catapult/NN~ ./."


@pytest.mark.parametrize(
    "pattern",
    [
        "X invents|builds a Y",
        "X builds | invents a|the Y",
        "X (dreams of|invents) a Y",
        "X invents DET ADJ+ Y",
        "X VBZ DT JJ JJ JJ? Y",
        "X ADV? invents (a (ADJ|ADV)*)? Y.",
        "X Invents a Y .",
        '{who} "invents a" {what}',
        "{ who : PROPN } 'invents' a {what:NN|NNS}",
        "X1:PROPN|PRON invents a X2:NOUN",
        "X ANY a Y",
        "(X invents a Y|Y is invented by X)",
        "X “invents”\ta\u00a0Y",
    ],
)
def test_ways_to_write_one_pattern(pattern):
    assert find(pattern, SENTENCE) == ["Coyote catapult"]


@pytest.mark.parametrize(
    "pattern", ["X:NOUN invents a Y", "X invents a Y:NNS", 'X "Invents" a Y', "X VBD a Y"]
)
def test_restrictions_hold(pattern):
    assert find(pattern, SENTENCE) == []


def test_quotes_turn_slots_classes_and_operators_into_words():
    text = 'I/PRP like/VBP X/NNP (/-LRB- NN/NNP ?/SYM "/`` cats/NNS'
    assert find(r'"I" like "X" "(" "NN" "?" "\"" Y', text, sent_starts=[1] + [-1] * 7) == ["cats"]


def test_tags_that_contain_punctuation():
    assert find("PRP$ X", "his/PRP$ cat/NN") == ["cat"]
    text = "Hund/NN ,/$, Katze/NN (/$( Maus/NN ./$."
    assert find("X $, Y $( Z $.", text, "de") == ["Hund Katze Maus"]


def test_a_slot_can_take_any_word_class():
    doc = extractor("{who:PRON} {does:VERB} a {how:ADJ} Y")(
        tagged("She/PRP builds/VBZ a/DT very/RB big/JJ trap/NN")
    )
    assert texts(doc) == [{"who": "She", "does": "builds", "how": "very big", "Y": "trap"}]


def test_optional_and_repeated_slots():
    component = extractor("X likes Y (and Z)*")
    assert texts(component(tagged("Bo/NNP likes/VBZ tea/NN"))) == [{"X": "Bo", "Y": "tea"}]
    doc = component(tagged("Bo/NNP likes/VBZ tea/NN and/CC jam/NN and/CC pie/NN"))
    assert texts(doc) == [{"X": "Bo", "Y": "tea", "Z": "jam and pie"}]


@pytest.mark.parametrize(
    ("pattern", "column", "cause"),
    [
        ("  ", 1, "empty"),
        ("X invents (a Y", 11, "never closed"),
        ("X invents a) Y", 12, "not )"),
        ('X "invents a Y', 3, "never closed"),
        ("{who invents", 1, "never closed"),
        ("X invents a ADJJ Y", 13, "Did you mean ADJ"),
        ("X joins NASA", 9, 'write "NASA"'),
        ("X:PROPM invents", 3, "Did you mean PROPN"),
        ("X:propn invents", 3, "Did you mean PROPN"),
        ("{who:NOUN|} invents", 11, "missing"),
        ("X:PERSN invents", 3, "no entity type"),
        ("X/PROPN invents", 1, "X:PROPN"),
        ("likes:X likes Y", 1, "space before"),
        ("{two words}", 2, "slot's name"),
        ("X likes X", 9, "twice"),
        ("X * Y", 3, "ANY*"),
        ("X ADJ?? Y", 7, "directly follow"),
        ("? X", 1, "directly follow"),
        ("X a|", 5, "ends"),
        ("X a?|the Y", 5, "brackets"),
        ("X () Y", 4, "not )"),
        ('X "" Y', 3, "no word"),
        ("X [a] Y", 3, "not ["),
        ("ADJ? NOUN*", 1, "optional"),
        ("a" * 20_000, 10_001, "longer"),
        ("(" * 5000, 21, "nested"),
        ("a " * 5000, 401, "more than 200"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_wrong_pattern_is_pointed_at(pattern, column, cause):
    with pytest.raises(PatternError) as caught:
        parse_pattern(pattern)
    assert caught.value.offset + 1 == column
    assert cause in caught.value.cause


def test_the_message_draws_a_caret_and_pickles():
    with pytest.raises(PatternError) as caught:
        parse_pattern("X invents (a Y")
    message = str(pickle.loads(pickle.dumps(caught.value)))
    assert message.splitlines()[1:] == ["    X invents (a Y", "              ^"]


PIECES = [*"XY ()|?*+{}:\"'\\$.,-[\n", " ", " ", "ADJ", "PROPN", "a", "é", "…", "<", ">"]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_compiles_or_gets_a_pattern_error(text):
    try:
        tree = parse_pattern(text).tree
    except PatternError as error:
        assert 0 <= error.offset <= len(error.pattern)
    else:
        assert Automaton([tree]).keys
