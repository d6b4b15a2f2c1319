from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.training import spool
from spacy_hmm_tagger.training.lesson import Lesson


@st.composite
def sentences(draw):
    size = draw(st.integers(0, 4))
    strings = st.lists(st.sampled_from(["", "a", "True", "\0\ud800"]), min_size=size, max_size=size)
    spaces = st.lists(st.booleans(), min_size=size, max_size=size)
    optional = (st.none() | column for column in (strings, spaces, strings))
    return Sentence(draw(strings), draw(strings), *map(draw, optional))


@given(st.lists(sentences()))
def test_a_spool_gives_back_what_came_even_to_two_readers_at_once(monkeypatch, corpus):
    monkeypatch.setattr(spool, "_BATCH_TOKENS", 5)
    spooled = spool.Spool(iter(corpus))
    assert list(zip(spooled, spooled, strict=True)) == [(s, s) for s in corpus]


def test_a_lesson_holds_text_out_and_lets_gold_outweigh_the_teacher():
    gold = [Sentence(["me"], ["PRP"], lemmas=["I"])]
    taught = (
        Sentence(["me", str(n)], ["PRP", "CD"], ["PRON", "NUM"], None, ["me", "n"])
        for n in range(1, 41)
    )
    lesson = Lesson(taught, gold)
    assert [sentence.words[1] for sentence in lesson.held_out] == ["20", "40"]
    *from_teacher, one, two, three = lesson
    assert [one, two, three] == gold * 3
    assert sorted(lesson.sample(), key=repr) == sorted(lesson, key=repr)
    assert {s.words[1] for s in from_teacher} == {str(n) for n in range(1, 40)} - {"20"}
    assert (from_teacher[0].lemmas, from_teacher[0].pos) == (["", "n"], ["PRON", "NUM"])
