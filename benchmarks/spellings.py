"""Accuracy of the default pipeline on a split that is respelt, with gold tokens.

python benchmarks/spellings.py --corpora assets [--split dev] [--word-classes spacy]
"""

import argparse
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np
from comparison.data import LANGUAGES, find_files
from spacy.attrs import SENT_START
from spacy.language import Language

from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.training.pipelines import train_pipeline

SMALL_WORDS = re.compile("an?|and|as|at|but|by|for|from|in|n't|of|on|or|the|to|with")
UMLAUTS = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"}
)
BOLD = {ord("a") + n: 0x1D5EE + n for n in range(26)}

Respelling = Callable[[str], str]
RESPELLINGS: dict[str, Respelling] = {
    "as it is": str,
    "all capitals": str.upper,
    "all lower case": str.lower,
    "Title Case": lambda word: word if SMALL_WORDS.fullmatch(word) else word[0].upper() + word[1:],
    "`ae oe ue ss` for umlauts": lambda word: word.translate(UMLAUTS),
    "long s and ligatures": lambda word: word[:-1].replace("fi", "ﬁ").replace("s", "ſ") + word[-1],
    "styled letters": lambda word: word.translate(BOLD),
    "soft hyphens and zero-width spaces": lambda word: f"{word[:3]}\u00ad{word[3:]}\u200b",
}


def accuracy(nlp: Language, gold: list[Sentence], ways: list[Respelling], marked: bool) -> str:
    """The sentences take turns at the ways of spelling."""
    respelt = [
        replace(sentence, words=[way(word) for word in sentence.words])
        for sentence, way in zip(gold, cycle(ways), strict=False)
    ]
    docs = list(make_docs(nlp.vocab, respelt, tagged=False))
    if not marked:
        for doc in docs:
            doc.from_array([SENT_START], np.zeros((len(doc), 1), np.uint64))
    found = [token.tag_ for doc in nlp.pipe(docs) for token in doc]
    return f"{100 * np.mean(np.array(found) == [tag for s in gold for tag in s.tags]):.2f}"


def parse_options(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--corpora", type=Path, help="holds LANG_*-SPLIT.conllu; default: the sample"
    )
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    parser.add_argument("--word-classes", help="'spacy' or a file")
    return parser.parse_args()


def main() -> None:
    options = parse_options(__doc__)
    rows = {name: [way] for name, way in RESPELLINGS.items()}
    rows["the first four by turns"] = list(RESPELLINGS.values())[:4]
    columns = {"Spelling": list(rows)}
    for lang, language in LANGUAGES.items():
        files = find_files(options.corpora, lang, options.split)
        nlp = train_pipeline(
            read_corpus(files["train"]), lang, word_classes=options.word_classes, lemmas=False
        )
        gold = list(read_corpus(files["test"]))
        for heading, marked in ((language, True), (f"{language}, no sentence marks", False)):
            columns[heading] = [accuracy(nlp, gold, ways, marked) for ways in rows.values()]
    for cells in (columns, ["---"] * len(columns), *zip(*columns.values(), strict=True)):
        print("| " + " | ".join(cells) + " |")


if __name__ == "__main__":
    main()
