"""The parts of a comparison. Each yields tables."""

import json
import os
from argparse import Namespace
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from pathlib import Path
from statistics import median

from .data import Data, ever_new_words, write_large_corpus
from .processes import Cost, in_new_process, recorded, run, run_in_step
from .report import ACCURACY, SPEED, TOKENISED, Table
from .taggers import (
    DEFAULT,
    NO_SECOND_LOOK,
    OURS,
    PYTHON,
    RELEASE,
    Tagger,
    train,
    train_ours,
    train_peer,
)

RAW, PRETOKENISED = "`tag`, raw text", "`tag --pretokenized`"
OPTIONS = ("--probabilities", "--format=conllu", "--lemmas")
_PASSES = {
    "raw": "`nlp.pipe`, raw text",
    "tokenised": TOKENISED,
    "sentence": "`nlp(doc)`, one sentence",
}

Figures = dict[str, float]
Job = tuple[list[Tagger], Callable[[], list[Figures]]]  # gives the figures of each tagger


class Bench:
    """One language's taggers, each trained when a part first needs it."""

    def __init__(self, data: Data, options: Namespace) -> None:
        self.data, self.options = data, options
        self.ours = cache(partial(train_ours, data=data))
        self.million = 1_000 if options.quick else 1_000_000

    @cached_property
    def versions(self) -> list[Tagger]:
        """The default pipeline of this version and, if one is given, of the release."""
        folder = self.options.release
        release = [train_ours(RELEASE, self.data, folder / "bin" / "python")] if folder else []
        return [self.ours(DEFAULT), *release]

    @cached_property
    def peers(self) -> list[Tagger]:
        return [
            *(
                Tagger(f"`{Path(path).name}`", path)
                for path, lang in self.options.peer.items()
                if lang == self.data.lang
            ),
            *(train_peer(n, self.data, briefly=self.options.quick) for n in self.options.trained),
        ]

    @cached_property
    def tokens(self) -> int:
        """Of the long text, which is tagged and tokenised for the purpose."""
        data = self.data
        if not data.tagged.exists():
            tag(self.ours(DEFAULT), data.raw, "--output", data.tagged)
        data.write(
            data.tokenised.name, (" ".join(t[0] for t in s) for s in data.tagged_sentences())
        )
        return sum(map(len, data.tagged_sentences()))

    def net_tagging(self, tagger: Tagger, text: Path, *flags: object) -> Cost:
        """Less the time for one line."""
        line = self.data.write("line.txt", ["This is one line ."])
        output = ("--output", self.data.folder / "output")
        start, whole = (tag(tagger, source, *output, *flags) for source in (line, text))
        return Cost(whole.seconds - start.seconds, whole.peak_mb, whole.clock - start.clock)

    def in_turns(self, jobs: list[Job]) -> dict[str, Figures]:
        """Medians for each tagger. A peer's one pass takes longer than all rounds of ours."""
        found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for round in range(self.options.rounds):
            for taggers, job in jobs:
                if not (round and taggers[0].is_peer):
                    for tagger, figures in zip(taggers, job(), strict=True):
                        for name, value in figures.items():
                            found[tagger.title][name].append(value)
        return {title: {n: median(v) for n, v in row.items()} for title, row in found.items()}


def tag(tagger: Tagger, text: Path, *flags: object) -> Cost:
    return run(tagger.python, "-m", "spacy_hmm_tagger", "tag", tagger.path, text, *flags)


def accuracy(bench: Bench) -> Iterator[Table]:
    taggers = [*map(bench.ours, OURS), *bench.versions[1:], *bench.peers]
    yield Table(ACCURACY, in_new_process(_score_all, taggers, bench.data))


def _score_all(taggers: list[Tagger], data: Data) -> dict[str, Figures]:
    from .accuracy import score_all

    return score_all(taggers, data)


