"""`download`: a real model in one command."""

import time
from pathlib import Path
from typing import Annotated

import typer

from ..errors import TaggerError
from ..evaluation.running import evaluate_pipeline
from ..files.pipelines import check_destination
from ..messages import counted
from ..training.fetching import Server
from ..training.pipelines import TAGGERS
from ..training.treebanks import RELEASE, TreebankFiles, default_cache, find_treebank, pins
from .app import app
from .recipes import (
    LemmasOption,
    NewModelArgument,
    SettingsOption,
    TaggerOption,
    WordClassesOption,
    echo_lines,
    fit_and_save,
    parse_recipe,
    spool_corpus,
)
from .results import read_gold


@app.command()
def download(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="de, en, or a treebank such as UD_French-GSD.")
    ],
    model: NewModelArgument,
    lang: Annotated[
        str | None,
        typer.Option("--lang", metavar="CODE", help="The language of a treebank given by name."),
    ] = None,
    prefix: Annotated[
        str | None,
        typer.Option(
            "--prefix",
            metavar="START",
            help="The start of its files' names, such as fr_gsd. Default: from NAME and --lang.",
        ),
    ] = None,
    url: Annotated[
        str | None,
        typer.Option(
            "--url", metavar="URL", help="A mirror, which has URL/TREEBANK/REVISION/FILE."
        ),
    ] = None,
    cache: Annotated[
        Path | None,
        typer.Option("--cache", metavar="FOLDER", help="Default: ~/.cache/spacy-hmm-tagger."),
    ] = None,
    timeout: Annotated[
        float, typer.Option("--timeout", metavar="SECONDS", help="How long to wait for an answer.")
    ] = 30,
    tagger: TaggerOption = TAGGERS[0],
    settings: SettingsOption = None,
    word_classes: WordClassesOption = "auto",
    lemmas: LemmasOption = True,
) -> None:
    """Fetch a treebank of Universal Dependencies, train on it, and score the model."""
    if not 0 < timeout <= 86_400:
        raise TaggerError(f"--timeout {timeout:g} is not valid. Give seconds, up to a day's.")
    treebank = find_treebank(name, lang, prefix)
    recipe = parse_recipe(tagger, settings, word_classes, lemmas)
    check_destination(model)
    nlp = recipe.untrained(treebank.lang)
    server = Server(pins()[0] if url is None else url, timeout)
    files = TreebankFiles(treebank, server, cache or default_cache())
    train, test = files.splits()
    typer.echo(f"Treebank: {treebank.name} {RELEASE}, kept in {train.parent}")

    started = time.perf_counter()
    gold = read_gold(str(test))
    sentences, summary = spool_corpus(str(train), nlp)
    echo_lines(summary.describe(nlp))
    fit_and_save(recipe, nlp, sentences, model, f"{summary.size} of {treebank.name}", started)

    scores = evaluate_pipeline(nlp, gold, model).scores
    kinds = {"tag_acc": "tags", "pos_acc": "universal tags", "lemma_acc": "lemmas"}
    right = [f"{kind} {scores[key]:.2%}" for key, kind in kinds.items() if scores[key] is not None]
    echo_lines(
        [
            f"On the test split, {counted(scores['tokens'], 'gold token')}: {', '.join(right)}",
            f"Licence: {files.licence()}. The model holds the treebank's words, so mind these "
            "terms if you share it.",
            f"Load it with: nlp = spacy.load({model!r})",
        ]
    )
