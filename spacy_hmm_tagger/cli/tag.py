"""`tag`: text of any length in, tagged text out."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer
from spacy.language import Language
from tqdm import tqdm

from ..corpus.readers.reader import corpus_files
from ..corpus.writers.output import OUTPUT_FORMATS, format_for
from ..errors import InputError, TaggerError, check_choice
from ..files.pipelines import load_model
from ..files.reading import Source
from ..files.writing import atomic_file
from ..tagging.blocks import Layout
from ..tagging.cluster import run_shards
from ..tagging.inputs import Input, Reading, is_typed
from ..tagging.processes import repeat_warnings, tagged_in_processes
from ..tagging.shards import Job, plan_shards
from ..tagging.text_tagger import Settings, TextTagger
from .app import app
from .options import ColumnsOption, EncodingOption
from .results import check_outputs

_ERRORS_SHOWN = 10


@app.command()
def tag(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A pipeline that sets tags.")],
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE", help="Files or folders. Default: standard input."),
    ] = None,
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            show_default=False,
            metavar="PATH",
            help="A file, or with --dask a folder. Default: stdout.",
        ),
    ] = "-",
    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="NAME",
            help=f"{', '.join(OUTPUT_FORMATS)}. Default: by the output's name. Else CoNLL-U "
            "and vertical files keep their format, and text gives word-tag.",
        ),
    ] = None,
    sentence_per_line: Annotated[
        bool, typer.Option("--sentence-per-line", help="Raw text with one sentence a line.")
    ] = False,
    pretokenized: Annotated[
        bool,
        typer.Option("--pretokenized", help="One sentence a line, with spaces between tokens."),
    ] = False,
    token_per_line: Annotated[
        bool,
        typer.Option("--token-per-line", help="One token a line, a blank line after a sentence."),
    ] = False,
    plain_text: Annotated[
        bool,
        typer.Option("--plain-text", help="Look for no corpus format and no XML or HTML marks."),
    ] = False,
    keep_tags: Annotated[
        bool, typer.Option("--keep-tags", help="Keep the input's tags, and fill in the others.")
    ] = False,
    lemmas: Annotated[bool, typer.Option("--lemmas", help="Add each word's lemma.")] = False,
    probabilities: Annotated[
        bool, typer.Option("--probabilities", help="Add the probability of each tag.")
    ] = False,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
    n_process: Annotated[
        int | None,
        typer.Option(
            "--n-process",
            metavar="N",
            help="Processes that tag; -1 for one a core. Default: 1, with --dask local -1.",
        ),
    ] = None,
    dask: Annotated[
        str | None,
        typer.Option(
            "--dask",
            metavar="local|ADDRESS",
            help="Tag file by file on a local Dask cluster or at a scheduler. A rerun resumes.",
        ),
    ] = None,
) -> None:
    """Tag text, or a CoNLL-U or vertical file, of any length."""
    files = files or ["-"]
    if format is not None:
        check_choice("--format", format, OUTPUT_FORMATS)
    layout = Layout.SENTENCE_PER_LINE if sentence_per_line else Layout.RAW
    layout = Layout.PRETOKENIZED if pretokenized else layout
    if token_per_line and sentence_per_line:
        raise TaggerError("Give --token-per-line or --sentence-per-line, not both.")
    layout = Layout.TOKEN_PER_LINE if token_per_line else layout
    reading = Reading(layout, encoding, plain_text, keep_tags, columns)
    count = _process_count(n_process, default=1 if dask is None else -1)
    sources = _sources(files)
    if dask is not None and (output == "-" or not all(Path(name).is_file() for name in sources)):
        raise TaggerError("--dask needs files to read, not pipes, and a folder as --output.")
    format = format_for(output, format)
    nlp = load_model(model)
    if dask is None:
        check_outputs([output], map(str, sources))
        _tag_here(
            nlp, sources, output, Settings(reading, format or "", probabilities, lemmas), count
        )
    else:
        format = format or Input(sources[0], reading).usual_output
        settings = Settings(reading, format, probabilities, lemmas)
        TextTagger(nlp, settings)  # fails here, and not once for each file
        _tag_on_cluster(model, files, output, settings, dask, count)


def _tag_here(
    nlp: Language, sources: Sequence[Source], output: str, settings: Settings, n_process: int
) -> None:
    """Without a format in `settings`, the first input decides."""
    to_terminal = output == "-" and sys.stdout.isatty()
    if to_terminal and settings.format == "docbin":
        raise TaggerError("A DocBin is not text. Name a file with --output.")
    typed = any(map(is_typed, sources))
    with _progress_bar(_text_size(sources), "B", is_wanted=not (typed or to_terminal)) as bar:
        inputs = (Input(source, settings.reading, bar.update) for source in sources)
        first = next(inputs)
        format = settings.format or first.usual_output
        tagger = TextTagger(nlp, replace(settings, format=format))
        if typed:
            end = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
            print(f"Type the text to tag. End with {end}.", file=sys.stderr)
        blocks = (block for file in chain([first], inputs) for block in file.blocks(nlp, format))
        with (
            atomic_file(output, "wb") as stream,
            tagged_in_processes(tagger, blocks, 1 if typed else n_process) as pieces,
        ):
            tagger.write(pieces, stream)


def _tag_on_cluster(
    model: str, files: Sequence[str], output: str, settings: Settings, address: str, n_workers: int
) -> None:
    if Path(output).is_file():
        raise TaggerError(f"{output} is a file, but with --dask the output is a folder.")
    shards = plan_shards(files, Path(output), settings.format)
    errors, skipped = [], 0
    with _progress_bar(len(shards), "file") as bar:
        job = Job.of(model, settings)
        for outcome in run_shards(shards, job, address, max(1, min(n_workers, len(shards)))):
            repeat_warnings(outcome.warnings)
            errors += [outcome.error] if outcome.error else []
            skipped += outcome.was_current
            bar.update()
    tagged = len(shards) - skipped - len(errors)
    summary = f"Files: {tagged:,} tagged, {skipped:,} up to date"
    if errors:
        causes = "\n".join(sorted(set(errors))[:_ERRORS_SHOWN])
        raise TaggerError(f"{causes}\n{summary}, {len(errors):,} failed. Run again to resume.")
    print(f"{summary}, in {output}", file=sys.stderr)


def _process_count(asked: int | None, default: int) -> int:
    count = default if asked is None else asked
    if count < 1 and count != -1:
        raise TaggerError(f"--n-process {count} is not valid. Give 1 or more, or -1 for all cores.")
    if count == -1:
        return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return count


def _sources(files: Sequence[str]) -> list[Source]:
    """All files, checked before the first is tagged."""
    sources: list[Source] = []
    for name in files:
        if name != "-" and not Path(name).exists():
            raise InputError(name, None, "there is no such file or folder.")
        found = list(corpus_files(name))
        if not found:
            raise InputError(name, None, "the folder has no text files.")
        sources += found
    return sources


def _text_size(sources: Sequence[Source]) -> int | None:
    paths = [Path(source) for source in sources]
    is_known = all(path.is_file() and path.suffix not in (".gz", ".bz2", ".xz") for path in paths)
    return sum(path.stat().st_size for path in paths) if is_known else None


def _progress_bar(total: int | None, unit: str, is_wanted: bool = True) -> tqdm:
    is_shown = is_wanted and sys.stderr.isatty()
    return tqdm(total=total, unit=unit, unit_scale=unit == "B", leave=False, disable=not is_shown)
