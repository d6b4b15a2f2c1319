from hypothesis import strategies as st

from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.evaluation.outcome import Outcome


def outcome(text):
    """From `word/GOLD/PREDICTED ...`."""
    return Outcome(*map(list, zip(*(item.split("/") for item in text.split()), strict=True)))


def sentence(text):
    """From `word/TAG ...`."""
    return Sentence(*map(list, zip(*(item.split("/") for item in text.split()), strict=True)))


def with_errors(wrong, length):
    return Outcome(["w"] * length, ["A"] * length, ["B"] * wrong + ["A"] * (length - wrong))


_tokens = st.tuples(st.just("w"), st.sampled_from("ABCD"), st.sampled_from("ABCE"))
outcome_lists = st.lists(
    st.lists(_tokens, min_size=1, max_size=6).map(
        lambda rows: Outcome(*map(list, zip(*rows, strict=True)))
    ),
    min_size=1,
    max_size=8,
)
