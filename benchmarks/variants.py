"""The second look and the HMM's variants on both dev splits, and TnT's settings on the test splits.

python benchmarks/variants.py --corpora assets
"""

import argparse
import warnings
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from comparison.data import SPLITS, find_files
from spacy.language import Language
from spacy.tokens import Token

from spacy_hmm_tagger import TaggerWarning
from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.hmm.settings import UNKNOWN_WORD_METHODS
from spacy_hmm_tagger.hmm.smoothing import METHODS
from spacy_hmm_tagger.training.pipelines import train_pipeline

LANGUAGES = ("en", "de")
TNT = {"lexical": False, "smoothing": "deleted_interpolation", "unknown_words": "suffix"}
BINS = 10


class Corpus:
    def __init__(self, folder: Path, lang: str) -> None:
        files = find_files(folder, lang, "test")
        self.lang = lang
        self.splits: dict[str, list[Sentence]] = {s: list(read_corpus(files[s])) for s in SPLITS}

    def train(self, hmm: dict[str, Any], classes: str | None = None) -> Language:
        sentences = self.splits["train"]
        return train_pipeline(sentences, self.lang, tagger="hmm", hmm=hmm, word_classes=classes)

    def tag(self, nlp: Language, split: str) -> tuple[list[Token], np.ndarray]:
        """The tagged tokens, and which of them are right."""
        docs = nlp.pipe(make_docs(nlp.vocab, self.splits[split], tagged=False))
        tokens = [token for doc in docs for token in doc]
        gold = (tag for sentence in self.splits[split] for tag in sentence.tags)
        return tokens, np.array([t.tag_ == tag for t, tag in zip(tokens, gold, strict=True)])

    def accuracy(self, split: str, **hmm: Any) -> str:
        return f"{100 * self.tag(self.train(hmm), split)[1].mean():.2f}"


def calibration_error(confidence: np.ndarray, is_right: np.ndarray) -> float:
    """The mean gap between confidence and accuracy, over bins of equal width."""
    bins = np.minimum(confidence * BINS, BINS - 1).astype(int)
    return float(np.abs(np.bincount(bins, confidence - is_right)).sum() / len(bins))


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(cells)
    print("|---" * len(cells) + "|")


def print_second_look(corpora: list[Corpus]) -> None:
    figures = ("accuracy", "most confident 80% right", "calibration error")
    print_head("dev split", "word classes", "second look", *figures)
    for corpus, classes in product(corpora, (None, "spacy")):
        nlp = corpus.train({"probabilities": True}, classes)
        hmm: Any = nlp.get_pipe("hmm_tagger")
        for second_look in (False, True):
            hmm.second_look = second_look
            tokens, is_right = corpus.tag(nlp, "dev")
            confidence = np.array([token._.tag_prob for token in tokens])
            surest = is_right[np.argsort(-confidence)[: int(0.8 * len(tokens))]].mean()
            shares = is_right.mean(), surest, calibration_error(confidence, is_right)
            choices = ("yes" if choice else "no" for choice in (classes, second_look))
            print_row([corpus.lang, *choices, *(f"{100 * share:.2f}" for share in shares)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, required=True, help="holds LANG_*-SPLIT.conllu")
    folder = parser.parse_args().corpora
    corpora = [Corpus(folder, lang) for lang in LANGUAGES]
    warnings.simplefilter("ignore", TaggerWarning)  # unsmoothed models meet impossible words

    print_second_look(corpora)
    columns = list(product(corpora, UNKNOWN_WORD_METHODS))
    print_head("order", "smoothing", *(f"{c.lang} {method}" for c, method in columns))
    rows = [(order, method, False) for order, method in product((1, 2), METHODS)]
    for order, smoothing, lexical in [(0, "witten_bell", False), *rows, (2, "witten_bell", True)]:
        settings = {
            "order": order,
            "smoothing": smoothing,
            "lexical": lexical,
            "second_look": False,
        }
        cells = [c.accuracy("dev", unknown_words=method, **settings) for c, method in columns]
        print_row([f"{order}, lexical" if lexical else order, smoothing, *cells])

    print_head("test split", "TnT's settings")
    for corpus in corpora:
        print_row([corpus.lang, corpus.accuracy("test", **TNT)])


if __name__ == "__main__":
    main()
