import pickle
import re
from pathlib import Path

import pytest
from spacy.glossary import GLOSSARY
from spacy.parts_of_speech import IDS

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.tagsets import PENN, STTS, UNIVERSAL, detect_tagset

each_tagset = pytest.mark.parametrize("tagset", [STTS, PENN, UNIVERSAL], ids=lambda t: t.name)


def core_tags(tagset):
    return {tag for tag, info in tagset.tags.items() if info.is_core}


def test_core_sizes():
    assert len(core_tags(STTS)) == 54
    assert len({tag for tag in core_tags(PENN) if tag[0].isalpha()}) == 36


def test_universal_tags_are_those_of_spacy():
    assert set(UNIVERSAL.tags) == set(IDS) - {"", "CONJ", "EOL", "SPACE"}
    assert all(info.pos == tag for tag, info in UNIVERSAL.tags.items())


@each_tagset
def test_core_tags_are_spelt_as_in_spacys_glossary(tagset):
    assert core_tags(tagset) - set(GLOSSARY) <= {"PAV"}


@each_tagset
def test_every_entry_is_complete(tagset):
    for tag, info in tagset.tags.items():
        assert info.tag == tag
        assert info.meaning
        assert info.pos in UNIVERSAL.tags


@each_tagset
def test_tagset_is_itself_in_another_process(tagset):
    assert pickle.loads(pickle.dumps(tagset)) in {tagset}


@pytest.mark.parametrize(
    ("tagset", "spelling", "tag"),
    [(STTS, "PROAV", "PAV"), (PENN, "(", "-LRB-"), (PENN, "-RSB-", "-RRB-")],
)
def test_spellings_of_a_tag_are_alike(tagset, spelling, tag):
    other, usual = tagset.tags[spelling], tagset.tags[tag]
    assert (other.meaning, other.pos) == (usual.meaning, usual.pos)
    assert usual.is_core and not other.is_core


@pytest.mark.parametrize(("lang", "tagset"), [("de", STTS), ("en", PENN)])
def test_tables_agree_with_the_treebanks(real_splits, lang, tagset):
    sentences = read_corpus(real_splits[lang]["dev"])
    pairs = [pair for s in sentences for pair in zip(s.tags, s.pos, strict=True) if all(pair)]
    assert detect_tagset(tag for tag, _ in pairs) is tagset
    assert detect_tagset(pos for _, pos in pairs) is UNIVERSAL
    # No table can tell auxiliaries from main verbs in Penn, or the two uses of IN.
    assert sum(tagset.tags[tag].pos == pos for tag, pos in pairs) / len(pairs) > 0.88


@pytest.mark.parametrize("tagset", [STTS, PENN], ids=lambda t: t.name)
def test_the_manual_lists_every_tag_as_the_table_has_it(tagset):
    page = (Path(__file__).parents[2] / "docs" / "tagsets.md").read_text("utf-8")
    (section,) = (part for part in page.split("\n## ") if part.startswith(tagset.name))
    rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("| `")]
    listed = {
        tag.strip(): (meaning.strip(), pos.strip(), content.strip() == "yes")
        for tags, meaning, pos, content in rows
        for _, tag in re.findall(r"(`+)(.+?)\1", tags)
    }
    assert listed == {tag: (i.meaning, i.pos, i.is_content) for tag, i in tagset.tags.items()}
