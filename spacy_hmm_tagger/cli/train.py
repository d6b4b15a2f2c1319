"""`train` and `learn`: a pipeline from a corpus, and more text for one that exists."""

import json
import time
from typing import Annotated, Any

import typer

from ..corpus import Sentence
from ..errors import TaggerError, check_choice
from ..files.pipelines import check_destination, load_model, save_model
from ..files.reading import source_name
from ..messages import counted
from ..sample import is_sample
from ..training.pipelines import TAGGERS, train_pipeline
from .app import app
from .components import hmm_tagger_of
from .options import ColumnsOption, CorpusArgument, EncodingOption, FormatOption
from .results import read_gold

TaggerOption = Annotated[
    str, typer.Option("--tagger", metavar="NAME", help=f"One of: {', '.join(TAGGERS)}.")
]
SettingsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="A component's setting, such as hmm.order=1 or brill.max_rules=50. Repeatable.",
    ),
]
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
    tagger: TaggerOption = TAGGERS[0],
    settings: SettingsOption = None,
    lexicon: LexiconOption = None,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Train a pipeline on a tagged corpus."""
    configs = parse_settings(settings or [], tagger)
    check_destination(model)
    started = time.perf_counter()
    sentences = read_gold(corpus, format, encoding, columns)
    nlp = train_pipeline(
        sentences, lang, tagger=tagger, hmm=configs["hmm"], brill=configs["brill"], lexicon=lexicon
    )
    save_model(nlp, model)
    origin = "the bundled, model-labelled sample" if is_sample(corpus) else source_name(corpus)
    typer.echo(
        f"Trained {' and '.join(nlp.pipe_names)} on {_size(sentences)} of "
        f"{origin} in {time.perf_counter() - started:.1f} s. Saved to {model}."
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
        sentences = read_gold(corpus, format, encoding, columns)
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


def _size(sentences: list[Sentence]) -> str:
    return f"{counted(len(sentences), 'sentence')} ({counted(sum(map(len, sentences)), 'token')})"


def parse_settings(settings: list[str], tagger: str) -> dict[str, dict[str, Any]]:
    configs: dict[str, dict[str, Any]] = {"hmm": {}, "brill": {}}
    check_choice("--tagger", tagger, TAGGERS)
    components = tagger.replace("unigram", "hmm").split("+")
    for setting in settings:
        name, equals, value = setting.partition("=")
        component, _, key = name.partition(".")
        if not (equals and key and component in components):
            forms = " or ".join(f"{component}.NAME=VALUE" for component in components)
            raise TaggerError(f"--set {setting} is not valid. Write {forms}.")
        try:
            configs[component][key] = json.loads(value)
        except ValueError:
            configs[component][key] = value
    return configs
