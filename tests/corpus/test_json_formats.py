import json

import pytest

from spacy_hmm_tagger import InputError
from tests.corpus.helpers import shown


def test_other_keys(read):
    content = '{"id": 1, "tokens": ["Go", "on"], "upos": ["VERB", "ADP"], "gold": ["VB", null]}'
    assert shown(read(content)) == ["Go/VERB on/ADP"]
    assert shown(read(content, columns="tag=gold")) == ["Go/VB on/"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"words": ["a"', "broken JSON"),
        ("[1]", "expected an object"),
        ('{"text": "a"}', 'there is no list "words"'),
        ('{"words": ["a"], "tags": [3]}', '"tags" has label numbers'),
        ('{"words": ["a"], "tags": "A"}', '"tags" must be a list of strings'),
        ('{"words": ["a"], "tags": []}', "there are 1 words, but 0 tags"),
        ('{"words": [""], "tags": ["A"]}', "a word is empty"),
        ('{"words": ["\\ud800"], "tags": ["A"]}', '"words" has half of a surrogate'),
        ("[" * 100_000, "the JSON is nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_broken_lines(read, line, message):
    with pytest.raises(InputError, match=f"line 2: {message}"):
        read('{"words": ["a"], "tags": ["A"]}\n' + line)


RECORD = {"words": ["Größe", "]"], "tags": ["NN", "$("], "lemmas": ["Größe", "--"]}


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize(
    "record",
    [
        RECORD,
        {"source": "a"} | RECORD,
        [["Größe", "NN"], ["]", "$("]],
        [{"word": "Größe", "tag": "NN"}, {"word": "]", "tag": "$("}],
    ],
)
def test_an_array_of_sentences_or_one_after_another(read, record, indent):
    for content in (
        json.dumps([record] * 2_000, indent=indent),
        (json.dumps(record, indent=indent) + "\n") * 2_000,
    ):
        assert shown(read(content)) == ["Größe/NN ]/$("] * 2_000


def test_an_array_whose_first_record_is_long(read):
    assert len(read(json.dumps([{"text": "a" * 200_000} | RECORD] * 2))) == 2


def test_lemmas(read):
    assert read(json.dumps(RECORD))[0].lemmas == ["Größe", ""]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"words": ["a"], "tags": ["A"]},\n', "line 2: .*not closed"),
        ('[{"words": ["a"], "tags": ["A"]}\n{"words": []}]', "line 2: .*comma"),
        ('[{"id": 0, "paragraphs": [{"sentences": []}]}]', "spaCy v2.*spacy convert"),
    ],
)
def test_broken_arrays(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
