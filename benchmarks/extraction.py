"""How well and how fast `pattern_extractor` finds subjects and objects.

    python benchmarks/extraction.py MODEL TREEBANK.conllu... [--text TEXT] [--against PYTHON]

Runs `X VERB Y` on a treebank's gold tokens with the model's tags, and scores the slots' heads
against the facts in its trees. With a long text, also times the extractor and how it scales.
`--against` gives the same tags to the version of the package that another Python has, and lists
the right pairs that only that one finds. It also compares the two on other shapes of pattern.
Only the manual's interface is used, so the script also measures other versions of the package.
"""

import argparse
import subprocess
import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import spacy
from spacy.language import Language
from spacy.tokens import Doc, DocBin

NEGATIVE = {"not", "n't", "n’t", "nt", "never", "no", "neither", "nicht", "nie", "niemals", "weder"}
# Each with the relation of its Y to the verb, or else to X
OTHER_SHAPES = {"X VERB": None, "VERB Y": "obj", "X VERB ADP Y": "obl", "X ADP Y": "nmod"}
# Run by the other Python. Relations are stored in `doc.spans`, so a DocBin brings them back.
EXTRACT_ELSEWHERE = """
import sys, spacy, spacy.tokens
nlp = spacy.blank(sys.argv[1])
nlp.add_pipe("pattern_extractor").add_patterns([sys.argv[2]])
docs = spacy.tokens.DocBin().from_bytes(sys.stdin.buffer.read()).get_docs(nlp.vocab)
sys.stdout.buffer.write(spacy.tokens.DocBin(docs=nlp.pipe(docs)).to_bytes())
"""
Fact = tuple[int, ...]


class Row(NamedTuple):
    word: str
    pos: str
    features: str
    head: int
    relation: str


class Tree:
    """A sentence of a Universal Dependencies treebank."""

    def __init__(self, block: str, lang: str) -> None:
        self.rows: list[Row] = []
        self.words: list[str] = []  # as the tokeniser has them: German `im` is one
        self.spaces: list[bool] = []
        self.row_of: list[int] = []
        covered = 0
        for cells in (line.split("\t") for line in block.split("\n") if line[0].isdigit()):
            first, _, last = cells[0].partition("-")
            if "." in first:
                continue
            if int(first) > covered and (lang == "de" or not last):
                self.words.append(cells[1])
                self.spaces.append("SpaceAfter=No" not in cells[9])
                self.row_of.append(len(self.rows))
                covered = int(last or first)
            if not last:
                self.rows.append(Row(cells[1], cells[3], cells[5], int(cells[6]) - 1, cells[7]))

    def doc(self, nlp: Language) -> Doc:
        marks = [1] + [-1] * (len(self.words) - 1)
        return Doc(nlp.vocab, self.words, self.spaces, sent_starts=marks)

    def facts(self) -> set[Fact]:
        """A pair for each subject and object whose heads are nouns or names."""
        facts = set()
        for verb in range(len(self.rows)):
            subjects = self._subjects(verb)
            if self._is_negated(verb):
                continue
            agents, objects = self._children(verb, "obl:agent"), self._children(verb, "obj")
            is_passive = bool(agents or self._children(verb, "nsubj:pass", "aux:pass"))
            doers, done = (agents, subjects) if is_passive else (subjects, objects)
            facts |= {(x, y) for x in self._nouns(doers, verb) for y in self._nouns(done, verb)}
        return facts

    def links(self, pattern: str) -> set[Fact]:
        """What one of `OTHER_SHAPES` should find. A passive's subject and agent both count."""
        links: set[Fact] = set()
        for head in range(len(self.rows)):
            dependents = [
                index
                for index, row in enumerate(self.rows)
                if row.head == head and row.relation.partition(":")[0] == OTHER_SHAPES[pattern]
            ]
            subjects = self._subjects(head) + self._children(head, "obl:agent")
            fillers = {"X": self._nouns(subjects, head), "Y": self._nouns(dependents, head)}
            if "VERB" not in pattern:
                fillers["X"] = iter([self.name_of(head)])
            elif self._is_negated(head):
                continue
            links.update(product(*(fillers[term] for term in pattern.split() if term in fillers)))
        return links

    def name_of(self, index: int) -> int:
        """Any word of a name counts as the name."""
        row = self.rows[index]
        is_compound_name = row.relation == "compound" and row.pos == "PROPN"
        if row.relation.startswith("flat") or (
            is_compound_name and self.rows[row.head].pos == "PROPN"
        ):
            return self.name_of(row.head)
        return index

    def _children(self, head: int, *relations: str) -> list[int]:
        rows = enumerate(self.rows)
        return [index for index, row in rows if row.head == head and row.relation in relations]

    def _subjects(self, verb: int) -> list[int]:
        """A conjoined verb without a subject shares its head's."""
        own = self._children(verb, "nsubj", "nsubj:pass")
        row = self.rows[verb]
        return self._subjects(row.head) if not own and row.relation == "conj" else own

    def _nouns(self, words: list[int], verb: int) -> Iterator[int]:
        """With their conjuncts, and with the noun that a relative pronoun stands for."""
        while self.rows[verb].relation == "conj":
            verb = self.rows[verb].head
        for word in words:
            is_relative = self.rows[verb].relation.startswith("acl")
            if is_relative and "Rel" in self.rows[word].features:
                word = self.rows[verb].head
            for noun in (word, *self._children(word, "conj")):
                if self.rows[noun].pos in ("NOUN", "PROPN") and not self._is_negated(noun):
                    yield self.name_of(noun)

    def _is_negated(self, head: int) -> bool:
        children = self._children(head, "advmod", "det", "cc:preconj")
        words = [self.rows[child].word.lower() for child in children]
        is_only = any(word in ("only", "just", "nur") for word in words)  # "not only"
        return not is_only and any(word in NEGATIVE or word.startswith("kein") for word in words)

    def found(self, doc: Doc) -> set[Fact]:
        heads = ([slot.root.i for slot in r.slots.values()] for r in doc._.relations)
        return {tuple(self.name_of(self.row_of[head]) for head in each) for each in heads}

    def covered(self, doc: Doc) -> set[Fact]:
        """As `found`, with any word of a slot in place of its root."""
        slots = ([[word.i for word in slot] for slot in r.slots.values()] for r in doc._.relations)
        words = (each for one in slots for each in product(*one))
        return {tuple(self.name_of(self.row_of[word]) for word in each) for each in words}


