"""How each tagger is trained."""

import pickle
import random
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .data import Data
from .processes import Cost, in_new_process, recorded, run

PYTHON = Path(sys.executable)
DEFAULT, RELEASE = "Default", "Release"
NO_SECOND_LOOK = "Default without the second look"
OURS = {
    DEFAULT: (),
    "Default without word classes": ("--word-classes", "none"),
    NO_SECOND_LOOK: ("--set", "hmm.second_look=false"),
    "Brill rules alone": ("--tagger", "brill"),
}
TRAINED_PEERS = {
    "cnn": "spaCy CNN",
    "nltk-perceptron": "NLTK perceptron",
    "nltk-tnt": "NLTK TnT",
    "nltk-brill": "NLTK Brill",
}


@dataclass(frozen=True)
class Tagger:
    title: str
    path: Path | str  # a pipeline's folder or package, or a pickle of NLTK's
    cost: Cost | None = None  # of training
    python: Path = PYTHON

    @property
    def is_peer(self) -> bool:
        return self.title not in (*OURS, RELEASE)

    @property
    def is_nltk(self) -> bool:
        return Path(self.path).suffix == ".pickle"

    @property
    def size_mb(self) -> float:
        files = (Path(self.path), *Path(self.path).rglob("*"))
        return sum(path.stat().st_size for path in files if path.is_file()) / 1e6


def train(python: Path, corpus: Path, model: Path, lang: str, *flags: str) -> Cost:
    shutil.rmtree(model, ignore_errors=True)
    return run(python, "-m", "spacy_hmm_tagger", "train", corpus, model, "--lang", lang, *flags)


def train_ours(title: str, data: Data, python: Path = PYTHON) -> Tagger:
    model = data.folder / title.lower().replace(" ", "-")
    cost = train(python, data.files["train"], model, data.lang, *OURS.get(title, ()))
    return Tagger(title, model, cost, python)


def train_peer(name: str, data: Data, *, briefly: bool) -> Tagger:
    record = data.folder / f"{name}.json"
    if name == "cnn":
        cost = recorded(record, lambda: _train_cnn(data, briefly))
        return Tagger(TRAINED_PEERS[name], data.folder / "cnn" / "model-best", cost)
    model = data.folder / f"{name}.pickle"
    command = ("-m", __name__, name, data.files["train"], model)
    return Tagger(TRAINED_PEERS[name], model, recorded(record, lambda: run(PYTHON, *command)))


def _train_cnn(data: Data, briefly: bool) -> Cost:
    config = data.folder / "cnn.cfg"
    choices = ("--lang", data.lang, "--pipeline", "tagger", "--optimize", "efficiency", "--force")
    run(PYTHON, "-m", "spacy", "init", "config", config, *choices)
    flags = ["--training.max_steps=20", "--training.eval_frequency=10"] if briefly else []
    for split in ("train", "dev"):
        in_new_process(_write_gold_tokens, data.files[split], data.folder / f"{split}.spacy")
        flags.append(f"--paths.{split}={data.folder / split}.spacy")
    return run(PYTHON, "-m", "spacy", "train", config, "--output", data.folder / "cnn", *flags)


def _write_gold_tokens(corpus: Path, docbin: Path) -> None:
    """Without spaces, which makes spaCy train on the gold tokens that it is tested on."""
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    from spacy_hmm_tagger.corpus import Sentence, read_corpus
    from spacy_hmm_tagger.corpus.docs import make_docs

    sentences = (Sentence(s.words, s.tags) for s in read_corpus(corpus))
    DocBin(docs=make_docs(Vocab(), sentences)).to_disk(docbin)


def _train_nltk(name: str, corpus: str) -> Any:
    from nltk import tag

    from spacy_hmm_tagger.corpus import read_corpus

    pairs = [list(zip(s.words, s.tags, strict=True)) for s in read_corpus(corpus)]
    if name == "nltk-brill":
        suffixes = tag.AffixTagger(pairs, backoff=tag.DefaultTagger("NN"))
        start = tag.UnigramTagger(pairs, backoff=suffixes)
        trainer = tag.BrillTaggerTrainer(start, tag.brill.brill24(), deterministic=True)
        return trainer.train(pairs, max_rules=500)
    random.seed(0)
    tagger = tag.TnT() if name == "nltk-tnt" else tag.PerceptronTagger(load=False)
    tagger.train(pairs)
    # What NLTK itself saves of a perceptron: the weights, without the sums kept for training.
    return tagger if name == "nltk-tnt" else tagger.decode_json_obj(tagger.encode_json_obj())


if __name__ == "__main__":
    Path(sys.argv[3]).write_bytes(pickle.dumps(_train_nltk(*sys.argv[1:3])))
