"""The HTML report: one file, with no script and no request to anywhere."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import PurePath

from ..tagsets import detect_tagset
from . import charts, tables
from .outcome import Outcome
from .result import Evaluation, Result

KINDS_OF_ERROR = 20
EXAMPLES = 4
CONTEXT_WORDS = 8


@dataclass(frozen=True)
class Example:
    before: str
    word: str
    after: str
    is_unknown: bool


@dataclass(frozen=True)
class KindOfError:
    gold: str
    predicted: str
    count: int
    words: list[tuple[str, int]]
    examples: list[Example]


def render_report(evaluation: Evaluation) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    result = evaluation.result
    return environment.get_template("report.html.jinja").render(
        evaluation=evaluation,
        names=short_names(result.name, evaluation.corpus),
        tables=tables,
        charts=charts,
        kinds=commonest_errors(result),
        meanings=_meanings(result),
    )


def short_names(*paths: str) -> list[str]:
    """The last part of each path, with its folder where that part alone says too little."""
    ends = [PurePath(path).name for path in paths]
    vague = {"model-best", "model-last", *(end for end in ends if ends.count(end) > 1)}
    return [
        "/".join(PurePath(path).parts[-2:]) if end in vague else end or path
        for path, end in zip(paths, ends, strict=True)
    ]


def commonest_errors(result: Result) -> list[KindOfError]:
    """Each with its commonest words, and one sentence for each of the first few."""
    places: dict[tuple[str, str], list[tuple[Outcome, int]]] = defaultdict(list)
    for outcome in result.outcomes:
        for index, pair in enumerate(zip(outcome.gold, outcome.predicted, strict=True)):
            if pair[0] != pair[1]:
                places[pair].append((outcome, index))
    kinds = []
    for gold, predicted, count in result.errors[:KINDS_OF_ERROR]:
        found = places[gold, predicted]
        words = Counter(outcome.words[index] for outcome, index in found).most_common(8)
        first_place = {outcome.words[index]: (outcome, index) for outcome, index in found[::-1]}
        examples = [_example(*first_place[word]) for word, _ in words[:EXAMPLES]]
        kinds.append(KindOfError(gold, predicted, count, words, examples))
    return kinds


def _example(outcome: Outcome, index: int) -> Example:
    start, end = max(index - CONTEXT_WORDS, 0), index + 1 + CONTEXT_WORDS
    words = outcome.words
    return Example(
        before=("… " if start else "") + " ".join(words[start:index]),
        word=words[index],
        after=" ".join(words[index + 1 : end]) + (" …" if end < len(words) else ""),
        is_unknown=outcome.training_tags is not None and not outcome.training_tags[index],
    )


def _meanings(result: Result) -> dict[str, str]:
    """The two sides may use different tagsets. For a tag in both, the gold one counts."""
    meanings = {"": "no tag, or the tokeniser joined the word to another"}
    for side in (1, 0):
        tagset = detect_tagset({pair[side] for pair in result.confusions} - {""})
        if tagset:
            meanings |= {tag: info.meaning for tag, info in tagset.tags.items()}
    return meanings
