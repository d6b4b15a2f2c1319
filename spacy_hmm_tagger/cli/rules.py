"""`rules`: list, export and replace a pipeline's Brill rules."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer
from spacy.language import Language

from ..brill.rules import Rule
from ..corpus import read_corpus
from ..corpus.docs import make_doc
from ..errors import TaggerError
from ..files.pipelines import load_model, save_model
from ..pipeline.brill.tagger import BrillTagger
from ..text.sentence import Sentence
from .app import app
from .options import ColumnsOption, EncodingOption, FormatOption

_CONTEXT_WORDS = 4


@app.command()
def rules(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A pipeline folder or package.")],
    corpus: Annotated[
        str | None,
        typer.Argument(metavar="[CORPUS]", help="A tagged corpus to take an example from."),
    ] = None,
    export: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write the rules as editable text; - is stdout."),
    ] = None,
    replacement: Annotated[
        str | None,
        typer.Option("--import", metavar="FILE", help="Use this file's rules instead."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="MODEL", help="Save the pipeline with the imported rules here."),
    ] = None,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """List the Brill rules with their gains and examples, or export or import them."""
    if output and not replacement:
        raise TaggerError("--output saves imported rules, so it needs --import FILE.")
    if corpus and (export or output):
        raise TaggerError("CORPUS gives examples for the list, which --export and --output omit.")
    nlp = load_model(model)
    tagger = _brill_tagger(nlp, model, may_add=bool(replacement))
    if replacement:
        tagger.load_rules(replacement, encoding=encoding)
    if export:
        tagger.export_rules(export)
    if output:
        save_model(nlp, output)
        print(f"Saved {output} with {len(tagger.unknown_rules + tagger.rules)} rules.")
    if export or output:
        return

    examples = {}
    if corpus:
        sentences = read_corpus(corpus, format=format, encoding=encoding, columns=columns)
        examples = _examples(nlp, tagger, sentences)
    if tagger.unknown_rules:
        print("Rules for unknown words", *_table(tagger.unknown_rules, examples), "", sep="\n")
    print("Contextual rules", *_table(tagger.rules, examples), sep="\n")


def _brill_tagger(nlp: Language, model: str, *, may_add: bool) -> BrillTagger:
    taggers = [name for name in nlp.pipe_names if "token.tag" in nlp.get_pipe_meta(name).assigns]
    if may_add and taggers and not any(isinstance(pipe, BrillTagger) for _, pipe in nlp.pipeline):
        nlp.add_pipe("brill_tagger", after=taggers[-1], config={"start": taggers[-1]})
    for _, pipe in reversed(nlp.pipeline):
        if isinstance(pipe, BrillTagger):
            return pipe
    advice = "Add rules with --import FILE." if taggers else "It has no other tagger either."
    raise TaggerError(f"{model} has no brill_tagger. {advice}")


def _examples(nlp: Language, tagger: BrillTagger, sentences: Iterable[Sentence]) -> dict[str, str]:
    """For each rule's text, the first place where it led to the right tag, or else fired."""
    tagger.trace = True
    right: dict[str, str] = {}
    other: dict[str, str] = {}
    pairs = ((make_doc(nlp.vocab, [sentence], tagged=False), sentence) for sentence in sentences)
    for doc, sentence in nlp.pipe(pairs, as_tuples=True, batch_size=500):
        if len(doc) != len(sentence):  # a later component has merged tokens
            continue
        for token, gold in zip(doc, sentence.tags, strict=True):
            fired = token._.tag_rules or ()
            for number, rule in enumerate(fired, 1):
                if number == len(fired) and token.tag_ == gold:
                    right.setdefault(rule, _in_context(sentence.words, token.i))
                elif rule not in other:
                    note = f"  (corpus: {gold})" if gold else ""
                    other[rule] = _in_context(sentence.words, token.i) + note
    return other | right


def _in_context(words: list[str], i: int) -> str:
    left, right = words[max(i - _CONTEXT_WORDS, 0) : i], words[i + 1 : i + 1 + _CONTEXT_WORDS]
    return " ".join([*left, f"[{words[i]}]", *right])


def _table(rules: Iterable[Rule], examples: dict[str, str]) -> Iterator[str]:
    row = "{:>5} {:>6} {:>6} {:>6}  {}".format
    yield row("no.", "gain", "fixed", "broke", "rule")
    for number, rule in enumerate(rules, 1):
        counts = ("-" if count is None else count for count in (rule.gain, rule.fixed, rule.broke))
        yield row(number, *counts, rule)
        if str(rule) in examples:
            yield row("", "", "", "", f"    {examples[str(rule)]}")
