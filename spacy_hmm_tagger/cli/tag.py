"""`tag`: text of any length in, tagged text out."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from ..corpus.readers.reader import corpus_files
from ..corpus.writers.output import OUTPUT_FORMATS, format_for
from ..errors import InputError, TaggerError, check_choice
from ..files.pipelines import load_model
from ..files.reading import Source
from ..files.writing import atomic_file
from ..tagging.cluster import run_shards
from ..tagging.shards import Job, plan_shards
from ..tagging.streaming import Chunk, Layout, is_typed
from ..tagging.text_tagger import Settings, TextTagger, repeat_warnings
from .app import app
from .options import EncodingOption
from .results import check_outputs

_ERRORS_SHOWN = 10


@app.command()
def tag(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A pipeline that sets tags.")],
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE", help="Text files or folders. Default: standard input."),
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
            help=f"{', '.join(OUTPUT_FORMATS)}. Default: by the output's name, else word-tag.",
        ),
    ] = None,
    pretokenized: Annotated[
        bool,
        typer.Option("--pretokenized", help="One sentence a line, with spaces between tokens."),
    ] = False,
    token_per_line: Annotated[
        bool,
        typer.Option("--token-per-line", help="One token a line, a blank line after a sentence."),
    ] = False,
    probabilities: Annotated[
        bool, typer.Option("--probabilities", help="Add the probability of each tag.")
    ] = False,
    encoding: EncodingOption = None,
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
    """Tag raw or pre-tokenised text of any length."""
    files = files or ["-"]
    format = format or format_for(output) or "word-tag"
    check_choice("--format", format, OUTPUT_FORMATS)
    layout = Layout.SENTENCE_PER_LINE if pretokenized else Layout.RAW
    settings = Settings(
        Layout.TOKEN_PER_LINE if token_per_line else layout, encoding, format, probabilities
    )
    if dask is None:
        _tag_here(model, files, output, settings, _process_count(n_process, default=1))
    else:
        _tag_on_cluster(model, files, output, settings, dask, _process_count(n_process, default=-1))


def _tag_here(
    model: str, files: Sequence[str], output: str, settings: Settings, n_process: int
) -> None:
    to_terminal = output == "-" and sys.stdout.isatty()
    if to_terminal and settings.format == "docbin":
        raise TaggerError("A DocBin is not text. Name a file with --output.")
    tagger = TextTagger(load_model(model), settings)
    sources = _sources(files)
    check_outputs([output], map(str, sources))
    typed = any(map(is_typed, sources))
    if typed:
        end = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        print(f"Type the text to tag. End with {end}.", file=sys.stderr)
    bar = _progress_bar(_text_size(sources), "B", is_wanted=not (typed or to_terminal))
    with bar, atomic_file(output, "wb") as stream:
        chunks = (chunk for source in sources for chunk in tagger.read(source))
        tagger.write(
            chunks if bar.disable else _counted(chunks, bar), stream, 1 if typed else n_process
        )


def _tag_on_cluster(
    model: str, files: Sequence[str], output: str, settings: Settings, address: str, n_workers: int
) -> None:
    if output == "-" or not all(Path(source).is_file() for source in _sources(files)):
        raise TaggerError("--dask needs files to read, not pipes, and a folder as --output.")
    if Path(output).is_file():
        raise TaggerError(f"{output} is a file, but with --dask the output is a folder.")
    TextTagger(load_model(model), settings)  # fails here, and not once for each file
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
    is_known = all(path.is_file() and path.suffix != ".gz" for path in paths)
    return sum(path.stat().st_size for path in paths) if is_known else None


def _progress_bar(total: int | None, unit: str, is_wanted: bool = True) -> tqdm:
    is_shown = is_wanted and sys.stderr.isatty()
    return tqdm(total=total, unit=unit, unit_scale=unit == "B", leave=False, disable=not is_shown)


def _counted(chunks: Iterable[Chunk], bar: tqdm) -> Iterator[Chunk]:
    for chunk in chunks:
        yield chunk
        bar.update(sum(len(" ".join(passage.words).encode()) + 1 for passage in chunk.passages))
