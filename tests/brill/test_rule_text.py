import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.brill.rule_text import format_rule_list, load_rule_list, parse_rule
from spacy_hmm_tagger.brill.rules import Condition, Rule, RuleList
from spacy_hmm_tagger.brill.templates import FIRST, Slot
from spacy_hmm_tagger.errors import InputError
from spacy_hmm_tagger.text.spelling import normalize

AWKWARD = [
    *("#", '"', "\\", "*", "<s>", "->", "-", ">", "=", " ", "if", "and", "[unknown]", "''", "$("),
    *("\n", "\t", "\0", "\xa0", "\u2028", "\ufeff", "\ud800", "e\u0301", "\u0338", "“", "changes"),
]
strings = st.lists(
    st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=2), min_size=1, max_size=3
).map("".join)
conditions = st.one_of(
    st.builds(Condition, st.just(Slot("tag", FIRST, -1)), strings | st.none()),
    st.builds(Condition, st.just(Slot("word", 1, 1)), strings.map(normalize)),
)
rules = st.builds(
    Rule, strings | st.none(), strings, st.lists(conditions, max_size=3).map(tuple)
).filter(lambda rule: rule.old_tag != rule.new_tag)
sections = st.lists(rules, max_size=4).map(tuple)


@given(st.builds(RuleList, sections, sections, st.just("immediate"), st.booleans()))
def test_any_rule_list_comes_back_from_a_file(tmp_path, rule_list):
    path = tmp_path / "rules.txt"
    path.write_text("\n".join(format_rule_list(rule_list)), encoding="utf-8")
    assert load_rule_list(path) == rule_list


@pytest.mark.parametrize("text", AWKWARD)
def test_awkward_tags_and_words_come_back(text):
    conditions = (Condition(Slot("word"), normalize(text)), Condition(Slot("tag", 1, 1), text))
    rule_list = RuleList((Rule(text, "X", conditions), Rule("X", text)))
    assert load_rule_list(format_rule_list(rule_list)) == rule_list


@pytest.mark.parametrize(
    "text",
    [
        "NN -> VB if tag[-1] = TO and suffix = é",
        "NN->VB if tag[-1]=TO and suffix[0]=é",
        '  "NN"\t->  VB if tag [ -1 ] = "TO" and suffix = e\u0301  # a comment',
        "NN->VB if tag[-1..-1]=TO and suffix[+0]=é",
    ],
)
def test_spacing_and_spelling_do_not_matter(text):
    assert str(parse_rule(text)) == "NN -> VB if tag[-1] = TO and suffix = é"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("NN VB", "expected '->'"),
        ("NN ->", "expected the new tag but found the end of the line"),
        ("NN -> *", "double quotes"),
        ("NN -> NN", "to itself"),
        ("NN -> VB when tag[-1] = TO", "expected 'if'"),
        ("NN -> VB if", "expected a feature"),
        ("NN -> VB if tag[-1] = TO or tag[1] = DT", "expected 'and'"),
        ("NN -> VB if tag[-1] != TO", "expected '='"),
        ("NN -> VB if tag[-1] == TO", "expected a value"),
        ("NN -> VB if pos[-1] = TO", "no feature 'pos'"),
        ("NN -> VB if tag[-31] = TO", "from -30 to 30"),
        ("NN -> VB if tag[-1,-2] = TO", "not a position"),
        ("NN -> VB if tag[-1..-3] = TO", "backwards"),
        ("NN -> VB if tag[-1] = #", "double quotes"),
        ("# -> NN", "double quotes"),
        ('NN -> VB if word[1] = "a', "double quotes"),
        ('NN -> VB if word[1] = "\\q"', "escape"),
        ('NN -> ""', "empty"),
        ("NN -> VB if suffix = ation", "1 to 4"),
        ("NN -> VB if char = ab", "one character"),
        ("NN -> VB if shape = Xx", "capitalised"),
        ("NN -> VB if lower[1] = The", "lower case"),
        ("changes = later", "delayed or immediate"),
        ("changes = immediate", "another value"),
        ("speed = fast", "no setting 'speed'"),
        ("[rules]", r"\[unknown\] and \[contextual\]"),
    ],
)
def test_a_wrong_line_gets_its_number_and_the_cause(tmp_path, line, cause):
    path = tmp_path / "rules.txt"
    path.write_text(f"# a comment\nchanges = delayed\n\n{line}\n")
    with pytest.raises(InputError, match=rf"rules\.txt, line 4: .*{cause}"):
        load_rule_list(path)


def test_an_empty_file_does_not_pass_for_a_list_without_rules(tmp_path):
    (tmp_path / "rules.txt").write_text("\n")
    with pytest.raises(InputError, match="empty"):
        load_rule_list(tmp_path / "rules.txt")


@pytest.mark.filterwarnings("ignore:.*1252")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "nfd"])
def test_files_as_people_save_them(tmp_path, encoding):
    text = "# Regeln\r\n\r\nNN -> NE if word[-1] = für  \r\n[unknown] \r\n* -> NE if char = ß"
    path = tmp_path / "rules.txt"
    path.write_bytes(
        unicodedata.normalize("NFD", text).encode() if encoding == "nfd" else text.encode(encoding)
    )
    assert load_rule_list(path) == RuleList(
        (parse_rule("NN -> NE if word[-1] = für"),), (parse_rule("* -> NE if char = ß"),)
    )


@given(
    st.lists(st.sampled_from([*AWKWARD, "tag", "[", "]", "..", "-1", "A"]), max_size=6),
    st.integers(0, 40),
)
def test_a_mangled_line_is_refused_or_read_as_a_rule_that_comes_back(pieces, cut):
    line = "A -> B if tag[-2..-1] = C and word[0] = d"
    try:
        rule_list = load_rule_list([line[:cut] + "".join(pieces) + line[cut:]])
    except InputError as error:
        assert error.line == 1
    else:
        assert load_rule_list(format_rule_list(rule_list)) == rule_list
