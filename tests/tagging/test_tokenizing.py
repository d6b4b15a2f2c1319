import re
from functools import cache
from itertools import product

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_hmm_tagger.tagging._scanner import Scanner
from spacy_hmm_tagger.tagging.tokenizing import TextTokenizer
from spacy_hmm_tagger.tagging.triggers import shortcut

SIGNS = [*"().,:;'\"-!?$%/„“°+ab1Aяß", "km", "www.a.com", "...", "'s", "US$", "EE.", "UU.", "l'"]
SPACES = [" ", " ", " ", "  ", "\n", "\t", "\xa0", "\u2003", "\x1c", "\x85"]


@cache
def tools(lang):
    nlp = spacy.blank(lang.removesuffix("+"))
    if lang.endswith("+"):  # a user's own rules, of which one is no pattern
        nlp.tokenizer.faster_heuristics = False
        nlp.tokenizer.token_match = lambda text: text.startswith("$a")
        nlp.tokenizer.infix_finditer = re.compile(r"(?i)km|(?<=\d)(?=\D)|[.-]{1,2}").finditer
        nlp.tokenizer.add_special_case("a b", [{"ORTH": "a b"}])
        nlp.tokenizer.add_special_case("b (1", [{"ORTH": "b ("}, {"ORTH": "1"}])
    tokenizer = TextTokenizer(nlp)
    rules = tokenizer.of_chunks
    return nlp, tokenizer, Scanner(tokenizer.split, rules.links, True, rules.split)


def both_ways(lang, text):
    _, tokenizer, scanner = tools(lang)
    words, spaces, _ = scanner.scan(text.encode(), len(text) + 1)
    tokens = [scanner.words[w] + " " * s for w, s in zip(words, spaces.tolist(), strict=True)]
    assert tokens == [token.text_with_ws for token in tokenizer.doc(text.split())]
    return tokens


@pytest.mark.parametrize("lang", ["en", "de", "es", "it", "ru", "el", "hu", "fa", "en+"])
@settings(max_examples=20)
@given(random=st.randoms(use_true_random=True))
def test_the_tokens_are_spacys(lang, random):
    nlp = tools(lang)[0]
    specials = [text for text in nlp.tokenizer.rules if text.strip()]
    smileys = [text for text in specials if not text[0].isalpha()]
    kinds = [SIGNS, SIGNS, SIGNS, SPACES, SPACES, specials, smileys]
    text = "a" + "".join(random.choice(random.choice(kinds)) for _ in range(300))
    expected = nlp.tokenizer(" ".join(text.split()) + " ")
    assert both_ways(lang, text) == [token.text_with_ws for token in expected]


@pytest.mark.parametrize(
    ("lang", "text", "tokens"),
    [
        ("es", "los EE.\nUU. y", ["los ", "EE. UU. ", "y "]),
        ("en", "x:)", ["x", ":) "]),
        ("en", "x:) )", ["x", ":", ") ", ") "]),  # `:))` matches across the space, and blocks
    ],
)
def test_special_cases_that_span_a_space(lang, text, tokens):
    assert both_ways(lang, text) == tokens
    assert [t.text_with_ws for t in tools(lang)[0](" ".join(text.split()) + " ")] == tokens


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("good.\u200b \u200b(so)", ["good", ".\u200b ", "\u200b(", "so", ") "]),
        ("do\xadn't ca\u200bn't", ["do\xad", "n't ", "ca\u200b", "n't "]),
        ("ſhe's 𝗱𝗼𝗻'𝘁 ⓐⓑ", ["ſhe", "'s ", "𝗱𝗼", "𝗻'𝘁 ", "ⓐⓑ "]),
        ("ﬁne, 5km² 5µg", ["ﬁne", ", ", "5", "km² ", "5", "µg "]),
        (f"a, {'=' * 500}, b", ["a", ", ", "=" * 500 + ", ", "b "]),
    ],
)
def test_tokens_are_those_of_the_plain_spelling(text, tokens):
    assert both_ways("en", text) == tokens


