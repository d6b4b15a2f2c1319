"""`cross-validate`: scores for a corpus that is too small to give up a test set."""

from dataclasses import replace
from functools import partial
from typing import Annotated

import typer

from ..evaluation import experiments
from ..evaluation.result import Evaluation
from ..files.reading import source_name
from ..hmm.unknown.word_classes import load_word_classes
from ..training.pipelines import TAGGERS
from .app import app
from .options import ColumnsOption, CorpusArgument, EncodingOption, FormatOption
from .recipes import LemmasOption, SettingsOption, TaggerOption, WordClassesOption, parse_recipe
from .results import (
    ClosedOption,
    HtmlOption,
    JsonOption,
    PerTagOption,
    RawOption,
    check_outputs,
    notes_on,
    publish,
    read_gold,
)


@app.command()
def cross_validate(
    corpus: CorpusArgument,
    lang: Annotated[str, typer.Option(metavar="CODE", help="The language, such as de, en or xx.")],
    folds: Annotated[int, typer.Option(metavar="K", help="How many parts to cut it into.")] = 10,
    tagger: TaggerOption = TAGGERS[0],
    settings: SettingsOption = None,
    word_classes: WordClassesOption = "auto",
    lemmas: LemmasOption = True,
    json_file: JsonOption = None,
    html_file: HtmlOption = None,
    per_tag: PerTagOption = False,
    raw: RawOption = False,
    closed_vocabulary: ClosedOption = False,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Score each part of a corpus with a tagger trained on the other parts."""
    recipe = parse_recipe(tagger, settings, word_classes, lemmas)
    check_outputs([json_file, html_file], [corpus])
    sentences = read_gold(corpus, format, encoding, columns, recipe.untrained(lang).tokenizer)
    if isinstance(recipe.word_classes, str):  # read once, and not for each fold
        recipe = replace(recipe, word_classes=load_word_classes(recipe.word_classes, lang))
    whole, parts = experiments.cross_validate(
        sentences,
        partial(recipe.train, lang=lang),
        folds,
        raw_text=raw,
        closed_vocabulary=closed_vocabulary,
    )
    whole.name = f"{tagger}, {whole.name}"
    evaluation = Evaluation(source_name(corpus), whole, folds=parts, notes=notes_on(corpus, []))
    publish(evaluation, json_file, html_file, per_tag)
