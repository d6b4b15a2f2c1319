"""The measurements. Each is meant to have a new process to itself."""

import json
import statistics
import string
import zlib
from collections.abc import Callable, Iterator
from itertools import count, cycle, islice, product
from typing import Any

from spacy_hmm_tagger.text.sentence import Sentence

from .data import Data, Shape, in_tens, text_of
from .processes import peak_mb, run_module, timed
from .taggers import DEFAULT, Tagger

Figures = dict[str, Any]


def accuracy(tagger: Tagger, data: Data) -> Figures:
    model = tagger.load(data)
    sentences = data.sentences("test")
    known = {word for sentence in data.sentences("train") for word in sentence.words}
    is_unknown = [word not in known for sentence in sentences for word in sentence.words]
    gold = [tag for sentence in sentences for tag in sentence.tags]

    def hits(shape: Shape) -> list[bool]:
        tags = tagger.tags_of(tagger.tag(model, tagger.inputs(model, sentences, shape)))
        return [tag == right for tag, right in zip(tags, gold, strict=True)]

    right = hits(Shape.ONE)
    on_unknown = [hit for hit, unknown in zip(right, is_unknown, strict=True) if unknown]
    figures = {"all": statistics.fmean(right), "unknown": statistics.fmean(on_unknown)}
    if Shape.RAW in tagger.shapes:
        scores = tagger.folder(data) / "scores.json"
        run_module("spacy", "evaluate", tagger.model_path(data), data.docbin("test"), "-o", scores)
        figures["raw"] = json.loads(scores.read_text())["tag_acc"]
        figures["unmarked"] = statistics.fmean(hits(Shape.TEN_UNMARKED))
    return figures


def speed(tagger: Tagger, data: Data) -> Figures:
    """Tokens a second over the test text: just after loading, and on later passes."""
    sentences = data.sentences("test")
    tagger.import_library()
    model, load_seconds = timed(tagger.load, data)
    figures = {"load_seconds": load_seconds}
    for number, shape in enumerate(tagger.shapes):
        if number:
            model = tagger.load(data)
        tokens, seconds = _one_pass(tagger, model, sentences, shape)
        figures[f"first: {shape.value}"] = tokens / seconds
        warm: list[float] = []
        while len(warm) < 9 and sum(warm) < 0.3:
            warm.append(_one_pass(tagger, model, sentences, shape)[1])
        figures[f"warm: {shape.value}"] = tokens / statistics.median(warm)
        figures.setdefault("peak_mb", peak_mb())  # before a second copy is loaded
    return figures


def initialize(data: Data) -> Figures:
    """`nlp.initialize` with `hmm_tagger`. The peak includes spaCy and the examples."""
    import spacy
    from spacy.training import Example

    from spacy_hmm_tagger.corpus.docs import make_doc

    nlp = spacy.blank(data.lang)
    nlp.add_pipe("hmm_tagger")
    examples = [
        Example(make_doc(nlp.vocab, group, tagged=False), make_doc(nlp.vocab, group))
        for group in in_tens(data.sentences("train"))
    ]
    _, seconds = timed(nlp.initialize, lambda: examples)
    return {"seconds": seconds, "peak_mb": peak_mb()}


def training_growth(tagger: Tagger, data: Data, repeats: int) -> Figures:
    """Training on the first tenth of the corpus's tokens, and on all."""
    sentences = data.sentences("train")
    tenth, tokens = [], sum(map(len, sentences)) / 10
    for sentence in sentences:
        if tokens > 0:
            tenth.append(sentence)
            tokens -= len(sentence)
    tagger.fit(tenth, data.lang)  # pays for the imports
    return _growth(lambda text: timed(tagger.fit, text, data.lang)[1], tenth, sentences, repeats)


def document_growth(tagger: Tagger, data: Data, repeats: int) -> Figures:
    """The test text as one document without sentence marks, and ten times that."""
    from spacy.tokens import Doc

    nlp = tagger.load(data)
    words = [word for sentence in data.sentences("test") for word in sentence.words]
    nlp(Doc(nlp.vocab, words))
    return _growth(lambda text: timed(nlp, Doc(nlp.vocab, text))[1], words, words * 10, repeats)


