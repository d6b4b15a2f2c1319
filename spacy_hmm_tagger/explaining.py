"""Why each word got its tag."""

from copy import copy

from spacy.language import Language
from spacy.tokens import Doc

from .errors import TaggerError
from .hmm.explain.changes import changes
from .hmm.explain.explanation import Explanation
from .hmm.explain.trellis import Column, Trellis, trellis
from .hmm.search.decoder import lattices, viterbi
from .pipeline.arrays.batch import Batch
from .pipeline.brill.tagger import BrillTagger
from .pipeline.hmm.tagger import HmmTagger
from .text.spelling import is_blank, normalize


def explain(nlp: Language, text: str | Doc) -> Explanation:
    if not any(isinstance(pipe, HmmTagger | BrillTagger) for _, pipe in nlp.pipeline):
        raise TaggerError("The pipeline has no hmm_tagger and no brill_tagger to explain.")
    doc = nlp.make_doc(text) if isinstance(text, str) else text.copy()
    if all(is_blank(token.text) for token in doc):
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
            words = [(t.text, t.tag_, rules.get(t.i, ())) for t in doc if not is_blank(t.text)]

    trellises = trellises or [Trellis([Column(word, "", "") for word, _, _ in words])]
    columns = (column for sentence in trellises for column in sentence.columns)
    for column, (_, tag, fired) in zip(columns, words, strict=False):
        column.tag, column.rules = tag, fired
    return Explanation(trellises)


def _trellises(tagger: HmmTagger, doc: Doc) -> list[Trellis]:
    words = [token.text for token in doc if not is_blank(token.text)]

    def work(batch: Batch) -> list[Trellis]:
        table, text = batch.cache.table, tagger._text(batch.words)
        beam = tagger._beam(tagger._trained.beam)
        first = viterbi(table.entries, text, beam, posteriors=True, rough=True)
        found = [
            trellis(table.entries, words[span], first.words[span].tolist(), searched)
            for span, searched in lattices(table.entries, text, first, beam)
        ]
        changed = {}
        if table.rescorer:
            final = tagger._search(text, batch.cache, True)
            final.tags[final.tags < 0] = first.tags[final.tags < 0]  # presets of another tagset
            changed = changes(
                table.rescorer,
                table.traits.table(),
                first,
                final,
                text.spaces,
                words,
                tagger.labels,
            )
        for number, column in enumerate(c for sentence in found for c in sentence.columns):
            column.change = changed.get(number)
            if allowed := tagger.lexicon.get(normalize(column.word)):
                column.evidence = f"lexicon: {', '.join(allowed)}"
        return found

    trellises: list[Trellis] = tagger._with_batch([doc], work)
    return trellises
