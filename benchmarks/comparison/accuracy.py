"""A tagger's accuracy. This module loads spaCy, so it runs in a process of its own."""

import pickle
from collections.abc import Iterable
from pathlib import Path

import spacy
from spacy.tokens import Doc

from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.evaluation.running import evaluate_pipeline, labels_of
from spacy_hmm_tagger.tagsets.spellings import other_spellings, respelt

from .data import Data
from .taggers import Tagger


def score_all(taggers: list[Tagger], data: Data) -> dict[str, dict[str, float]]:
    known = {word for sentence in read_corpus(data.files["train"]) for word in sentence.words}
    corpora = [list(read_corpus(path)) for path in (data.files["test"], *data.other_domains)]
    rows = {}
    for tagger in taggers:
        model = (
            pickle.loads(Path(tagger.path).read_bytes())
            if tagger.is_nltk
            else spacy.load(tagger.path)
        )
        # A peer must not lose for writing PROAV where the treebank has PAV.
        spellings = {} if tagger.is_nltk else other_spellings(labels_of(model))
        test, *others = ([respelt(s, spellings) for s in corpus] for corpus in corpora)
        tags = _tags(model, test)
        row = {"Gold tokens": _percent(tags, test), "Unknown words": _percent(tags, test, known)}
        if not tagger.is_nltk:
            row["No sentence marks"] = _percent(_tags(model, test, marked=False), test)
            raw = evaluate_pipeline(model, test, tagger.title, raw_text=True)
            row["Raw text"] = 100 * raw.scores["tag_acc"]
        for path, sentences in zip(data.other_domains, others, strict=True):
            row[f"`{path.stem}`"] = _percent(_tags(model, sentences), sentences)
        rows[tagger.title] = row
    return rows


def _tags(model, sentences: list[Sentence], *, marked: bool = True) -> list[str]:
    if not isinstance(model, spacy.Language):
        return [tag for sentence in sentences for _, tag in model.tag(sentence.words)]
    # A network ignores sentence marks, so it needs a document for each sentence to gain from them.
    docs: Iterable[Doc] = make_docs(model.vocab, sentences, 1 if marked else 10, tagged=False)
    if not marked:
        docs = (
            Doc(model.vocab, [t.text for t in doc], [bool(t.whitespace_) for t in doc])
            for doc in docs
        )
    return [token.tag_ for doc in model.pipe(docs) for token in doc]


def _percent(tags: list[str], sentences: list[Sentence], left_out=frozenset()) -> float:
    gold = (pair for s in sentences for pair in zip(s.words, s.tags, strict=True))
    hits = [
        tag == right
        for tag, (word, right) in zip(tags, gold, strict=True)
        if right and word not in left_out
    ]
    return 100 * sum(hits) / len(hits)
