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
