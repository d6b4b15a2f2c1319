"""How well and how fast `pattern_extractor` finds subjects and objects.

    python benchmarks/extraction.py TRAIN.conllu TEST.conllu --lang en

Runs `X VERB Y` on a treebank's gold tokens, and scores the slots' heads against its pairs of
`nsubj` and `obj` whose heads are both nouns or names. Then times how matching scales.
"""

import argparse
import time
from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.pipeline.patterns.extractor import PatternExtractor
from spacy_hmm_tagger.training.pipelines import train_pipeline


class Row(NamedTuple):
    word: str
    pos: str
    tag: str
    head: int
    relation: str
    space: bool


def read_trees(path: Path) -> Iterator[list[Row]]:
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        lines = (line.split("\t") for line in block.split("\n"))
        yield [
            Row(c[1], c[3], c[4], int(c[6]) - 1, c[7], "SpaceAfter=No" not in c[9])
            for c in lines
            if c[0].isdigit()
        ]


def make_doc(nlp: Language, rows: Sequence[Row], gold_tags: bool) -> Doc:
    words, spaces = [row.word for row in rows], [row.space for row in rows]
    tags = [row.tag for row in rows] if gold_tags else None
    doc = Doc(nlp.vocab, words, spaces, tags=tags, sent_starts=[1] + [-1] * (len(rows) - 1))
    return doc if gold_tags else nlp(doc)


def gold_pairs(rows: Sequence[Row]) -> set[tuple[int, int]]:
    nouns = [(index, row) for index, row in enumerate(rows) if row.pos in ("NOUN", "PROPN")]
    return {
        (i, j)
        for i, subject in nouns
        for j, object_ in nouns
        if (subject.relation, object_.relation) == ("nsubj", "obj") and subject.head == object_.head
    }


def name_head(rows: Sequence[Row], index: int) -> int:
    """The treebank hangs "Smith" on "John"; spaCy's convention, and ours, is the reverse."""
    return rows[index].head if rows[index].relation.startswith("flat") else index


def make_extractor(nlp: Language, patterns: list[str], strict: bool = False) -> PatternExtractor:
    extractor = PatternExtractor(nlp, strict=strict)
    extractor.add_patterns(patterns)
    return extractor


def report_quality(nlp: Language, trees: list[list[Row]]) -> None:
    gold = {(n, *pair) for n, rows in enumerate(trees) for pair in gold_pairs(rows)}
    print(f"X VERB Y against {len(gold)} pairs: precision / recall in %")
    print(f"{'tags':10}{'mode':8}{'found':>6}{'same token':>16}{'same name':>16}")
    for gold_tags in (False, True):
        docs = [make_doc(nlp, rows, gold_tags) for rows in trees]
        for strict in (False, True):
            extractor = make_extractor(nlp, ["X VERB Y"], strict)
            found = {
                (n, relation.slots["X"].root.i, relation.slots["Y"].root.i)
                for n, doc in enumerate(docs)
                for relation in extractor(doc)._.relations
            }
            by_name = {(n, name_head(trees[n], x), name_head(trees[n], y)) for n, x, y in found}
            scores = [
                f"{100 * right / max(len(found), 1):.1f} / {100 * right / len(gold):.1f}"
                for right in (len(found & gold), len(by_name & gold))
            ]
            tags, mode = "gold" if gold_tags else "predicted", "strict" if strict else "phrase"
            print(f"{tags:10}{mode:8}{len(found):6}{scores[0]:>16}{scores[1]:>16}")


def seconds(nlp: Language, patterns: list[str], doc: Doc) -> float:
    """The best of three first passes, each by a new extractor, compiling included."""
    times = []
    for _ in range(3):
        extractor = make_extractor(nlp, patterns)
        start = time.process_time()
        extractor(doc)
        times.append(time.process_time() - start)
    return min(times)


def report_scaling(nlp: Language, trees: list[list[Row]]) -> None:
    rows = [row for tree in trees for row in tree]
    endless = [row for row in rows if not row.word.endswith((".", "?", "!", "…"))]

    def text(source: list[Row], size: int) -> Doc:
        chosen = list(islice(cycle(source), size))
        return Doc(nlp.vocab, [row.word for row in chosen], tags=[row.tag for row in chosen])

    pairs = [(text(part, 10_000), text(part[:10_000], 100_000)) for part in (rows, endless)]
    print("\nTime for 100,000 tokens against 10,000, with and without full stops (linear is 10)")
    for pattern in ("X VERB Y", "X " + "ADV? ADJ? DET? " * 4 + "Y", "X ((ANY?)* ADJ*)+ VERB Y"):
        ratios = [seconds(nlp, [pattern], b) / seconds(nlp, [pattern], a) for a, b in pairs]
        print(f"{ratios[0]:6.1f}{ratios[1]:6.1f}  {pattern}")

    doc = text(rows, 25_000)
    words = sorted({row.word.lower() for row in rows if row.word.isalpha()})
    words = words[:: max(len(words) // 1000, 1)][:1000]
    print(f"\nTime for {len(words):,} patterns, against 10, each with its own word w of the text")
    for shape in ("X {} a? Y", "{} X VERB Y", "X VERB Y {}", "X {0} Y ({0} Z)?"):
        patterns = [shape.format(word) for word in words]
        ratio = seconds(nlp, patterns, doc) / seconds(nlp, patterns[:10], doc)
        print(f"{ratio:6.1f}  {shape.format('w')}")
    print(f"\n{len(doc) / seconds(nlp, ['X VERB Y'], doc):,.0f} tokens a second for X VERB Y")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("train", type=Path, help="a corpus to train the tagger on")
    parser.add_argument("test", type=Path, help="a treebank in CoNLL-U")
    parser.add_argument("--lang", default="en")
    parser.add_argument("--no-timing", action="store_true")
    arguments = parser.parse_args()
    nlp = train_pipeline(read_corpus(arguments.train), arguments.lang)
    trees = list(read_trees(arguments.test))
    report_quality(nlp, trees)
    if not arguments.no_timing:
        report_scaling(nlp, trees)


if __name__ == "__main__":
    main()
