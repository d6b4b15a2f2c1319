import io
from pathlib import Path
from unittest.mock import patch

import pytest
import spacy

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.pipeline.array_pipeline import ArrayPipeline
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.tagging.blocks import Layout
from spacy_hmm_tagger.tagging.inputs import Input, Reading
from spacy_hmm_tagger.tagging.text_tagger import Settings, TextTagger


@pytest.fixture(scope="session")
def case():
    return lambda name: (Path(__file__).parents[1] / "data" / "cases" / name).read_bytes()


@pytest.fixture(scope="session")
def pipelines(sample_pipeline):
    """Copies that a `TextTagger` may take over. Their lemmas are the words in lower case."""
    copies = {}
    for lang in ("de", "en"):
        original = sample_pipeline(lang)
        nlp = copies[lang] = spacy.util.load_model_from_config(original.config)
        nlp.from_bytes(original.to_bytes())
        sentences = list(read_corpus(sample_path(f"{lang}-train.txt")))
        for sentence in sentences:
            sentence.lemmas = [word.lower() for word in sentence.words]
        if "tag_lemmatizer" in nlp.component_names:
            nlp.remove_pipe("tag_lemmatizer")
        nlp.add_pipe("tag_lemmatizer", config={"lookups": False}).fit(sentences)
    return copies


@pytest.fixture(scope="session")
def tag(pipelines, tmp_path_factory):
    """The output for a file's content, which must be the same by the quick and the general way."""
    path = tmp_path_factory.mktemp("input") / "text"
    taggers = {}

    def run(content, format="word-tag", layout=Layout.RAW, nlp="de", **options):
        nlp = pipelines[nlp] if isinstance(nlp, str) else nlp
        flags = {name: options.pop(name, False) for name in ("probabilities", "lemmas")}
        settings = Settings(Reading(layout, **options), format, **flags)
        if (nlp, settings) not in taggers:
            assert ArrayPipeline.of(nlp) is not None
            with patch.object(ArrayPipeline, "of", return_value=None):
                general = TextTagger(nlp, settings)
            taggers[nlp, settings] = TextTagger(nlp, settings), general
        if "hmm_tagger" in nlp.pipe_names:
            nlp.get_pipe("hmm_tagger").probabilities = settings.probabilities
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        outputs = []
        for tagger in taggers[nlp, settings]:
            outputs.append(stream := io.BytesIO())
            tagger.write(map(tagger.tag, Input(path, settings.reading).blocks(nlp, format)), stream)
        quick, general = (stream.getvalue().decode() for stream in outputs)
        assert quick.split("\n") == general.split("\n")
        return quick

    return run


@pytest.fixture(scope="session")
def sentences(tag):
    """The words that `tag` finds, as "Es|regnet"."""

    def run(*args, **options):
        rows = (
            block.split("\n")
            for block in tag(args[0], "vertical", *args[1:], **options).split("\n\n")
        )
        return ["|".join(row.split("\t")[0] for row in lines) for lines in rows if lines != [""]]

    return run
