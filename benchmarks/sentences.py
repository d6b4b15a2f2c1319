"""F-score of whole sentences, on gold tokens and spaces, with ten sentences a document.

python benchmarks/sentences.py --corpora assets [--split dev] [--word-classes spacy]
"""

from collections.abc import Callable

from comparison.data import LANGUAGES, find_files
from spacy.pipeline import Sentencizer
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spellings import parse_options

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.text.boundaries import sentence_starts
from spacy_hmm_tagger.training.pipelines import train_pipeline


def unmarked(doc: Doc) -> tuple[list[str], list[bool]]:
    return [token.text for token in doc], [bool(token.whitespace_) for token in doc]


def by_rule(doc: Doc) -> Doc:
    starts = set(sentence_starts(*unmarked(doc)))
    return Doc(doc.vocab, *unmarked(doc), sent_starts=[token.i in starts for token in doc])


def f_score(split: Callable[[Doc], Doc], gold: list[Doc]) -> str:
    examples = [Example(split(Doc(doc.vocab, *unmarked(doc))), doc) for doc in gold]
    return f"{100 * Scorer.score_spans(examples, 'sents')['sents_f']:.1f}"


def main() -> None:
    options = parse_options(__doc__)
    print("| | spaCy's sentencizer | The rule alone | The search |\n|---|---|---|---|")
    for lang, language in LANGUAGES.items():
        files = find_files(options.corpora, lang, options.split)
        nlp = train_pipeline(
            read_corpus(files["train"]),
            lang,
            tagger="hmm",
            hmm={"sentence_starts": True, "second_look": False},  # which moves no boundary
            word_classes=options.word_classes,
            lemmas=False,
        )
        gold = list(make_docs(nlp.vocab, read_corpus(files["test"]), tagged=False))
        scores = [f_score(split, gold) for split in (Sentencizer(), by_rule, nlp)]
        print("| " + " | ".join([language, *scores]) + " |")


if __name__ == "__main__":
    main()