BEHIND = ["(?<=1)", "(?<!b)", "(?<=^a)", r"(?<=\ba)", "(?<=(?<!x)a)", "(?<!ab)"]
ATOMS = st.sampled_from(["a", "b", r"\.", "[1-3]", "[^a]", r"\d", "^", "$", "A", r"\b", *BEHIND])
PATTERNS = st.recursive(
    ATOMS,
    lambda inner: st.one_of(
        st.lists(inner, min_size=2, max_size=3).map("".join),
        st.lists(inner, min_size=2, max_size=3).map(lambda parts: f"({'|'.join(parts)})"),
        st.builds("(?:{}){}".format, inner, st.sampled_from(["+", "*", "?", "{2}", "+?"])),
        st.builds("({}{})".format, st.sampled_from(["?=", "?!", "?i:"]), inner),
    ),
    max_leaves=6,
)


SUFFIXES = st.lists(
    PATTERNS | st.sampled_from([r"\.\.+", "a+b", "(?:ab)*1", "(?<=b)a+"]), min_size=1, max_size=3
).map(lambda rules: "|".join(f"{rule}$" for rule in rules))


PREFIXES = st.lists(PATTERNS, min_size=1, max_size=3).map(
    lambda rules: "|".join(f"^{rule}" for rule in rules)
)


@settings(max_examples=500)
@given(
    PATTERNS | SUFFIXES | PREFIXES,
    st.sampled_from([0, re.IGNORECASE]),
    st.randoms(use_true_random=True),
)
def test_a_shortcut_finds_what_the_pattern_does(source, flags, random):
    pattern = re.compile(source, flags)
    search, match, finditer = map(shortcut, (pattern.search, pattern.match, pattern.finditer))
    for _ in range(60):
        text = "".join(random.choices("abA.1x", k=random.randrange(7)))
        assert str(search(text)) == str(pattern.search(text))
        assert search.length(text) == len((pattern.search(text) or [""])[0])
        assert str(match(text)) == str(pattern.match(text))
        assert list(map(str, finditer(text))) == list(map(str, pattern.finditer(text)))


def test_a_search_begins_near_its_trigger():
    search = shortcut(spacy.blank("en").tokenizer.suffix_search)
    assert search("(" * 400 + "word,").pos == 404


@pytest.mark.parametrize("lang", ["en", "de", "fr", "es"])
def test_a_suffix_is_sought_only_at_the_end(lang):
    search = shortcut(spacy.blank(lang).tokenizer.suffix_search)
    assert search("word" + ")." * 200).pos > 390
    assert search("word" + ")." * 200 + "." * 49).span() == (403, 453)


@pytest.mark.parametrize("behind", [*BEHIND, r"\b", r"(?<=\Ba)", "(?:x|(?=(?<=ba)))"])
def test_words_that_end_alike_keep_their_own_suffix(behind):
    pattern = re.compile(rf"{behind}\.$")
    search = shortcut(pattern.search)
    for size in range(5):
        for letters in product("abx1-", repeat=size):
            word = "".join(letters) + "."
            assert search.length(word) == len((pattern.search(word) or [""])[0]), word


@pytest.mark.parametrize("source", ["-", "-|(?<=1)[a-z]", "-|(?<=-)a", "1(?=a-)|(?<=--)", "a?-"])
def test_all_infixes_are_found_up_to_the_last_trigger(source):
    pattern = re.compile(source)
    finditer = shortcut(pattern.finditer)
    for word in map("".join, product("a1-", repeat=6)):
        assert [m.span() for m in finditer(word)] == [m.span() for m in pattern.finditer(word)]


def test_a_text_of_many_stretches_is_scanned_whole():
    _, _, scanner = tools("en")
    paragraphs = [[f"w{n}x{'y' * word}" for word in range(n % 7 + 1)] for n in range(1500)]
    words, _, is_first = scanner.scan("\n\n".join(map(" ".join, paragraphs)).encode(), 2)
    assert [scanner.words[word] for word in words] == [w for words in paragraphs for w in words]
    assert is_first.tolist() == [w == words[0] for words in paragraphs for w in words]
