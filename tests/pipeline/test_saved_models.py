import copy
import json
import random
import warnings
import zlib
from pathlib import Path

import numpy as np
import pytest
import spacy
import srsly

from spacy_hmm_tagger import InputError
from spacy_hmm_tagger.files import saved
from tests.pipeline.tagger_helpers import blank, sample, tag_words, trained

FIXTURES = sorted((Path(__file__).parents[1] / "data").glob("saved-*"))


@pytest.fixture(scope="module")
def small():
    nlp = trained(sentences=sample()[:12])
    nlp.get_pipe("hmm_tagger").add_lexicon({"dog": ["NN"]})
    return nlp.get_pipe("hmm_tagger").to_bytes()


def test_there_is_a_fixture():
    assert FIXTURES


@pytest.mark.parametrize("folder", FIXTURES, ids=lambda folder: folder.name)
@pytest.mark.filterwarnings(r"ignore:\[W095\]")
def test_an_earlier_pipeline_gives_the_same_result(folder):
    """Never make these again: a new format version gets a new folder beside them."""
    nlp = spacy.load(folder / "pipeline")
    if (rules := folder / "rules.txt").exists():
        brill = nlp.get_pipe("brill_tagger")
        saved_rules = list(map(str, brill.unknown_rules + brill.rules))
        brill.load_rules(rules)
        assert list(map(str, brill.unknown_rules + brill.rules)) == saved_rules
    for line in (folder / "expected.jsonl").read_text("utf-8").splitlines():
        expected = json.loads(line)
        doc = nlp(spacy.tokens.Doc(nlp.vocab, expected["words"]))
        assert [token.tag_ for token in doc] == expected["tags"]
        assert [token.pos_ for token in doc] == expected["pos"]
        if "lemmas" in expected:
            assert [token.lemma_ for token in doc] == expected["lemmas"]
            assert [sentence.start for sentence in doc.sents] == expected["sentences"]
            probabilities = [token._.tag_prob for token in doc]
            assert probabilities == pytest.approx(expected["probabilities"], abs=1e-3)
        if "relations" in expected:
            assert [relation.span.text for relation in doc._.relations] == expected["relations"]


def test_a_newer_format(small):
    newer = srsly.msgpack_dumps(srsly.msgpack_loads(small) | {"version": 99})
    with pytest.raises(InputError, match=r"version 99.*Upgrade"):
        blank().get_pipe("hmm_tagger").from_bytes(newer)


def test_the_other_component(small):
    with pytest.raises(InputError, match="a saved hmm_tagger, not a brill_tagger"):
        blank("brill").get_pipe("brill_tagger").from_bytes(small)


def test_a_damaged_or_missing_file_is_named(sample_pipeline, tmp_path):
    sample_pipeline("en").to_disk(tmp_path)
    file = tmp_path / "hmm_tagger" / "model.msgpack"
    file.write_bytes(file.read_bytes()[:-100])
    with pytest.raises(InputError, match=r"model\.msgpack: .*damaged"):
        spacy.load(tmp_path)
    file.unlink()
    with pytest.raises(InputError, match=r"model\.msgpack: .*missing"):
        spacy.load(tmp_path)


def test_any_changed_byte_is_noticed_and_the_old_model_stays(small):
    hmm, rng = blank().get_pipe("hmm_tagger").from_bytes(small), random.Random(0)
    for place in [*range(60), *rng.sample(range(len(small)), 100)]:
        damaged = bytearray(small)
        damaged[place] ^= rng.randrange(1, 256)
        with pytest.raises(InputError):
            hmm.from_bytes(bytes(damaged))
    assert hmm.to_bytes() == small


def test_a_small_array_cannot_expand_without_bound():
    zeros = np.zeros(5_000_000, np.uint8)
    with pytest.raises(ValueError, match="too large"):
        saved.unpack_array({"dtype": "|u1", "zlib": zlib.compress(zeros)}, np.uint8)
    assert np.array_equal(saved.unpack_array(saved.pack_array(zeros), np.uint8), zeros)


def test_rules_that_would_need_a_huge_index_are_refused():
    brill = trained("brill", sample()[:12]).get_pipe("brill_tagger")
    state = srsly.msgpack_loads(srsly.msgpack_loads(brill.to_bytes())["payload"])
    state["model"]["labels"] += [f"T{n}" for n in range(100_000)]
    state["model"]["contextual"] = [["* -> T1", 1, 0]] * 2_001
    with pytest.raises(InputError, match="damaged"):
        brill.from_bytes(saved.pack("brill_tagger", 1, state))


def test_damage_behind_a_valid_checksum_is_refused_or_harmless(small, fuzz_rounds):
    state = srsly.msgpack_loads(srsly.msgpack_loads(small)["payload"])
    rng, nlp, outcomes = random.Random(0), blank(probabilities=True), set()
    words = [word for sentence in sample()[:12] for word in sentence.words] + ["Zorks"]
    for _ in range(fuzz_rounds):
        mutant = copy.deepcopy(state)
        _mutate(mutant, rng)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                nlp.get_pipe("hmm_tagger").from_bytes(saved.pack("hmm_tagger", 1, mutant))
            except InputError:
                outcomes.add("refused")
            else:
                outcomes.add("tags" if all(tag_words(nlp, words)) else "gaps")
    assert outcomes == {"refused", "tags"}


def _mutate(state, rng):
    parent, key = rng.choice(list(_places(state)))
    item = parent[key]
    if isinstance(item, dict) and "zlib" in item and rng.random() < 0.9:
        array = np.frombuffer(zlib.decompress(item["zlib"]), item["dtype"])
        array = array.astype("f4" if array.dtype.kind == "f" else "i8")
        place = rng.randrange(len(array))
        array[place] = rng.choice(
            [0, 1, -1, array[place] // 2, array.max(), array.max() + 1, 2**39]
        )
        parent[key] = saved.pack_array(array[: rng.choice([None] * 9 + [0, -1])])
    elif isinstance(item, list) and item and rng.random() < 0.7:
        item[rng.randrange(len(item)) : rng.randrange(len(item))] = rng.choice(
            [[], ["zz"], item[:1]]
        )
    else:
        parent[key] = rng.choice([None, 0, 1, -1, "", "suffix", [], {}, True, 1e300, b"x"])


def _places(node):
    for key, item in node.items() if isinstance(node, dict) else enumerate(node):
        if not isinstance(item, str) or isinstance(node, dict):
            yield node, key
        if isinstance(item, list) or (isinstance(item, dict) and "zlib" not in item):
            yield from _places(item)
