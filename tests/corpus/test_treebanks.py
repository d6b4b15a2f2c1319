"""Bracketed trees and NEGRA's export format."""

import pytest

from spacy_hmm_tagger import InputError
from tests.corpus.helpers import shown


@pytest.mark.parametrize(
    "content",
    [
        "(S (NP (DT The) (CD 1\\/2)) (. .))(X (UH Oh))",
        "*x* a notice *x*\n\n( (S\n (NP (DT The)\n (CD\n 1/2) )\n (. .) ))\n((UH Oh))\n",
        "<S ID=1>\n(ROOT (NP (-NONE- *) (DT The) (CD 1/2)) (. .))\n</S>\n(X (-NONE- 0))(X (UH Oh))",
        "( (IP (NP *con*) (DT The) (CD 1/2) (. .)) (ID A,1))\n( (CODE <p>))( (UH Oh))",
    ],
)
def test_trees(read, content):
    assert shown(read(content)) == ["The/DT 1/2/CD ./.", "Oh/UH"]


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("(S (NN a)\n(S (NN b))", "line 2: the tree that begins here lacks a closing bracket"),
        ("(S (NN a)))", r"line 2: '\)' is in no tree"),
        ("(S (NP the dog))", "line 2: expected .* found 'NP the dog'"),
        ("(S (NN a) lost)", "line 2: expected .* found 'lost'"),
        ("(S lost (NN a))", "line 2: expected"),
        ("(S (lost))", "line 2: expected"),
    ],
)
def test_broken_trees(read, rest, message):
    with pytest.raises(InputError, match=message):
        read("(S (UH Oh))\n" + rest)


@pytest.mark.parametrize("separator", ["\t", "\t\t\t", "   "])
@pytest.mark.parametrize("version", [3, 4])
def test_negra(read, version, separator):
    rows = ["Es es PPER -- EP 500 SB 501", "# -- XY -- -- 0", "#500 -- S -- -- 0"]
    cells = [row.split() for row in rows]
    body = "".join(separator.join(row[:1] + row[5 - version :]) + "\t%% a b\n" for row in cells)
    header = "%% a note\n#BOT WORDTAG\n" + "1 ADJA Y Adjektiv\n" * 3_000 + "#EOT WORDTAG\n"
    [sentence] = read(f"{header}#BOS 7 0 0 0 %% c\n%% d\n{body}#EOS 7\n")
    assert shown([sentence]) == ["Es/PPER #/XY"]
    assert sentence.lemmas == (["es", ""] if version == 4 else None)
    assert sentence.id == "7"


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("", "line 1: #BOS has no end"),
        ("#BOS 2\n", "line 1: #BOS has no end"),
        ("Er\tPPER\n#EOS 1\n", "line 3: expected word, tag"),
        ("#EOS 1\nEr PPER -- SB 0\n", "line 4: expected #BOS"),
    ],
)
def test_broken_negra(read, rest, message):
    with pytest.raises(InputError, match=message):
        read("#BOS 1\nJa PTKANT -- -- 0\n" + rest)