def read_trees(path: Path, lang: str) -> list[Tree]:
    return [Tree(block, lang) for block in path.read_text("utf-8").strip().split("\n\n")]


def make_extractor(nlp: Language, patterns: Sequence[str], strict: bool = False) -> Any:
    extractor = nlp.create_pipe("pattern_extractor", config={"strict": strict})
    extractor.add_patterns(patterns)
    return extractor


def extract_elsewhere(
    python: Path, nlp: Language, docs: Sequence[Doc], pattern: str = "X VERB Y"
) -> Iterator[Doc]:
    command = [str(python), "-I", "-c", EXTRACT_ELSEWHERE, nlp.lang, pattern]
    tagged = DocBin(docs=docs).to_bytes()
    done = subprocess.run(command, input=tagged, stdout=subprocess.PIPE, check=True)
    return DocBin().from_bytes(done.stdout).get_docs(nlp.vocab)


def report_quality(nlp: Language, path: Path, other_python: Path | None) -> None:
    trees = read_trees(path, nlp.lang)
    docs = list(nlp.pipe(tree.doc(nlp) for tree in trees))
    gold = {(n, fact) for n, tree in enumerate(trees) for fact in tree.facts()}

    def score(mode: str, extracted: Iterable[Doc]) -> set[tuple[int, Fact]]:
        found = {(n, fact) for n, doc in enumerate(extracted) for fact in trees[n].found(doc)}
        right = found & gold
        precision, recall = len(right) / max(len(found), 1), len(right) / max(len(gold), 1)
        print(f"{path.name:28}{mode:8}{len(gold):6}{len(found):6}{precision:10.1%}{recall:8.1%}")
        return right

    theirs = score("other", extract_elsewhere(other_python, nlp, docs)) if other_python else set()
    ours = score("default", map(make_extractor(nlp, ["X VERB Y"]), docs))
    score("strict", map(make_extractor(nlp, ["X VERB Y"], strict=True), docs))
    if other_python:
        print(f"Only the other finds {len(theirs - ours)} of its {len(theirs)} right pairs")
    for n, pair in sorted(theirs - ours):
        print(f"  sentence {n + 1}:", *(trees[n].rows[row].word for row in pair))
    if other_python:
        report_other_shapes(nlp, trees, docs, other_python)


