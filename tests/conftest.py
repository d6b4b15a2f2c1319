import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

SHARED = Path(os.environ.get("HMM_TAGGER_DATA", Path(__file__).parents[2] / "shared"))


@pytest.fixture(scope="session")
def shared():
    """The folder with `corpora/` and `formats/`, which are not ours to redistribute."""
    if not (SHARED / "corpora").is_dir():
        pytest.skip(f"needs the real corpora in {SHARED} (or set HMM_TAGGER_DATA)")
    return SHARED


@pytest.fixture(scope="session")
def real_splits(shared):
    """`real_splits["en"]["train"]` is the path of that split."""
    folder = shared / "corpora"
    return {
        "en": {split: folder / f"en_ewt-ud-{split}.conllu" for split in ("train", "dev", "test")},
        "de": {split: folder / f"de_gsd-ud-{split}.conllu" for split in ("dev", "test")}
        | {"train": folder / "de_mix-train.conllu"},
    }


@pytest.fixture(scope="session")
def real_pipeline(real_splits):
    """`real_pipeline("en")` is the default pipeline trained on real data. Do not change it."""
    return _cached_trainer(lambda lang: real_splits[lang]["train"])


@pytest.fixture(scope="session")
def sample_pipeline():
    """`sample_pipeline("de")` is the default pipeline trained on the sample. Do not change it."""
    from spacy_hmm_tagger.sample import sample_path

    return _cached_trainer(lambda lang: sample_path(f"{lang}-train.txt"))


def _cached_trainer(path_of):
    from functools import cache

    from spacy_hmm_tagger.corpus import read_corpus
    from spacy_hmm_tagger.training.pipelines import train_pipeline

    @cache
    def train(lang, tagger):
        return train_pipeline(read_corpus(path_of(lang)), lang, tagger=tagger)

    return lambda lang, tagger="hmm+brill": train(lang, tagger)


@pytest.fixture(scope="session")
def fuzz_rounds():
    return int(os.environ.get("FUZZ_ROUNDS", 300))
