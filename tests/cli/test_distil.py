import re
from pathlib import Path

import pytest
import spacy

from spacy_hmm_tagger.training.teacher import needed_components
from tests.cli.training_helpers import DOGS, PLAIN, conllu

TAGS = {"The": "DT", "dogs": "NNS", "cats": "NNS", "barked": "VBD", "yip": "UH", ".": "."}
LISTENER = {"@architectures": "spacy.Tok2VecListener.v1", "width": 96}


@pytest.fixture
def distil(run):
    """The teacher tags by table, has a rule of its own for tokens, and a component to skip."""
    nlp = spacy.blank("en")
    nlp.tokenizer.add_special_case("yipyip", [{"ORTH": "yip"}] * 2)
    ruler = nlp.add_pipe("attribute_ruler")
    for word, tag in TAGS.items():
        ruler.add([[{"ORTH": word}]], {"TAG": tag, "LEMMA": word.upper()})
    nlp.add_pipe("entity_ruler")
    nlp.to_disk("teacher")
    Path("text.txt").write_text("The dogs barked yipyip. The cats barked.\n\n" * 20)

    def distil(*arguments, teacher="teacher", code=0):
        return run("distil", teacher, "pupil", *arguments, *PLAIN, code=code)

    return distil


def test_the_pupil_takes_tags_lemmas_and_tokeniser_from_the_teacher(distil):
    printed = distil("text.txt")
    assert "Teacher: teacher, with attribute_ruler\n" in printed and "100%|" in printed
    assert "Agreement with the teacher on 8 held-out tokens: 100.00%" in printed
    assert re.search(r"teacher [\d,]+, pupil [\d,]+", printed)
    doc = spacy.load("pupil")("The cats barked yipyip.")
    assert [token.tag_ for token in doc] == ["DT", "NNS", "VBD", "UH", "UH", "."]
    assert doc[1].lemma_ == "CATS"


def test_a_gold_corpus_adds_words_and_settles_lemmas(distil):
    Path("gold.conllu").write_text(DOGS)
    distil("text.txt", "--corpus", "gold.conllu")
    doc = spacy.load("pupil")("The cats slept. The dogs barked yipyip.")
    assert [token.lemma_ for token in list(doc)[1::2]] == ["cat", ".", "dog", "YIP", "."]
    assert doc[2].lemma_ == "sleep"


def test_a_tag_with_two_spellings_is_learnt_as_the_gold_corpus_has_it(distil):
    teacher = spacy.blank("de")
    ruler = teacher.add_pipe("attribute_ruler")
    for word, tag in {"Dabei": "PROAV", "muht": "VVFIN", "sie": "PPER", ".": "$."}.items():
        ruler.add([[{"ORTH": word}]], {"TAG": tag})
    teacher.to_disk("german")
    Path("text.txt").write_text("Dabei muht sie.\n\n" * 40)
    Path("gold.conllu").write_text(conllu("Sie/PPER/sie muht/VVFIN/muhen damit/PAV/damit ./$./."))
    printed = distil("text.txt", "--corpus", "gold.conllu", teacher="german")
    assert "held-out tokens: 100.00%" in printed and "Warning" not in printed
    pupil = spacy.load("pupil")
    assert pupil("Dabei muht sie.")[0].tag_ == "PAV"
    assert "PROAV" not in pupil.get_pipe("hmm_tagger").labels


def test_a_gold_corpus_of_another_tagset_is_refused(distil, sample_pipeline):
    Path("gold.conllu").write_text(conllu("Die/ART/der Kuh/NN/Kuh muht/VVFIN/muhen ./$./."))
    assert "different tagsets" in distil("text.txt", "--corpus", "gold.conllu", code=1)
    sample_pipeline("en").to_disk("labelled")
    printed = distil("text.txt", "--corpus", "gold.conllu", teacher="labelled", code=1)
    assert "different tagsets" in printed and "is tagging" not in printed
    assert not Path("pupil").exists()


def test_wrong_input(distil, run):
    Path("gold.conllu").write_text(DOGS)
    Path("empty.txt").write_text("\n")
    spacy.blank("en").to_disk("blank")
    assert "gold.conllu: this is a corpus (conllu)" in distil("text.txt", "gold.conllu", code=1)
    assert "There is no text in empty.txt" in distil("empty.txt", code=1)
    assert "lost.txt" in distil("text.txt", "lost.txt", code=1)
    assert "blank sets no tags" in distil("text.txt", teacher="blank", code=1)
    assert "would be overwritten" in run("distil", "teacher", "teacher", "text.txt", code=1)
    assert not Path("pupil").exists()


@pytest.mark.parametrize("listens", [True, False])
def test_only_the_needed_components_run(listens):
    nlp = spacy.blank("en")
    nlp.add_pipe("tok2vec")
    model = {"@architectures": "spacy.Tagger.v2", "tok2vec": LISTENER}
    nlp.add_pipe("tagger", config={"model": model} if listens else {})
    for name in ("parser", "attribute_ruler", "trainable_lemmatizer", "ner", "merge_entities"):
        nlp.add_pipe(name)
    needed = [*["tok2vec"] * listens, "tagger", "attribute_ruler"]
    assert needed_components(nlp, lemmas=False) == needed
    assert needed_components(nlp) == [*needed, "trainable_lemmatizer"]
