import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger import TaggerError
from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.hmm.counts import Counts
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.settings import Settings
from spacy_hmm_tagger.hmm.table import Table
from tests.hmm.reference import corpora, sentences


@given(corpora, corpora, st.booleans(), st.randoms(use_true_random=False))
def test_counts_add_up_and_come_apart(first, second, lexical, random):
    for sentence in first[1:] + second[1:]:
        sentence.tags[random.randrange(len(sentence))] = ""
    parts = [Counts.of(corpus, lexical=lexical) for corpus in (first, second, second + first)]
    assert parts[0] + parts[1] == parts[2]
    assert parts[2] - parts[1] == parts[0]
    assert Counts.from_state(parts[2].state(), lexical=lexical) == parts[2]


@given(st.lists(corpora, min_size=1, max_size=7))
def test_the_total_of_many_parts_is_the_counts_of_the_whole(parts):
    whole = Counts.of([sentence for part in parts for sentence in part], lexical=True)
    assert Counts.total(Counts.of(part, lexical=True) for part in parts) == whole


def test_an_untagged_word_is_neither_counted_nor_skipped_over():
    corpus = [*sentences("a/X b/Y"), Sentence(["a", "gap", "c", "b"], ["X", "", "Z", "Y"])]
    model = Model.train(corpus, Settings(1, False, "none"))
    x, y, z = range(3)
    assert model.labels == ("X", "Y", "Z")
    assert "gap" not in model.tag_dictionary
    assert model.transitions.bigrams[x].tolist() == [0, 1, 0, 0]
    assert model.transitions.bigrams[z, y] == 1


def test_tuples_too_large_for_one_integer():
    big = np.array([2**40, 1, 2**40])
    table = Table.count([big, big, np.array([0, 5, 0])])
    assert [column.tolist() for column in table.columns] == [[1, 2**40], [1, 2**40], [5, 0]]
    assert table.counts.tolist() == [1, 2]


def test_a_column_of_words_is_not_taken_for_a_tagset():
    words = [f"w{n}" for n in range(6000)]
    with pytest.raises(TaggerError, match="6,000 different tags"):
        Model.train([Sentence(words, words)], Settings())


@given(corpora, corpora)
def test_a_model_without_some_sentences_is_that_of_the_others(first, second):
    whole, part = Model.train(first + second, Settings()), Counts.of(second, lexical=True)
    fold, fresh = whole.without(part), Model.train(first, Settings())
    assert fold.labels == fresh.labels
    for word in ("a", "B", "new"):
        assert (fold.emission_probabilities(word) == fresh.emission_probabilities(word)).all()
    assert whole.without(whole.counts) is None
