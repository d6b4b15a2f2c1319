from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.text.sampling import Sample
from spacy_hmm_tagger.text.sentence import Sentence


def numbers_sampled(lengths, most_tokens):
    sample = Sample(most_tokens)
    for number, length in enumerate(lengths):
        sample.add(Sentence([str(number)] * length, ["T"] * length))
    return [int(sentence.words[0]) for sentence in sample.sentences]


@given(st.lists(st.integers(1, 400), max_size=80))
def test_it_is_all_that_fits_in_order(lengths):
    numbers = numbers_sampled(lengths, 8_000)
    assert numbers == sorted(set(numbers))
    assert min(sum(lengths), 6_600) <= sum(lengths[number] for number in numbers) < 9_000


def test_it_draws_on_the_whole_corpus():
    numbers = numbers_sampled([20] * 50_000, 100_000)
    by_quarter = [sum(number // 12_500 == quarter for number in numbers) for quarter in range(4)]
    assert all(900 <= count <= 1_600 for count in by_quarter)
