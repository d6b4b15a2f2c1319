import pytest

from spacy_hmm_tagger.errors import InputError
from spacy_hmm_tagger.patterns.language.pattern_file import read_patterns

TEXT = """\
# a comment
baut: X baut|erfindet Y

größe\t{wer:PROPN} ist   ADJ\x20
X:PROPN  wohnt in Y
{wer} lacht
{"label": "mag es", "pattern": "X mag Y"}
"""
ENTRIES = [
    {"label": "baut", "pattern": "X baut|erfindet Y"},
    {"label": "größe", "pattern": "{wer:PROPN} ist   ADJ"},
    {"label": "X:PROPN wohnt in Y", "pattern": "X:PROPN  wohnt in Y"},
    {"label": "{wer} lacht", "pattern": "{wer} lacht"},
    {"label": "mag es", "pattern": "X mag Y"},
]


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_every_kind_of_line_as_people_save_it(tmp_path, encoding, newline):
    path = tmp_path / "patterns.txt"
    path.write_text(TEXT, encoding=encoding, newline=newline)
    assert read_patterns(path) == ENTRIES


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("bad: X (likes Y", "never closed"),
        ("// exported today", "no label and no slot"),
        ("bad:", "empty"),
        ('{"label": "a", "pattern": "X"', "not valid JSON"),
        ("{'label': 'a', 'pattern': 'X'}", "not valid JSON"),
        ('{"a":' * 100_000, "not valid JSON"),
        ("[", "one object"),
        ('{"label": "a"}', 'needs a "pattern"'),
        ('{"label": "a", "pattern": [{"POS": "NOUN"}]}', "is a string"),
        ('{"label": 3, "pattern": "X"}', "label must be a string"),
        ('{"lable": "a", "pattern": "X"}', "'lable'"),
        ('{"pattern": "X \\ud800"}', "surrogate"),
    ],
    ids=lambda value: value[:24],
)
def test_a_wrong_line_is_named(tmp_path, line, cause):
    path = tmp_path / "patterns.txt"
    path.write_text(f"X likes Y\n\n{line}\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"patterns\.txt, line 3") as caught:
        read_patterns(path)
    assert cause in caught.value.cause


def test_a_file_without_patterns_is_refused(tmp_path):
    path = tmp_path / "patterns.txt"
    path.write_text("# nothing yet\n", encoding="utf-8")
    with pytest.raises(InputError, match="no pattern"):
        read_patterns(path)
