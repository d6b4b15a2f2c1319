"""`evaluate` and `compare`: pipelines against a gold corpus."""

from functools import partial
from typing import Annotated

import typer

from ..errors import TaggerError
from ..evaluation import experiments
from ..evaluation.result import Evaluation
from ..evaluation.running import evaluate_pipeline, has_only_our_taggers, tag_dictionary_of
from ..files.pipelines import load_model
from ..files.reading import source_name
from .app import app
from .options import ColumnsOption, CorpusArgument, EncodingOption, FormatOption
from .results import (
    ClosedOption,
    HtmlOption,
    JsonOption,
    PerTagOption,
    RawOption,
    TrainOption,
    check_outputs,
    notes_on,
    publish,
    read_gold,
)


@app.command()
def evaluate(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="Any pipeline that sets tags.")],
    corpus: CorpusArgument,
    json_file: JsonOption = None,
    html_file: HtmlOption = None,
    per_tag: PerTagOption = False,
    raw: RawOption = False,
    closed_vocabulary: ClosedOption = False,
    train: TrainOption = None,
    rule_curve: Annotated[
        bool,
        typer.Option("--rule-curve", help="Score by number of Brill rules. --html implies it."),
    ] = False,
    learning_curve: Annotated[
        bool,
        typer.Option("--learning-curve", help="Train anew on growing parts of --train."),
    ] = False,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Score a pipeline against a tagged corpus, and show where it fails."""
    check_outputs([json_file, html_file], [corpus, train])
    if learning_curve and not train:
        raise TaggerError("--learning-curve needs the training corpus: add --train CORPUS.")
    nlp = load_model(model)
    if learning_curve and not has_only_our_taggers(nlp):
        raise TaggerError(
            "--learning-curve can train only hmm_tagger and brill_tagger. "
            f"{model} has: {', '.join(nlp.pipe_names) or 'no components'}."
        )
    sentences = read_gold(corpus, format, encoding, columns, nlp.tokenizer if raw else None)
    training = read_gold(train, format, encoding, columns, nlp.tokenizer) if train else []
    measure = partial(
        evaluate_pipeline,
        sentences=sentences,
        name=model,
        raw_text=raw,
        closed_vocabulary=closed_vocabulary,
    )
    as_trained = partial(measure, tag_dictionary=tag_dictionary_of(training))
    result = as_trained(nlp)
    if rule_curve or html_file:
        result.rule_curve = experiments.rule_curve(nlp, as_trained)
    if rule_curve and not result.rule_curve:
        raise TaggerError(f"--rule-curve needs a brill_tagger with rules, and {model} has none.")
    if learning_curve:
        result.learning_curve = experiments.learning_curve(nlp, training, measure)
    evaluation = Evaluation(source_name(corpus), result, notes=notes_on(corpus, [result]))
    publish(evaluation, json_file, html_file, per_tag)


@app.command()
def compare(
    models: Annotated[
        list[str], typer.Argument(metavar="MODEL MODEL...", help="Two or more pipelines.")
    ],
    corpus: CorpusArgument,
    json_file: JsonOption = None,
    html_file: HtmlOption = None,
    raw: RawOption = False,
    closed_vocabulary: ClosedOption = False,
    train: TrainOption = None,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Score pipelines side by side, and test whether the last differs from each other one."""
    check_outputs([json_file, html_file], [corpus, train])
    if len(models) < 2:
        raise TaggerError("Name at least two pipelines and then the corpus.")
    nlp = load_model(models[-1])
    sentences = read_gold(corpus, format, encoding, columns, nlp.tokenizer if raw else None)
    measure = partial(
        evaluate_pipeline,
        sentences=sentences,
        raw_text=raw,
        closed_vocabulary=closed_vocabulary,
        tag_dictionary=tag_dictionary_of(
            read_gold(train, format, encoding, columns, nlp.tokenizer) if train else []
        ),
    )
    rivals = [measure(load_model(model), name=model) for model in models[:-1]]
    last = measure(nlp, name=models[-1])
    if html_file:
        last.rule_curve = experiments.rule_curve(nlp, partial(measure, name=last.name))
    notes = notes_on(corpus, [*rivals, last])
    publish(Evaluation(source_name(corpus), last, rivals, notes=notes), json_file, html_file)
