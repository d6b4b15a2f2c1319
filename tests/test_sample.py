import unicodedata

import pytest
import spacy

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.sample import LANGUAGES, sample_path
from spacy_hmm_tagger.tagsets import PENN, STTS, detect_tagset

TAGSETS = {"de": STTS, "en": PENN}

pytestmark = pytest.mark.parametrize("lang", LANGUAGES)
each_split = pytest.mark.parametrize("split", ["train", "dev"])


def text_of(lang, split):
    return sample_path(f"{lang}-{split}.txt").read_text(encoding="utf-8")


def sentences_of(lang, split):
    return [
        [tuple(token.rsplit("/", 1)) for token in line.split(" ")]
        for line in text_of(lang, split).splitlines()
    ]


def tags_of(lang, split):
    return {tag for sentence in sentences_of(lang, split) for _, tag in sentence}


def wordings_of(lang):
    sentences = sentences_of(lang, "train") + sentences_of(lang, "dev")
    return [tuple(word for word, _ in sentence) for sentence in sentences]


def test_size(lang):
    assert len(sentences_of(lang, "train")) >= 400
    assert len(sentences_of(lang, "dev")) >= 60


def test_no_sentence_occurs_twice_within_or_across_the_splits(lang):
    wordings = [" ".join(words).lower() for words in wordings_of(lang)]
    assert len(set(wordings)) == len(wordings)


def test_train_has_every_core_tag_and_every_tag_of_dev(lang):
    core = {tag for tag, info in TAGSETS[lang].tags.items() if info.is_core}
    assert core | tags_of(lang, "dev") <= tags_of(lang, "train")


@each_split
def test_tags_belong_to_the_tagset(lang, split):
    assert tags_of(lang, split) <= TAGSETS[lang].tags.keys()


@each_split
def test_each_sentence_alone_reveals_its_tagset(lang, split):
    for sentence in sentences_of(lang, split):
        assert detect_tagset(tag for _, tag in sentence) is TAGSETS[lang], sentence


@each_split
def test_text_is_composed(lang, split):
    assert unicodedata.is_normalized("NFC", text_of(lang, split))


@each_split
def test_corpus_reader_finds_the_same_tokens(lang, split):
    sentences = read_corpus(sample_path(f"{lang}-{split}.txt"))
    assert [list(zip(s.words, s.tags, strict=True)) for s in sentences] == sentences_of(lang, split)


def test_spacy_would_cut_no_word_further(lang):
    tokenizer = spacy.blank(lang).tokenizer
    words = {word for wording in wordings_of(lang) for word in wording}
    clitics = {word for word in words if word.startswith("'")}  # whole only after their host
    assert {word for word in words - clitics if len(tokenizer(word)) > 1} == set()


def test_no_sentence_is_in_a_real_corpus(lang, real_splits):
    real = {tuple(s.words) for path in real_splits[lang].values() for s in read_corpus(path)}
    assert real & set(wordings_of(lang)) == set()