def new_words(data: Data, total: int) -> Figures:
    """Tag words that never come again, in memory zones, which bound spaCy's own vocabulary."""
    from spacy.tokens import Doc

    from spacy_hmm_tagger.pipeline.arrays.word_cache import MAX_CACHED_WORDS

    nlp = DEFAULT.load(data)
    nlp.vocab.lex_attr_getters = {}  # spaCy's word features would take most of the time
    words = _endless_new_words()
    batches, most_cached, early_peak = total // 10_000, 0, 0.0
    for batch in range(batches):
        with nlp.memory_zone():
            DEFAULT.tag(nlp, [Doc(nlp.vocab, list(islice(words, 200))) for _ in range(50)])
        most_cached = max(most_cached, *(len(pipe._cache or ()) for _, pipe in nlp.pipeline))
        if batch <= batches // 10:
            early_peak = peak_mb()
    return {
        "tokens": total,
        "most_cached": most_cached,
        "bound": MAX_CACHED_WORDS,
        "peak_mb_after_a_tenth": early_peak,
        "peak_mb": peak_mb(),
    }


def many_tags(data: Data, at_least: int) -> Figures:
    """Train and tag after splitting the corpus's tags into many."""
    original = data.sentences("train")
    for parts in range(2, 200):
        train = [_split_tags(sentence, parts) for sentence in original]
        tags = len({tag for sentence in train for tag in sentence.tags})
        if tags >= at_least:
            break
    nlp, seconds = timed(DEFAULT.fit, train, data.lang)
    tokens, tagging_seconds = _one_pass(DEFAULT, nlp, data.sentences("test"), Shape.TEN)
    return {
        "tags": tags,
        "seconds": seconds,
        "tokens_per_second": tokens / tagging_seconds,
        "peak_mb": peak_mb(),
    }


def tag_command(data: Data) -> Figures:
    """The whole `tag` command, start-up included, on copies of the training text."""
    sentences = data.sentences("train")
    copies = 10
    tokens = copies * sum(map(len, sentences))
    inputs = {
        "raw text": ("".join(f"{text_of(group)}\n\n" for group in in_tens(sentences)), ()),
        "--pretokenized": (
            "".join(f"{' '.join(s.words)}\n" for s in sentences),
            ("--pretokenized",),
        ),
    }
    source, output = data.folder / "text.txt", data.folder / "tagged.txt"
    figures = {}
    for name, (text, flags) in inputs.items():
        source.write_text(text * copies, encoding="utf-8")
        model = DEFAULT.model_path(data)
        cost = run_module("spacy_hmm_tagger", "tag", model, source, "--output", output, *flags)
        figures[name] = {"tokens": tokens, **cost}
    return figures


def _one_pass(
    tagger: Tagger, model: Any, sentences: list[Sentence], shape: Shape
) -> tuple[int, float]:
    inputs = tagger.inputs(model, sentences, shape)
    outputs, seconds = timed(tagger.tag, model, inputs)
    return sum(map(len, outputs)), seconds


def _growth(seconds_for: Callable[[Any], float], small: Any, large: Any, repeats: int) -> Figures:
    pairs = [(seconds_for(small), seconds_for(large)) for _ in range(repeats)]
    small_seconds, large_seconds = map(statistics.median, zip(*pairs, strict=True))
    return {"small": small_seconds, "large": large_seconds, "ratio": large_seconds / small_seconds}


def _endless_new_words() -> Iterator[str]:
    stems = (
        "".join(letters)
        for length in count(6)
        for letters in product(string.ascii_lowercase, repeat=length)
    )
    endings = cycle(("ed", "ng", "ly", "en", "er", "es", "al"))
    return (stem + ending for stem, ending in zip(stems, endings, strict=True))


def _split_tags(sentence: Sentence, parts: int) -> Sentence:
    """As in a morphological tagset, the word gives up to three readings and the context picks."""
    previous_tags = ["", *sentence.tags[:-1]]
    tags = [
        f"{tag}|{(zlib.crc32(word.lower().encode()) + zlib.crc32(previous.encode()) % 3) % parts}"
        for word, tag, previous in zip(sentence.words, sentence.tags, previous_tags, strict=True)
    ]
    return Sentence(sentence.words, tags, sentence.pos)
