"""What the commands that score have in common: their flags, their input and their output."""

import json
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from ..corpus import Sentence, read_corpus
from ..corpus.contractions import Tokenizer
from ..errors import InputError, TaggerError, TaggerWarning
from ..evaluation.mismatch import tagset_mismatch
from ..evaluation.report import render_report
from ..evaluation.result import Evaluation, Result
from ..evaluation.tables import as_text
from ..files.reading import source_name
from ..files.writing import atomic_file
from ..sample import is_sample

JsonOption = Annotated[
    str | None,
    typer.Option("--json", metavar="FILE", help="Write all scores as JSON; - is standard output."),
]
HtmlOption = Annotated[
    str | None, typer.Option("--html", metavar="FILE", help="Write the report as one HTML file.")
]
PerTagOption = Annotated[
    bool, typer.Option("--per-tag", help="Also print precision and recall for each tag.")
]
RawOption = Annotated[
    bool,
    typer.Option("--raw", help="Tag the corpus's raw text, not its gold tokens and sentences."),
]
ClosedOption = Annotated[
    bool,
    typer.Option(
        "--closed-vocabulary",
        help="Add the test words' possible tags to the lexicon, which flatters the scores.",
    ),
]
TrainOption = Annotated[
    str | None,
    typer.Option(
        "--train",
        metavar="CORPUS",
        help="The training corpus, which tells known from unknown words. "
        "hmm_tagger and brill_tagger remember theirs.",
    ),
]

SAMPLE_NOTE = (
    "This is the bundled, model-labelled SAMPLE. "
    "Its scores show that things work, not how accurate the taggers are."
)


def read_gold(
    source: str,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
    tokenizer: Tokenizer | None = None,
) -> list[Sentence]:
    sentences = list(
        read_corpus(source, format=format, encoding=encoding, columns=columns, tokenizer=tokenizer)
    )
    if not any(any(sentence.tags) for sentence in sentences):
        raise InputError(source_name(source), None, "no word has a tag. Does it need --columns?")
    return sentences


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Refuse, before the work starts, a name whose file would be lost."""
    taken = {Path(name).resolve() for name in inputs if name and name != "-"}
    for name in filter(None, outputs):
        path = Path(name).resolve()
        if path in taken:
            raise TaggerError(f"{name} is named twice and would be overwritten. Choose another.")
        taken.add(path)


def notes_on(corpus: str, results: Iterable[Result]) -> list[str]:
    """What a reader must know before trusting the scores. Mismatches are also warned of."""
    name = source_name(corpus)
    mismatches = [note for result in results if (note := tagset_mismatch(result, name))]
    for note in mismatches:
        warnings.warn(note, TaggerWarning, stacklevel=2)
    return [SAMPLE_NOTE, *mismatches] if is_sample(corpus) else mismatches


def publish(
    evaluation: Evaluation, json_file: str | None, html_file: str | None, per_tag: bool = False
) -> None:
    terminal = sys.stderr if "-" in (json_file, html_file) else sys.stdout
    if SAMPLE_NOTE in evaluation.notes:
        print(SAMPLE_NOTE, file=terminal)
    print(as_text(evaluation, per_tag=per_tag), file=terminal)
    save(evaluation, json_file, html_file)


def save(evaluation: Evaluation, json_file: str | None, html_file: str | None) -> None:
    if json_file:
        with atomic_file(json_file) as file:
            print(json.dumps(evaluation.to_json(), indent=2, ensure_ascii=False), file=file)
    if html_file:
        with atomic_file(html_file) as file:
            file.write(render_report(evaluation))
