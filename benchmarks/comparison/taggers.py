"""How each tagger is trained, loaded and run."""

import importlib
import pickle
import random
from pathlib import Path
from typing import Any

from spacy_hmm_tagger.text.sentence import Sentence

from .data import Data, Shape, in_tens, text_of
from .processes import peak_mb, run_module, timed


class Tagger:
    """The shared part of all spaCy pipelines. NLTK's taggers override it."""

    library = "spacy"
    shapes = tuple(Shape)

    def __init__(self, name: str, title: str) -> None:
        self.name = name
        self.title = title

    def folder(self, data: Data) -> Path:
        return data.folder / self.name

    def model_path(self, data: Data) -> Path:
        return self.folder(data) / "model-best"

    def train(self, data: Data) -> dict[str, float]:
        """Train and save. The time leaves out reading the corpus and saving."""
        self.import_library()
        model, seconds = timed(self.fit, data.sentences("train"), data.lang)
        cost = {"seconds": seconds, "peak_mb": peak_mb()}
        self.save(model, self.model_path(data))
        return cost

    def import_library(self) -> None:
        importlib.import_module(self.library)

    def fit(self, sentences: list[Sentence], lang: str) -> Any:
        raise NotImplementedError

    def save(self, model: Any, path: Path) -> None:
        model.to_disk(path)

    def load(self, data: Data) -> Any:
        import spacy

        return spacy.load(self.model_path(data))

    def inputs(self, model: Any, sentences: list[Sentence], shape: Shape) -> list[Any]:
        """New, untagged input for one pass."""
        from spacy.tokens import Doc

        from spacy_hmm_tagger.corpus.docs import make_doc

        groups = (
            [[sentence] for sentence in sentences] if shape is Shape.ONE else in_tens(sentences)
        )
        if shape is Shape.RAW:
            return [text_of(group) for group in groups]
        if shape is Shape.TEN_UNMARKED:
            return [Doc(model.vocab, [word for s in group for word in s.words]) for group in groups]
        return [make_doc(model.vocab, group, tagged=False) for group in groups]

    def tag(self, model: Any, inputs: list[Any]) -> list[Any]:
        return list(model.pipe(inputs))

    def tags_of(self, outputs: list[Any]) -> list[str]:
        return [token.tag_ for doc in outputs for token in doc]


class Ours(Tagger):
    def fit(self, sentences: list[Sentence], lang: str) -> Any:
        from spacy_hmm_tagger.training.pipelines import train_pipeline

        return train_pipeline(sentences, lang, tagger=self.name)


class Cnn(Tagger):
    def train(self, data: Data) -> dict[str, float]:
        """The whole of `spacy train`, which cannot be taken apart.

        On DocBins without spaces, which makes spaCy keep their tokens. Trained on its tokeniser's
        tokens, the CNN would be at a disadvantage on the gold tokens that it is tested on.
        """
        from spacy_hmm_tagger.corpus.writers.output import write_sentences

        paths = {split: self.folder(data) / f"{split}.spacy" for split in ("train", "dev")}
        for split, path in paths.items():
            with path.open("wb") as file:
                sentences = (Sentence(s.words, s.tags) for s in data.sentences(split))
                write_sentences(sentences, file, "docbin")
        config = self.folder(data) / "cnn.cfg"
        choices = ("--lang", data.lang, "--pipeline", "tagger", "--optimize", "efficiency")
        run_module("spacy", "init", "config", config, *choices)
        short = ("--training.max_steps", 20, "--training.eval_frequency", 10)
        return spacy_train(
            config, self.folder(data), *paths.values(), *(short if data.is_quick else ())
        )


class Ceiling(Tagger):
    """A blank pipeline, and the two calls that any tagger needs to read and write a document."""

    def fit(self, sentences: list[Sentence], lang: str) -> Any:
        import spacy

        return spacy.blank(lang)

    def tag(self, model: Any, inputs: list[Any]) -> list[Any]:
        from spacy.attrs import ORTH, TAG

        docs = list(map(model.tokenizer, inputs)) if isinstance(inputs[0], str) else inputs
        for doc in docs:
            doc.from_array([TAG], doc.to_array([ORTH]))
        return docs


class Nltk(Tagger):
    library = "nltk"
    shapes = (Shape.ONE,)

    def save(self, model: Any, path: Path) -> None:
        path.write_bytes(pickle.dumps(model))  # TnT has no other way to be saved

    def load(self, data: Data) -> Any:
        return pickle.loads(self.model_path(data).read_bytes())

    def inputs(self, model: Any, sentences: list[Sentence], shape: Shape) -> list[Any]:
        return [list(sentence.words) for sentence in sentences]

    def tag(self, model: Any, inputs: list[Any]) -> list[Any]:
        return [model.tag(words) for words in inputs]

    def tags_of(self, outputs: list[Any]) -> list[str]:
        return [tag for sentence in outputs for _, tag in sentence]


class NltkTnt(Nltk):
    def fit(self, sentences: list[Sentence], lang: str) -> Any:
        from nltk.tag.tnt import TnT

        tagger = TnT()
        tagger.train(_pairs(sentences))
        return tagger


class NltkBrill(Nltk):
    def fit(self, sentences: list[Sentence], lang: str) -> Any:
        from nltk.tag import AffixTagger, BrillTaggerTrainer, DefaultTagger, UnigramTagger
        from nltk.tag.brill import brill24

        pairs = _pairs(sentences)
        start = UnigramTagger(pairs, backoff=AffixTagger(pairs, backoff=DefaultTagger("NN")))
        return BrillTaggerTrainer(start, brill24(), deterministic=True).train(pairs, max_rules=500)


class NltkPerceptron(Nltk):
    def fit(self, sentences: list[Sentence], lang: str) -> Any:
        from nltk.tag import PerceptronTagger

        random.seed(0)
        tagger = PerceptronTagger(load=False)
        tagger.train(_pairs(sentences))
        return tagger

    def save(self, model: Any, path: Path) -> None:
        """What NLTK itself saves: the weights, without the sums kept for training."""
        super().save(model.encode_json_obj(), path)

    def load(self, data: Data) -> Any:
        from nltk.tag import PerceptronTagger

        return PerceptronTagger.decode_json_obj(super().load(data))


def spacy_train(
    config: Path, output: Path, train: Path, dev: Path, *overrides: object
) -> dict[str, float]:
    paths = ("--paths.train", train, "--paths.dev", dev)
    return run_module("spacy", "train", config, "--output", output, *paths, *overrides)


def _pairs(sentences: list[Sentence]) -> list[list[tuple[str, str]]]:
    return [list(zip(sentence.words, sentence.tags, strict=True)) for sentence in sentences]


HMM = Ours("hmm", "HMM")
DEFAULT = Ours("hmm+brill", "HMM with Brill")
OURS = (DEFAULT, HMM, Ours("brill", "Brill"))
CNN = Cnn("cnn", "spaCy CNN")
PEERS = (
    CNN,
    NltkPerceptron("nltk-perceptron", "NLTK perceptron"),
    NltkTnt("nltk-tnt", "NLTK TnT"),
    NltkBrill("nltk-brill", "NLTK Brill"),
)
CEILING = Ceiling("ceiling", "Ceiling (no tagger)")
TAGGERS = {tagger.name: tagger for tagger in (*OURS, *PEERS, CEILING)}
