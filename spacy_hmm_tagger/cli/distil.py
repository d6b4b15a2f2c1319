"""`distil`: a fast pipeline that learns from a slow one's tags."""

import time
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import Annotated

import typer
from spacy.language import Language

from ..corpus import Sentence
from ..errors import TaggerError
from ..evaluation.running import evaluate_pipeline, labels_of
from ..files.pipelines import check_destination, load_model
from ..messages import counted
from ..tagsets import other_tagset
from ..tagsets.spellings import other_spellings, respelt
from ..training.lesson import Lesson
from ..training.pipelines import TAGGERS
from ..training.summary import CorpusSummary
from ..training.teacher import copy_tokenizer, needed_components, taught_sentences
from .app import app
from .options import ColumnsOption, EncodingOption, FormatOption
from .recipes import (
    LemmasOption,
    NewModelArgument,
    SettingsOption,
    TaggerOption,
    WordClassesOption,
    fit_and_save,
    parse_recipe,
    spool_corpus,
)
from .results import check_outputs

_PATIENCE = 1_000  # tokens without any tag, after which the teacher is taken to set none


@app.command()
def distil(
    teacher: Annotated[str, typer.Argument(metavar="TEACHER", help="Any pipeline that sets tags.")],
    model: NewModelArgument,
    texts: Annotated[
        list[str],
        typer.Argument(metavar="TEXT", help="Raw text: files, folders, or - for standard input."),
    ],
    corpus: Annotated[
        str | None,
        typer.Option("--corpus", metavar="GOLD", help="A corpus with the teacher's tagset."),
    ] = None,
    tagger: TaggerOption = TAGGERS[0],
    settings: SettingsOption = None,
    word_classes: WordClassesOption = "auto",
    lemmas: LemmasOption = True,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Train a fast pipeline on the tags that another pipeline gives your text."""
    recipe = parse_recipe(tagger, settings, word_classes, lemmas)
    if recipe.tokenizer:
        raise TaggerError("The pupil keeps the teacher's tokeniser, so --set cannot change it.")
    if [*texts, corpus].count("-") > 1:
        raise TaggerError("Standard input (-) can be read only once.")
    check_outputs([model], [teacher])
    check_destination(model)
    started = time.perf_counter()
    slow = load_model(teacher)
    slow.select_pipes(enable=needed_components(slow, lemmas=lemmas))
    recipe = replace(recipe, tokenizer=slow.config["nlp"]["tokenizer"])
    pupil = recipe.untrained(slow.lang or "xx")
    copy_tokenizer(slow, pupil)

    gold: Iterable[Sentence] = ()
    gold_summary = None
    labels = labels_of(slow)
    if corpus is not None:
        gold, gold_summary = spool_corpus(corpus, pupil, format, encoding, columns)
        _check_tagset(gold_summary, labels, teacher)
    typer.echo(f"Teacher: {teacher}, with {', '.join(slow.pipe_names) or 'no component'}")
    summary = CorpusSummary(", ".join(texts))
    taught = _require_tags(taught_sentences(slow, texts, encoding), teacher, summary.name)
    spellings = other_spellings(gold_summary.tags if gold_summary else ())
    lesson = Lesson(summary.watch(respelt(sentence, spellings) for sentence in taught), gold)
    origin = f"{summary.size} of the teacher's"
    if gold_summary:
        _check_tagset(gold_summary, labels or summary.tags, teacher)
        origin += f" and {gold_summary.size} of {gold_summary.name}"
    typer.echo(f"Tagset: {summary.describe_tags(None)}")
    fit_and_save(recipe, pupil, lesson, model, origin, started)
    typer.echo(_comparison(slow, pupil, lesson.held_out))


def _check_tagset(gold: CorpusSummary, labels: Collection[str], teacher: str) -> None:
    if mismatch := other_tagset(gold.tags, labels, corpus=gold.name, model=teacher):
        raise TaggerError(f"{mismatch} Give a corpus with the teacher's tags, or none.")


def _require_tags(sentences: Iterator[Sentence], teacher: str, texts: str) -> Iterator[Sentence]:
    untagged = 0
    for sentence in sentences:
        yield sentence
        if any(sentence.tags):
            yield from sentences
            return
        untagged += len(sentence)
        if untagged > _PATIENCE:
            break
    if not untagged:
        raise TaggerError(f"There is no text in {texts}.")
    raise TaggerError(f"{teacher} sets no tags (token.tag_), so it cannot be a teacher.")


def _comparison(teacher: Language, pupil: Language, held_out: list[Sentence]) -> str:
    if not held_out:
        return "The text is too short to hold any of it out, so the agreement is not known."
    slow, fast = (evaluate_pipeline(nlp, held_out, "").scores for nlp in (teacher, pupil))
    return (
        f"Agreement with the teacher on {counted(fast['tokens'], 'held-out token')}: "
        f"{fast['tag_acc']:.2%}\n"
        f"Tokens a second, apart from tokenising: teacher {slow['speed']:,.0f}, "
        f"pupil {fast['speed']:,.0f}"
    )
