"""Why each word got its tag."""

from copy import copy

from spacy.language import Language
from spacy.tokens import Doc

from .errors import TaggerError
from .hmm.explain.explanation import Explanation
from .hmm.explain.trellis import Column, Trellis, trellis
from .pipeline.arrays.batch import Batch
from .pipeline.brill.tagger import BrillTagger
from .pipeline.hmm.confidence import sentence_lattices
from .pipeline.hmm.tagger import HmmTagger
from .text.spelling import normalize


def explain(nlp: Language, text: str | Doc) -> Explanation:
    if not any(isinstance(pipe, HmmTagger | BrillTagger) for _, pipe in nlp.pipeline):
        raise TaggerError("The pipeline has no hmm_tagger and no brill_tagger to explain.")
    doc = nlp.make_doc(text) if isinstance(text, str) else text.copy()
    if not doc.text.strip():
        raise TaggerError("There is no word to explain.")
    trellises: list[Trellis] = []
    rules: dict[int, tuple[str, ...]] = {}
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, HmmTagger) and not trellises:
            trellises = _trellises(pipe, doc)
        if isinstance(pipe, BrillTagger):
            tracing = copy(pipe)
            tracing.trace = True
            for token in tracing(doc):
                rules[token.i] = rules.get(token.i, ()) + (token._.tag_rules or ())
        else:
            doc = pipe(doc)
        if isinstance(pipe, HmmTagger | BrillTagger):  # a later component might merge tokens
            words = [(t.text, t.tag_, rules.get(t.i, ())) for t in doc if not t.text.isspace()]

    trellises = trellises or [Trellis([Column(word, "", "") for word, _, _ in words])]
    columns = (column for sentence in trellises for column in sentence.columns)
    for column, (_, tag, fired) in zip(columns, words, strict=False):
        column.tag, column.rules = tag, fired
    return Explanation(trellises)


def _trellises(tagger: HmmTagger, doc: Doc) -> list[Trellis]:
    def work(batch: Batch) -> list[Trellis]:
        entries, text = batch.cache.table, tagger._text(batch.words)
        starts = tagger._tag(batch.words, batch.cache).starts
        beam = tagger._beam(entries.model.beam)
        searches = (sentence_lattices(entries, text, starts, b) for b in (beam, beam.widened()))
        words = [token.text for token in doc if not token.text.isspace()]
        return [
            trellis(entries.model, words[span], searched, wide)
            for (span, searched), (_, wide) in zip(*searches, strict=True)
        ]

    trellises: list[Trellis] = tagger._with_batch([doc], work)
    for column in (column for sentence in trellises for column in sentence.columns):
        if allowed := tagger.lexicon.get(normalize(column.word)):
            column.evidence = f"lexicon: {', '.join(allowed)}"
    return trellises
