"""`train` and `learn`: a pipeline from a corpus, and more text for one that exists."""

import time
from typing import Annotated, Any

import typer

from ..errors import TaggerError
from ..files.pipelines import check_destination, load_model, save_model
from ..pipeline.lemmas.lemmatizer import TagLemmatizer
from ..sample import is_sample
from ..training.pipelines import TAGGERS, has_lemmas
from .app import app
from .components import hmm_tagger_of
from .options import ColumnsOption, CorpusArgument, EncodingOption, FormatOption
from .recipes import (
    LemmasOption,
    LexiconOption,
    NewModelArgument,
    SettingsOption,
    TaggerOption,
    WordClassesOption,
    echo_lines,
    fit_and_save,
    parse_recipe,
    spool_corpus,
)


@app.command()
def train(
    corpus: CorpusArgument,
    model: NewModelArgument,
    lang: Annotated[
        str, typer.Option("--lang", metavar="CODE", help="The tokeniser's language, such as de.")
    ],
    tagger: TaggerOption = TAGGERS[0],
    settings: SettingsOption = None,
    word_classes: WordClassesOption = "auto",
    lemmas: LemmasOption = True,
    lexicon: LexiconOption = None,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Train a pipeline on a tagged corpus."""
    recipe = parse_recipe(tagger, settings, word_classes, lemmas, lexicon)
    check_destination(model)
    started = time.perf_counter()
    nlp = recipe.untrained(lang)
    sentences, summary = spool_corpus(corpus, nlp, format, encoding, columns)
    echo_lines(summary.describe(nlp))
    source = "the bundled, model-labelled sample" if is_sample(corpus) else summary.name
    fit_and_save(recipe, nlp, sentences, model, f"{summary.size} of {source}", started)


@app.command()
def learn(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A trained pipeline.")],
    corpus: Annotated[
        str | None,
        typer.Argument(metavar="[CORPUS]", help="Tagged text for its HMM and lemmatizer."),
    ] = None,
    lexicon: LexiconOption = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Default: change MODEL itself."),
    ] = None,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Add tagged text or a lexicon to a trained pipeline."""
    if corpus is None and lexicon is None:
        raise TaggerError("There is nothing to add. Name a CORPUS, a --lexicon, or both.")
    output = output or model
    check_destination(output)
    nlp = load_model(model)
    added = []
    if corpus is not None:
        hmm_tagger = hmm_tagger_of(nlp, model)
        sentences, summary = spool_corpus(corpus, nlp, format, encoding, columns)
        hmm_tagger.learn(sentences)
        added.append(summary.size)
        for _, component in nlp.pipeline:
            if isinstance(component, TagLemmatizer) and any(map(has_lemmas, sentences)):
                component.learn(sentences)
                added.append("their lemmas")
    if lexicon is not None:
        taggers: list[Any] = [pipe for _, pipe in nlp.pipeline if hasattr(pipe, "add_lexicon")]
        if not taggers:
            raise TaggerError(f"{model} has no hmm_tagger or brill_tagger to take a lexicon.")
        taggers[0].add_lexicon(lexicon)
        added.append(f"the lexicon {lexicon}")
    save_model(nlp, output)
    typer.echo(f"Added {' and '.join(added)}. Saved to {output}.")
