"""`train` and `learn`: a pipeline from a corpus, and more text for one that exists."""

import json
import time
from typing import Annotated, Any

import typer

from ..corpus import Sentence, read_corpus
from ..errors import InputError, TaggerError
from ..files.reading import source_name
from ..pipeline.training import TAGGERS, train_pipeline
from ..sample import describe_origin
from .app import app
from .models import check_destination, hmm_tagger_of, load_model, save_model
from .options import ColumnsOption, CorpusArgument, EncodingOption, FormatOption

LexiconOption = Annotated[
    str | None,
    typer.Option("--lexicon", metavar="FILE", help="Words with the tags that they may have."),
]


@app.command()
def train(
    corpus: CorpusArgument,
    model: Annotated[str, typer.Argument(metavar="MODEL", help="The folder to save to.")],
    lang: Annotated[
        str, typer.Option("--lang", metavar="CODE", help="The tokeniser's language, such as de.")
    ],
    tagger: Annotated[
        str, typer.Option("--tagger", metavar="NAME", help=f"One of: {', '.join(TAGGERS)}.")
    ] = TAGGERS[0],
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="A component's setting, such as hmm.order=1 or brill.max_rules=50. Repeatable.",
        ),
    ] = None,
    lexicon: LexiconOption = None,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Train a pipeline on a tagged corpus."""
    configs = _parse_settings(settings or [], tagger)
    check_destination(model)
    started = time.perf_counter()
    sentences = _read_tagged(corpus, format, encoding, columns)
    nlp = train_pipeline(
        sentences, lang, tagger=tagger, hmm=configs["hmm"], brill=configs["brill"], lexicon=lexicon
    )
    save_model(nlp, model)
    typer.echo(
        f"Trained {' and '.join(nlp.pipe_names)} on {_size(sentences)} of "
        f"{describe_origin(corpus)} in {time.perf_counter() - started:.1f} s. Saved to {model}."
    )


@app.command()
def learn(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A trained pipeline.")],
    corpus: Annotated[
        str | None, typer.Argument(metavar="[CORPUS]", help="More tagged text for its HMM.")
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
        sentences = _read_tagged(corpus, format, encoding, columns)
        hmm_tagger_of(nlp, model).learn(sentences)
        added.append(_size(sentences))
    if lexicon is not None:
        taggers: list[Any] = [pipe for _, pipe in nlp.pipeline if hasattr(pipe, "add_lexicon")]
        if not taggers:
            raise TaggerError(f"{model} has no hmm_tagger or brill_tagger to take a lexicon.")
        taggers[0].add_lexicon(lexicon)
        added.append(f"the lexicon {lexicon}")
    save_model(nlp, output)
    typer.echo(f"Added {' and '.join(added)}. Saved to {output}.")


def _read_tagged(
    corpus: str, format: str | None, encoding: str | None, columns: str | None
) -> list[Sentence]:
    sentences = list(read_corpus(corpus, format=format, encoding=encoding, columns=columns))
    if not any(any(sentence.tags) for sentence in sentences):
        raise InputError(source_name(corpus), None, "no word has a tag. Does it need --columns?")
    return sentences


def _size(sentences: list[Sentence]) -> str:
    return f"{len(sentences):,} sentences ({sum(map(len, sentences)):,} tokens)"


def _parse_settings(settings: list[str], tagger: str) -> dict[str, dict[str, Any]]:
    configs: dict[str, dict[str, Any]] = {"hmm": {}, "brill": {}}
    components = tagger.replace("unigram", "hmm").split("+")
    for setting in settings:
        name, equals, value = setting.partition("=")
        component, _, key = name.partition(".")
        if not (equals and key and component in components and component in configs):
            forms = " or ".join(f"{component}.NAME=VALUE" for component in components)
            raise TaggerError(f"--set {setting} is not valid. Write {forms}.")
        try:
            configs[component][key] = json.loads(value)
        except ValueError:
            configs[component][key] = value
    return configs
