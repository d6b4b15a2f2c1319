"""Our rule learner beside NLTK's, with the same start tagger, templates and number of rules.

    python benchmarks/brill_learner.py en_ewt-ud-train.conllu en_ewt-ud-dev.conllu

Both clocks run from the tagged sentences to the rules, so they include the start tagger's pass.
The valid-tag condition is off, since NLTK has none. Exits with 1 if a target is missed.
"""

import argparse
import resource
import sys
import time
from itertools import islice

import numpy as np
from nltk.tag import AffixTagger, BrillTaggerTrainer, DefaultTagger, UnigramTagger
from nltk.tag.brill import brill24

from spacy_hmm_tagger.brill.features import TagDictionary, Word
from spacy_hmm_tagger.brill.learner import RuleLearner, TrainingText
from spacy_hmm_tagger.brill.model import BrillModel
from spacy_hmm_tagger.brill.rules import RuleList
from spacy_hmm_tagger.brill.tagger import Tagger
from spacy_hmm_tagger.brill.templates import Slot
from spacy_hmm_tagger.corpus import read_corpus

MIN_GAIN = 2
LEAST_SPEEDUP = 50
MOST_BYTES = 2 * 1024**3


def read(path):
    return [list(zip(s.words, s.tags, strict=True)) for s in read_corpus(path)]


def our_templates():
    names = {"Pos": "tag", "Word": "word"}
    return [
        tuple(
            Slot(names[type(f).__name__], min(f.positions), max(f.positions)) for f in t._features
        )
        for t in brill24()
    ]


def as_text(sentences, start, labels):
    def numbers(items, names):
        number_of = {name: number for number, name in enumerate(names)}
        return np.array([number_of.get(item, -1) for item in items], dtype=np.int32)

    words = [word for sentence in sentences for word, _ in sentence]
    types = list(dict.fromkeys(words))
    no_dictionary = TagDictionary({})
    guessed = (start.tag([word for word, _ in sentence]) for sentence in sentences)
    return TrainingText(
        labels,
        [Word(word, no_dictionary) for word in types],
        numbers(words, types),
        np.array([i == 0 for sentence in sentences for i in range(len(sentence))]),
        numbers((tag for sentence in guessed for _, tag in sentence), labels),
        numbers((tag for sentence in sentences for _, tag in sentence), labels),
    )


def run_ours(train, held_out, start, max_rules):
    began = time.process_time()
    labels = tuple(sorted({"NN", *(tag for sentence in train for _, tag in sentence)}))
    learner = RuleLearner(
        as_text(train, start, labels), our_templates(), min_gain=MIN_GAIN, min_precision=0
    )
    rules = tuple(islice(learner, max_rules))
    seconds = time.process_time() - began

    text = as_text(held_out, start, labels)
    tagger = Tagger(BrillModel(labels, rules=RuleList(rules)), {})
    tagger.add([word.text for word in text.words])
    tags, _ = tagger.tag(text.rows, text.starts, text.tags, np.zeros_like(text.starts))
    return seconds, len(rules), float((tags == text.gold).mean())


def run_nltk(train, held_out, start, max_rules):
    began = time.process_time()
    trainer = BrillTaggerTrainer(start, brill24(), deterministic=True)
    tagger = trainer.train(train, max_rules=max_rules, min_score=MIN_GAIN)
    return time.process_time() - began, len(tagger.rules()), tagger.accuracy(held_out)


def peak_bytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("train")
    parser.add_argument("held_out")
    parser.add_argument("--rules", type=int, default=500)
    args = parser.parse_args()

    train, held_out = read(args.train), read(args.held_out)
    start = UnigramTagger(train, backoff=AffixTagger(train, backoff=DefaultTagger("NN")))
    print(f"{'learner':18}{'seconds':>9}{'rules':>7}{'accuracy':>10}{'peak MB':>9}")
    results = []
    for name, run in (("spacy-hmm-tagger", run_ours), ("NLTK", run_nltk)):  # a peak only rises
        seconds, rules, accuracy = run(train, held_out, start, args.rules)
        results.append((seconds, peak_bytes()))
        print(f"{name:18}{seconds:9.2f}{rules:7}{100 * accuracy:10.2f}{peak_bytes() / 1e6:9.0f}")
    (our_seconds, our_peak), (nltk_seconds, _) = results
    speedup = nltk_seconds / our_seconds
    print(f"{speedup:.0f} times as fast (target: {LEAST_SPEEDUP}, within 2 GB)")
    return 0 if speedup >= LEAST_SPEEDUP and our_peak <= MOST_BYTES else 1


if __name__ == "__main__":
    sys.exit(main())
