"""Every kind of subject in every frame: a rule that works in one place must work in the others."""

import pytest

from tests.patterns.helpers import heads
from tests.patterns.vocabulary import analysed

ENGLISH_SUBJECTS = {
    "the firm": ["firm"],
    "Holt , 3 ,": ["Holt"],
    "Holt , a baker/NN ,": ["Holt"],
    "Holt , of Leeds , Maine/NNP ,": ["Holt"],
    "the firm , however/RB ,": ["firm"],
    "the firm , which grew ,": ["firm"],
    "the firm , based/VBN in Leeds ,": ["firm"],
    "a firm based/VBN in Leeds": ["firm"],
    "a baker/NN wearing/VBG a hat/NN": ["baker"],
    "firms/NNS such as Bolt": ["firms"],
}
ENGLISH_LISTS = {
    "Holt and Reed": ["Holt", "Reed"],
    "Holt , a baker/NN , and Reed , a cook/NN ,": ["Holt", "Reed"],
    "Holt , of Leeds , and Reed , who grew ,": ["Holt", "Reed"],
    "a baker/NN in Leeds and a cook/NN in York/NNP": ["baker", "cook"],
    "Holt in Leeds and the US/NNP": ["Holt"],
}
ENGLISH_OPENINGS = ["", "In 1990 ,", "Bo said", "Leeds (/-LRB- AP/NNP )/-RRB- -/:"]
ENGLISH_EARLIER_CLAUSES = ["The crops grew after/IN", "The crops grew as", "Bo grew oats and"]

GERMAN_SUBJECTS = {
    "der Spion/NN gründete": ["Spion"],
    "Müller , 45/CARD , gründete": ["Müller"],
    "Müller , ein Koch in Ulm , gründete": ["Müller"],
    "der Koch , welcher/PRELS lacht , gründete": ["Koch"],
    "zwei/CARD völlig/ADV neue/ADJA Banken/NN gründeten": ["Banken"],
    "100/CARD Jahre/NN alte/ADJA Banken/NN gründeten": ["Banken"],
    "in Ulm ansässige/ADJA Banken/NN gründeten": ["Banken"],
    "alle/PIS in Ulm ansässigen/ADJA Banken/NN gründeten": ["Banken"],
}
GERMAN_LISTS = {
    "Müller , Meier und Anna gründeten": ["Müller", "Meier", "Anna"],
    "ein Koch in Ulm und ein Bäcker in Bonn/NE gründeten": ["Koch", "Bäcker"],
}
GERMAN_FRAMES = [
    "{} die Firma .",
    "{} die Firma , sagte er .",
    "Er sagte , {} die Firma .",
    "Ulm -/$( {} die Firma .",
]


def founders(lang, text):
    pattern = {"en": "X founded Y", "de": "X <gründen> Y"}[lang]
    return sorted(heads(analysed(lang, pattern, text)))


@pytest.mark.parametrize(("subject", "expected"), (ENGLISH_SUBJECTS | ENGLISH_LISTS).items())
def test_english_subjects_after_any_opening(subject, expected):
    for opening in ENGLISH_OPENINGS:
        text = f"{opening} {subject} founded Acme ."
        assert founders("en", text) == sorted(f"{head} Acme" for head in expected), text


@pytest.mark.parametrize(("subject", "expected"), ENGLISH_SUBJECTS.items())
def test_english_subjects_after_another_clause(subject, expected):
    for clause in ENGLISH_EARLIER_CLAUSES:
        text = f"{clause} {subject} founded Acme ."
        assert founders("en", text) == [f"{head} Acme" for head in expected], text


@pytest.mark.parametrize(("subject", "expected"), (GERMAN_SUBJECTS | GERMAN_LISTS).items())
def test_german_subjects_in_any_frame(subject, expected):
    for frame in GERMAN_FRAMES:
        text = frame.format(subject)
        assert founders("de", text) == sorted(f"{head} Firma" for head in expected), text


@pytest.mark.parametrize(("subject", "expected"), GERMAN_SUBJECTS.items())
def test_german_subjects_after_an_object(subject, expected):
    text = f"Er kauft ein Haus und {subject} die Firma ."
    assert founders("de", text) == [f"{head} Firma" for head in expected]
