from spacy_hmm_tagger.evaluation.mismatch import tagset_mismatch
from spacy_hmm_tagger.evaluation.result import Result
from tests.evaluation.helpers import outcome


def warning(counts, labels):
    outcomes = [outcome(text) for text, count in counts.items() for _ in range(count)]
    return tagset_mismatch(Result("model", outcomes, labels), "corpus")


def test_known_tagsets_are_named_even_for_one_sentence():
    text = warning({"the/DET/DT dog/NOUN/NN barks/VERB/VBZ": 1}, {"DT", "NN", "VBZ"})
    assert "use different tagsets (Penn" in text
    assert "100.0%" in text


def test_another_spelling_of_one_tag_is_reported():
    text = warning({"Haus/NN/NN": 2000, "damit/PROAV/PAV": 40}, {"NN", "PAV"})
    assert "differ in part" in text
    assert "(PROAV)" in text


def test_a_model_with_finer_tags_is_reported():
    text = warning({"dog/N/N": 100, "dogs/N/N-PL": 50}, {"N", "N-PL"})
    assert "a tag that corpus lacks (N-PL)" in text


def test_rare_tags_and_small_corpora_raise_no_alarm():
    assert warning({"Haus/NN/NN": 500, "ach/ITJ/NN": 3}, {"NN", "NE"}) is None
    assert warning({"Haus/NN/NE": 2}, {"NN", "NE"}) is None
    assert warning({"The/DT/DT can/NN/MD rusts/VBZ/VBZ": 1}, labels=()) is None
