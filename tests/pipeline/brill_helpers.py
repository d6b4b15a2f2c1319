from spacy.training import Example

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.text.sentence import Sentence


def sentences(*lines):
    pairs = ([item.rsplit("/", 1) for item in line.split()] for line in lines)
    return [Sentence(*map(list, zip(*pair, strict=True))) for pair in pairs]


def examples(nlp, corpus):
    return [
        Example(make_doc(nlp.vocab, [s], tagged=False), make_doc(nlp.vocab, [s])) for s in corpus
    ]


def tags(doc):
    return " ".join(token.tag_ for token in doc)


def tag_all(nlp, corpus):
    return [tags(doc) for doc in nlp.pipe(make_doc(nlp.vocab, [s], tagged=False) for s in corpus)]


FLIES = sentences(
    *["Birds/NNS fly/VB ./.", "Planes/NNS fly/VB ./.", "John/NNP caught/VBD a/DT fly/NN ./."] * 5
)
TRAIN = list(read_corpus(sample_path("en-train.txt")))
DEV = list(read_corpus(sample_path("en-dev.txt")))
