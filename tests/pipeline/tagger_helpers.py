from functools import cache

import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.sample import sample_path


@cache
def sample(lang="en", part="train"):
    return list(read_corpus(sample_path(f"{lang}-{part}.txt")))


def examples(nlp, sentences):
    return [
        Example(*(make_doc(nlp.vocab, [s], tagged=t) for t in (False, True))) for s in sentences
    ]


def blank(taggers="hmm", lang="en", **config):
    nlp = spacy.blank(lang)
    if "hmm" in taggers:
        nlp.add_pipe("hmm_tagger", config=config)
    if "brill" in taggers:
        nlp.add_pipe("brill_tagger", config={"start": "hmm_tagger"} if "hmm" in taggers else config)
    return nlp


def trained(taggers="hmm", sentences=None, lang="en", **config):
    nlp = blank(taggers, lang, **config)
    nlp.initialize(lambda: examples(nlp, sentences or sample(lang)))
    return nlp


def tags(doc):
    return [token.tag_ for token in doc]


def tag_words(nlp, words, **annotations):
    return tags(
        nlp(Doc(nlp.vocab, words.split() if isinstance(words, str) else words, **annotations))
    )


def dev_texts(lang="en"):
    return [" ".join(sentence.words) for sentence in sample(lang, "dev")]