def speed(bench: Bench) -> Iterator[Table]:
    data, tokens, default = bench.data, bench.tokens, bench.ours(DEFAULT)

    def command(tagger: Tagger, name: str, text: Path, *flags: str) -> Job:
        return [tagger], lambda: [{name: tokens / bench.net_tagging(tagger, text, *flags).seconds}]

    def passes(taggers: list[Tagger], job: str, text: Path) -> Job:
        script = Path(__file__).with_name("passes.py")
        commands = [[tagger.python, script, job, tagger.path, text] for tagger in taggers]
        return taggers, lambda: [
            {_PASSES[key]: 1 / seconds for key, seconds in json.loads(line).items()}
            for line in run_in_step(commands)
        ]

    options = [
        o for o in OPTIONS if o != "--lemmas" or Path(default.path, "tag_lemmatizer").exists()
    ]
    versions = bench.versions
    jobs = [
        *(command(t, RAW, data.raw) for t in reversed(versions)),
        *(command(default, option, data.raw, option) for option in options),
        *(command(t, PRETOKENISED, data.tokenised, "--pretokenized") for t in versions),
        passes([*versions, bench.ours(NO_SECOND_LOOK)], "paragraphs", data.raw),
        passes(versions, "sentences", data.tokenised),
        *(
            passes([t], *(("nltk", data.tokenised) if t.is_nltk else ("only-tags", data.raw)))
            for t in bench.peers
        ),
    ]
    rows = bench.in_turns(jobs)
    rows = {DEFAULT: rows.pop(DEFAULT), **rows}
    plain = rows[DEFAULT][RAW]
    costs = {f"`{o}`": {"× the plain time": plain / rows[DEFAULT].pop(o)} for o in options}
    yield Table(SPEED, rows)
    yield Table("Option of `tag`", costs)
    if release := rows.get(RELEASE):
        ours = (DEFAULT, NO_SECOND_LOOK)
        ratios = {title: {n: v / release[n] for n, v in rows[title].items()} for title in ours}
        yield Table("× the release's speed", ratios)


def processes(bench: Bench) -> Iterator[Table]:
    default, data = bench.ours(DEFAULT), bench.data
    copies = data.write("copies.txt", [data.raw.read_text("utf-8") + "\n"] * 5)

    def both() -> list[Figures]:
        one, two = (bench.net_tagging(default, copies, "--n-process", n).clock for n in (1, 2))
        return [{"One process (s)": one, "Two (s)": two, "Speed-up": one / two}]

    yield Table(f"By the clock, on {os.cpu_count()} cores", bench.in_turns([([default], both)]))


def training(bench: Bench) -> Iterator[Table]:
    taggers = [*map(bench.ours, OURS), *bench.versions[1:], *bench.peers]
    rows = {t.title: {**_costs(t.cost), "Size (MB)": t.size_mb} for t in taggers if t.cost}
    yield Table(f"Training on `{bench.data.files['train'].name}`", _with_ratio(rows))


def large_corpus(bench: Bench) -> Iterator[Table]:
    data, model = bench.data, bench.data.folder / "large-model"

    def train_on(millions: int, python: Path = PYTHON) -> Cost:
        corpus = data.folder / f"large-{millions}.conllu"
        if not corpus.exists() and bench.tokens:
            in_new_process(write_large_corpus, data, millions * bench.million, corpus.name)
        return train(python, corpus, model, data.lang)

    small, large = train_on(1), train_on(5)
    growth = {"MB for each further million": (large.peak_mb - small.peak_mb) / 4}
    rows = {f"{DEFAULT}, on 1 million": _costs(small), DEFAULT: _costs(large) | growth}
    if release := bench.options.release:
        work = partial(train_on, 5, release / "bin" / "python")
        rows[RELEASE] = _costs(recorded(data.folder / "large-release.json", work))
    yield Table("Training on 5 million tokens", _with_ratio(rows))


def odd_text(bench: Bench) -> Iterator[Table]:
    words = next(ever_new_words(20)).split()[:-1]
    lines = ["(" * 499 + word + str(number) for number in range(10) for word in words]
    brackets = bench.data.write("brackets.txt", lines[: 2 if bench.options.quick else None])
    rows = {t.title: _costs(bench.net_tagging(t, brackets)) for t in bench.versions}
    yield Table("100 KB of words after 499 brackets", _with_ratio(rows))
    rows = {}
    for total in (bench.million // 2, 2 * bench.million):
        text = bench.data.write("new-words.txt", ever_new_words(total))
        rows[f"{total:,}"] = _costs(bench.net_tagging(bench.ours(DEFAULT), text))
    yield Table("Ever-new words", rows)


def _costs(cost: Cost) -> Figures:
    return {"Time (s)": cost.seconds, "Peak memory (MB)": cost.peak_mb}


def _with_ratio(rows: dict[str, Figures]) -> dict[str, Figures]:
    if RELEASE not in rows:
        return rows
    ratios = {name: rows[DEFAULT][name] / value for name, value in rows[RELEASE].items()}
    return rows | {"Default ÷ release": ratios}


PARTS = {
    "accuracy": accuracy,
    "speed": speed,
    "training": training,
    "processes": processes,
    "large-corpus": large_corpus,
    "odd-text": odd_text,
}
FIRST_LANGUAGE_ONLY = ("processes", "large-corpus", "odd-text")
