from collections import Counter

from spacy_hmm_tagger.brill.settings import Settings
from spacy_hmm_tagger.brill.training import train
from spacy_hmm_tagger.text.sentence import Sentence


def learnt(**settings):
    """One error runs through the corpus. Another is as common, but only in one document."""
    rows = []  # words, gold tags, start tags
    for number in range(400):
        if number % 10 == 0:
            rows.append(("to fly", "TO VB", "TO NN"))
        elif 41 <= number < 80:
            rows.append(("Acme rose", "X VB", "NN VB"))
        else:
            rows.append(("a fly", "DT NN", "DT NN"))
    corpus = [Sentence(words.split(), gold.split()) for words, gold, _ in rows]
    counts = Counter(pair for s in corpus for pair in zip(s.words, s.tags, strict=True))
    model = train(corpus, counts, [start.split() for *_, start in rows], Settings(**settings))
    return [(rule.new_tag, rule.fixed, rule.broke) for rule in model.rules.contextual]


def test_a_rule_must_also_gain_on_text_that_it_was_not_learnt_from():
    assert learnt() == [("VB", 40, 0)]


def test_a_given_least_gain_is_the_only_test():
    assert learnt(min_gain=5) == [("VB", 40, 0), ("X", 36, 0)]
