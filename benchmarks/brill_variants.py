"""Accuracy of Brill's template sets, alone and on the HMM, on gold tokens and sentences.

python benchmarks/brill_variants.py en en_ewt-ud-train.conllu en_ewt-ud-test.conllu
"""

import argparse

import numpy as np
import spacy

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.text.spelling import normalize

VARIANTS = {
    "unigram start, no rules": {"max_rules": 0},
    "nonlexical + unknown": {"templates": "nonlexical", "unknown_templates": "unknown"},
    "lexical + unknown": {"templates": "lexical", "unknown_templates": "unknown"},
    "default, alone": {},
    "HMM, no rules": {"start": "hmm_tagger", "max_rules": 0},
    "nonlexical, on the HMM": {"start": "hmm_tagger", "templates": "nonlexical"},
    "lexical, on the HMM": {"start": "hmm_tagger", "templates": "lexical"},
    "default, on the HMM": {"start": "hmm_tagger"},
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for name in ("lang", "train", "test"):
        parser.add_argument(name)
    args = parser.parse_args()
    train, test = list(read_corpus(args.train)), list(read_corpus(args.test))
    gold = np.array([tag for sentence in test for tag in sentence.tags])
    known = {normalize(word) for sentence in train for word in sentence.words}
    is_unknown = np.array([normalize(word) not in known for s in test for word in s.words])

    print(f"{'':26}{'all':>7}{'unknown':>9}{'rules':>7}")
    with_hmm = spacy.blank(args.lang)
    with_hmm.add_pipe("hmm_tagger").fit(train)
    for name, config in VARIANTS.items():
        nlp = spacy.blank(args.lang)
        if "start" in config:
            nlp.add_pipe("hmm_tagger", source=with_hmm)
        brill = nlp.add_pipe("brill_tagger", config=config)
        brill.fit(train)
        docs = nlp.pipe(make_doc(nlp.vocab, [sentence], tagged=False) for sentence in test)
        right = 100.0 * (gold == [token.tag_ for doc in docs for token in doc])
        rules = len(brill.unknown_rules + brill.rules)
        print(f"{name:26}{right.mean():7.2f}{right[is_unknown].mean():9.1f}{rules:7}")


if __name__ == "__main__":
    main()