def report_other_shapes(
    nlp: Language, trees: Sequence[Tree], docs: Sequence[Doc], other_python: Path
) -> None:
    """A right match of the other version is lost unless one of ours has its roots in its slots."""
    print(f"{'Right of all matches':28}{'other':>14}{'this':>14}{'lost':>6}")
    for pattern in OTHER_SHAPES:
        for doc in docs:
            doc.spans.clear()  # the other version must not see our relations
        theirs = list(map(Tree.found, trees, extract_elsewhere(other_python, nlp, docs, pattern)))
        ours = list(map(Tree.found, trees, map(make_extractor(nlp, [pattern]), docs)))
        gold = [tree.links(pattern) for tree in trees]
        right = [list(map(set.intersection, found, gold)) for found in (theirs, ours)]
        lost = map(set.difference, right[0], map(Tree.covered, trees, docs))
        counts = [sum(map(len, each)) for each in (right[0], theirs, right[1], ours, lost)]
        print("  {:26}{:7} /{:5}{:7} /{:5}{:6}".format(pattern, *counts))


def seconds(nlp: Language, patterns: Sequence[str], docs: Sequence[Doc]) -> float:
    """The best of three first passes, each by a new extractor, compiling included."""
    times = []
    for _ in range(3):
        extractor = make_extractor(nlp, patterns)
        start = time.process_time()
        for doc in docs:
            extractor(doc)
        times.append(time.process_time() - start)
    return min(times)


def report_speed(nlp: Language, path: Path) -> None:
    with path.open(encoding="utf-8") as file:
        docs = list(nlp.pipe(file.read(600_000).split("\n\n")))
    tokens = [token for doc in docs for token in doc if not token.is_space]
    speed = sum(map(len, docs)) / seconds(nlp, ["X VERB Y"], docs)
    print(f"\n{speed:,.0f} tokens a second for X VERB Y, tagging not included")

    def joined(words: Sequence[Any]) -> list[Doc]:
        return [Doc(nlp.vocab, [word.text for word in words], tags=[word.tag_ for word in words])]

    endless = [token for token in tokens if not token.text.endswith((".", "?", "!", "…"))]
    pairs = [(joined(part[:10_000]), joined(part[:100_000])) for part in (tokens, endless)]
    print("\nTime for 100,000 tokens against 10,000, with and without full stops (linear is 10)")
    for pattern in ("X VERB Y", "X " + "ADV? ADJ? DET? " * 4 + "Y", "X ((ANY?)* ADJ*)+ VERB Y"):
        ratios = [seconds(nlp, [pattern], b) / seconds(nlp, [pattern], a) for a, b in pairs]
        print(f"{ratios[0]:6.1f}{ratios[1]:6.1f}  {pattern}")

    text = joined(tokens[:25_000])
    words = sorted({token.lower_ for token in tokens[:25_000] if token.is_alpha})
    words = words[:: max(len(words) // 1000, 1)][:1000]
    print(f"\nTime for {len(words):,} patterns, against 10, each with its own word w of the text")
    for shape in ("X {} a? Y", "{} X VERB Y", "X VERB Y {}", "X {0} Y ({0} Z)?"):
        patterns = [shape.format(word) for word in words]
        ratio = seconds(nlp, patterns, text) / seconds(nlp, patterns[:10], text)
        print(f"{ratio:6.1f}  {shape.format('w')}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("model", help="a pipeline that sets tags")
    parser.add_argument("treebanks", type=Path, nargs="*", help="treebanks in CoNLL-U")
    parser.add_argument("--text", type=Path, help="at least 600 KB of plain text, for timing")
    parser.add_argument("--against", type=Path, help="a Python with another version installed")
    arguments = parser.parse_args()
    nlp = spacy.load(arguments.model)
    print(f"{'X VERB Y':28}{'mode':8}{'facts':>6}{'found':>6}{'precision':>10}{'recall':>8}")
    for path in arguments.treebanks:
        report_quality(nlp, path, arguments.against)
    if arguments.text:
        report_speed(nlp, arguments.text)


if __name__ == "__main__":
    main()
