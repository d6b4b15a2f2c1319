"""The flags that say what to train, and the steps that all training commands share."""

import gc
import json
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Annotated, Any

import typer
from spacy.language import Language

from ..corpus import Sentence, read_corpus
from ..errors import TaggerError, check_choice
from ..files.pipelines import save_model
from ..files.reading import source_name
from ..text.sentence import with_originals
from ..training.pipelines import TAGGERS, Recipe
from ..training.spool import Spool
from ..training.summary import CorpusSummary, describe_resources

TaggerOption = Annotated[
    str, typer.Option("--tagger", metavar="NAME", help=f"One of: {', '.join(TAGGERS)}.")
]
SettingsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="A setting, such as hmm.order=1, brill.max_rules=50, lemmatizer.lookups=false or "
        "tokenizer.segmenter=jieba. Repeatable.",
    ),
]
LexiconOption = Annotated[
    str | None,
    typer.Option("--lexicon", metavar="FILE", help="Words with the tags that they may have."),
]
WordClassesOption = Annotated[
    str,
    typer.Option(
        "--word-classes",
        metavar="SOURCE",
        help="spacy, a file of Brown clusters, none, or auto: spaCy's where they are installed.",
    ),
]
LemmasOption = Annotated[
    bool, typer.Option("--lemmas/--no-lemmas", help="Add a lemmatizer if there are lemmas.")
]
NewModelArgument = Annotated[str, typer.Argument(metavar="MODEL", help="The folder to save to.")]


def parse_recipe(
    tagger: str,
    settings: list[str] | None,
    word_classes: str = "auto",
    lemmas: bool = True,
    lexicon: str | None = None,
) -> Recipe:
    check_choice("--tagger", tagger, TAGGERS)
    parts = [*tagger.replace("unigram", "hmm").split("+"), *["lemmatizer"] * lemmas, "tokenizer"]
    overrides: dict[str, Any] = {part: {} for part in parts}
    for setting in settings or []:
        name, equals, value = setting.partition("=")
        part, _, key = name.removeprefix("nlp.").partition(".")  # as in a config's [nlp.tokenizer]
        if not (equals and key and part in parts):
            forms = " or ".join(f"{part}.NAME=VALUE" for part in parts)
            raise TaggerError(f"--set {setting} is not valid. Write {forms}.")
        try:
            overrides[part][key] = json.loads(value)
        except ValueError:
            overrides[part][key] = value
    has_hmm = tagger.startswith("hmm")
    if not has_hmm and word_classes not in ("auto", "none"):
        raise TaggerError(f"--tagger {tagger} has no use for --word-classes.")
    # A textbook model stays what the textbook describes, unless classes are asked for.
    is_default = has_hmm and overrides["hmm"].get("lexical", True)
    classes = (
        None
        if word_classes == "none" or (word_classes == "auto" and not is_default)
        else word_classes
    )
    return Recipe(tagger, **overrides, lexicon=lexicon, word_classes=classes, lemmas=lemmas)


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Batches of sentences set off Python's cycle collector, for a fifth of the time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_rare_collections()
def spool_corpus(
    corpus: str,
    nlp: Language,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
) -> tuple[Spool, CorpusSummary]:
    """Read a corpus in this pipeline's tokens, and in its own too where they differ."""
    summary = CorpusSummary(source_name(corpus))
    sentences = read_corpus(
        corpus, format=format, encoding=encoding, columns=columns, tokenizer=nlp.tokenizer
    )
    return Spool(with_originals(summary.watch(sentences))), summary


@_rare_collections()
def fit_and_save(
    recipe: Recipe,
    nlp: Language,
    sentences: Iterable[Sentence],
    model: str,
    origin: str,
    started: float,
) -> None:
    """`origin` describes the sentences, and `started` is a reading of `time.perf_counter`."""
    save_model(recipe.fit(nlp, sentences), model)
    echo_lines(describe_resources(nlp))
    if recipe.word_classes == "auto" and not find_spec("spacy_lookups_data"):
        typer.echo(
            "With `pip install spacy-lookups-data` (the extra `lookups`), training uses spaCy's "
            "word classes for de, en and es, and its lists of lemmas. The model is then better."
        )
    *others, last = nlp.pipe_names
    names = f"{', '.join(others)} and {last}" if others else last
    seconds = time.perf_counter() - started
    typer.echo(f"Trained {names} on {origin} in {seconds:.1f} s. Saved to {model}.")


def echo_lines(lines: Iterable[str]) -> None:
    for line in lines:
        typer.echo(line)
