import copy
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
import srsly
from hypothesis import given
from hypothesis import strategies as st
from spacy import displacy
from spacy.tokens import Doc, DocBin, Span

from spacy_hmm_tagger import InputError, TaggerError, TaggerWarning
from spacy_hmm_tagger.files import saved
from tests.patterns.helpers import blank, extractor, heads, tagged

ENTRY = {"label": "invents", "pattern": "X invents a Y"}
TEXT = "The hungry coyote invents a great catapult. Bo builds a trap."
TAGS = {"the": "DT", "a": "DT", "hungry": "JJ", "great": "JJ", "bo": "NNP", ".": "."}
TAGS |= {"coyote": "NN", "catapult": "NN", "trap": "NN", "invents": "VBZ", "builds": "VBZ"}
FOUND = ["coyote catapult"]


def make_pipeline(*entries):
    """Tags come from spaCy's own attribute ruler, as any tagger will do."""
    nlp = spacy.blank("en")
    ruler = nlp.add_pipe("attribute_ruler")
    for word, tag in TAGS.items():
        ruler.add([[{"LOWER": word}]], {"TAG": tag})
    nlp.add_pipe("pattern_extractor").add_patterns(entries)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return make_pipeline(ENTRY)


def test_relations_and_phrases(nlp):
    doc = nlp(TEXT)
    [relation] = doc._.relations
    assert relation.label == "invents"
    assert relation.span.text == "The hungry coyote invents a great catapult"
    assert relation.slots["X"].text == "The hungry coyote"
    assert relation.slots["Y"].root == doc[6]
    roots = [span.root.text for span in doc.spans["noun_phrases"]]
    assert roots == ["coyote", "catapult", "Bo", "trap"]


def test_the_tokens_stay_as_they_were(nlp):
    doc = nlp(TEXT, disable=["pattern_extractor"])
    attributes = ["HEAD", "DEP", "SENT_START", "TAG", "POS"]
    before = doc.to_array(attributes).tolist()
    assert heads(nlp.get_pipe("pattern_extractor")(doc)) == FOUND
    assert doc.to_array(attributes).tolist() == before
    assert not doc.user_data and not doc.user_span_hooks


def test_a_parse_does_not_move_the_root():
    doc = tagged("the/DT cat/NN runs/VBZ", heads=[0, 0, 0], deps=["ROOT", "dep", "dep"])
    assert heads(extractor("X runs")(doc)) == ["cat"]
    assert doc[:2].root.text == "the"


@pytest.mark.parametrize(
    "carry",
    [
        lambda doc: Doc(blank("de").vocab).from_bytes(doc.to_bytes()),
        lambda doc: next(DocBin(attrs=["ORTH"], docs=[doc]).get_docs(spacy.vocab.Vocab())),
        lambda doc: pickle.loads(pickle.dumps(doc)),
        lambda doc: Doc.from_docs([Doc(doc.vocab, ["Look", "!"]), doc]),
        Doc.copy,
    ],
)
def test_relations_travel_with_the_doc(nlp, carry):
    doc = carry(nlp(TEXT))
    assert heads(doc) == FOUND
    assert doc._.noun_phrases[0].root.text == "coyote"


def test_merging_tokens_asks_for_a_new_run(nlp):
    doc = nlp(TEXT)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3], {"TAG": "NN"})
    with pytest.raises(TaggerError, match="merged or split"):
        heads(doc)
    assert heads(nlp.get_pipe("pattern_extractor")(doc)) == ["hungry coyote catapult"]


def merged(doc, start, end):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[start:end], {"TAG": "NN"})
    return doc


def test_a_merge_is_noticed_after_joining_or_storing_documents(nlp):
    joined = merged(Doc.from_docs([nlp(TEXT), nlp(TEXT)]), 9, 11)
    for doc in (joined, Doc(nlp.vocab).from_bytes(joined.to_bytes())):
        with pytest.raises(TaggerError, match="merged or split"):
            heads(doc)


def test_a_merge_and_a_split_that_keep_the_length_are_noticed(nlp):
    doc = merged(nlp(TEXT), 0, 2)
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[-2], ["tr", "ap"], [(doc[-2], 1), (doc[-2], 1)])
    with pytest.raises(TaggerError, match="merged or split"):
        heads(doc)


def test_a_merge_cannot_be_hidden_by_joining_documents(nlp):
    doc = merged(nlp("Bo builds a trap . . ."), 0, 2)  # it has noun phrases and no relation
    with pytest.raises(TaggerError, match="merged or split"):
        list(doc._.noun_phrases)
    with pytest.raises(ValueError, match="E873"):
        Doc.from_docs([doc, nlp(TEXT)])


def test_a_merge_that_leaves_a_span_beyond_the_end(nlp):
    doc = merged(nlp("Bo invents a trap"), 2, 4)
    with pytest.raises(TaggerError, match="merged or split"):
        heads(doc)


@pytest.mark.parametrize("name", ["relations", "noun_phrases"])
def test_json_loses_the_heads_and_asks_for_a_new_run(nlp, name):
    doc = Doc(nlp.vocab).from_json(nlp(TEXT).to_json())
    with pytest.raises(TaggerError, match="to_json"):
        doc._.get(name)
    assert heads(nlp.get_pipe("pattern_extractor")(doc)) == FOUND


def test_the_mood_travels_with_the_doc():
    doc = extractor("X VERB Y")(tagged("Bo/NNP may/MD build/VB traps/NNS"))
    [stored] = DocBin(docs=[Doc.from_docs([doc, doc])]).get_docs(spacy.vocab.Vocab())
    assert [relation.mood for relation in stored._.relations] == ["modal"] * 2


def test_documents_that_version_1_stored(nlp):
    doc = nlp.make_doc("The hungry coyote runs")
    doc.spans["relations"] = [
        Span(doc, 0, 4, "runs", span_id="pattern_extractor"),
        Span(doc, 0, 3, "X", span_id="head=2"),
    ]
    assert heads(doc) == ["coyote"]


def test_entity_types_of_the_pipeline(tmp_path):
    nlp = make_pipeline()
    with pytest.raises(TaggerError, match="no entity type of the pipeline"):
        nlp.get_pipe("pattern_extractor").add_patterns(["X builds Y:DEVICE"])
    ruler = nlp.add_pipe("entity_ruler", before="pattern_extractor")
    ruler.add_patterns([{"label": "DEVICE", "pattern": "trap"}])
    nlp.get_pipe("pattern_extractor").add_patterns(["X VERB Y:DEVICE"])
    nlp.to_disk(tmp_path)
    assert heads(spacy.load(tmp_path)(TEXT)) == ["Bo trap"]
    nlp.get_pipe("pattern_extractor").add_patterns(["X:PERSON VERB Y"])
    with pytest.warns(TaggerWarning, match="slot for PERSON, but the entity types are DEVICE"):
        nlp(TEXT)


@pytest.mark.parametrize(
    ("pattern", "remedy"), [("X <build> Y", "tag_lemmatizer"), ("X:PERSON builds", "Add ner")]
)
def test_a_pattern_says_what_the_pipeline_lacks(pattern, remedy):
    with pytest.raises(TaggerError, match=remedy):
        make_pipeline(pattern)(TEXT)


def test_a_fresh_process_reads_a_docbin_with_a_blank_pipeline(nlp, tmp_path):
    DocBin(docs=[nlp(TEXT)]).to_disk(tmp_path / "docs.spacy")
    script = """if True:
        import spacy
        from spacy.tokens import DocBin
        from spacy_hmm_tagger import register_extensions
        register_extensions()
        [doc] = DocBin().from_disk("docs.spacy").get_docs(spacy.blank("en").vocab)
        print(doc._.relations[0].slots["Y"].root, *(token._.is_content_word for token in doc[:2]))
    """
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert result.stdout == "catapult False True\n"


def test_several_processes(nlp):
    assert [heads(doc) for doc in nlp.pipe([TEXT] * 4, n_process=2, batch_size=1)] == [FOUND] * 4


def test_a_used_component_pickles_and_copies(nlp):
    nlp(TEXT)
    assert heads(pickle.loads(pickle.dumps(nlp))(TEXT)) == FOUND
    assert heads(copy.deepcopy(nlp)(TEXT)) == FOUND


def test_threads_share_a_component():
    component = extractor(ENTRY)
    docs = [tagged(f"Bo/NNP invents/VBZ a/DT trap{n}/NN") for n in range(200)]
    with ThreadPoolExecutor(4) as pool:
        found = [heads(doc) for doc in pool.map(component, docs)]
    assert found == [[f"Bo trap{n}"] for n in range(200)]


def test_memory_zones():
    nlp = make_pipeline()
    with nlp.memory_zone():
        nlp.get_pipe("pattern_extractor").add_patterns([{"label": "new", "pattern": "X builds Y"}])
    for _ in range(2):
        with nlp.memory_zone():
            doc = nlp(TEXT)
            assert (doc._.relations[0].label, heads(doc)) == ("new", ["Bo trap"])
    assert heads(nlp(TEXT)) == ["Bo trap"]


def test_two_extractors_and_a_second_run():
    nlp = make_pipeline("X builds a Y")
    nlp.add_pipe("pattern_extractor", "strict", config={"strict": True}).add_patterns(["ADJ X"])
    doc = nlp(TEXT)
    assert heads(doc) == ["coyote", "catapult", "Bo trap"]
    assert heads(nlp(doc)) == ["coyote", "catapult", "Bo trap"]
    assert len(doc.spans["noun_phrases"]) == 4


def test_displacy_shows_relations(nlp):
    html = displacy.render(nlp(TEXT), style="span", options={"spans_key": "relations"})
    words = html.split()
    assert (words.count("invents"), words.count("X"), words.count("Y")) == (2, 1, 1)


def test_saving_the_pipeline(tmp_path):
    nlp = make_pipeline(ENTRY)
    nlp.add_pipe("pattern_extractor", "strict", config={"strict": True}).add_patterns(["ADJ X"])
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    assert heads(loaded(TEXT)) == heads(nlp(TEXT)) == [*FOUND, "coyote", "catapult"]
    assert loaded.meta["labels"]["pattern_extractor"] == ["invents"]
    other = extractor("X runs").from_bytes(nlp.get_pipe("pattern_extractor").to_bytes())
    assert other.patterns == [ENTRY]


@pytest.mark.parametrize("form", ["path", "list", "reader"])
def test_patterns_from_the_initialize_block(tmp_path, form):
    path = tmp_path / "patterns.jsonl"
    srsly.write_jsonl(path, [ENTRY])
    reader = {"@readers": "srsly.read_jsonl.v1", "path": str(path)}
    nlp = spacy.blank("en")
    component = nlp.add_pipe("pattern_extractor")
    patterns = {"path": str(path), "list": [ENTRY], "reader": reader}[form]
    nlp.config["initialize"]["components"]["pattern_extractor"] = {"patterns": patterns}
    nlp.initialize()
    nlp.initialize()
    assert component.patterns == [ENTRY]


def test_initializing_without_patterns_keeps_those_added():
    nlp = spacy.blank("en")
    nlp.add_pipe("pattern_extractor").add_patterns([ENTRY])
    nlp.initialize()
    assert nlp.get_pipe("pattern_extractor").patterns == [ENTRY]


def test_one_wrong_pattern_adds_none():
    component = extractor(ENTRY)
    with pytest.raises(TaggerError, match="Pattern 2: column 3"):
        component.add_patterns(["X runs", "X (runs"])
    with pytest.raises(TaggerError, match="list of entries"):
        component.add_patterns(ENTRY)
    assert component.patterns == [ENTRY]


def test_documents_without_usable_tags():
    component = extractor(ENTRY)
    with pytest.raises(TaggerError, match="has none"):
        component(blank("en")(TEXT))
    with pytest.raises(TaggerError, match="tags such as AT0, NN1"):
        component(tagged("the/AT0 cat/NN1"))
    assert heads(component(blank("en")(""))) == heads(component(blank("en")(" \n"))) == []
    foreign = tagged("Bo/NP0 invents/VVZ a/AT0 cat/NN1", pos=["PROPN", "VERB", "DET", "NOUN"])
    assert heads(component(foreign)) == ["Bo cat"]


def test_no_patterns_is_worth_a_warning():
    with pytest.warns(TaggerWarning, match="no patterns"):
        assert heads(extractor()(tagged("cat/NN"))) == []


def test_a_newer_or_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="Upgrade"):
        extractor().from_bytes(saved.pack("pattern_extractor", 2, {}))
    with pytest.raises(InputError, match="missing"):
        extractor().from_disk(tmp_path)


@given(st.integers(0, 10_000), st.integers(1, 255), st.booleans())
def test_damaged_bytes_are_refused_and_change_nothing(place, flip, cut):
    data = bytearray(extractor("X runs").to_bytes())
    place %= len(data)
    data[place] ^= flip
    component = extractor(ENTRY)
    with pytest.raises(InputError):
        component.from_bytes(bytes(data[:place] if cut else data))
    assert component.patterns == [ENTRY]


@pytest.mark.parametrize("patterns", [None, "a/path", [3], [{"pattern": "X ("}], {"X": "Y"}])
def test_well_packed_nonsense_is_refused(patterns):
    with pytest.raises(InputError, match="damaged"):
        extractor().from_bytes(saved.pack("pattern_extractor", 1, {"patterns": patterns}))


@pytest.mark.parametrize(
    ("doc", "content"),
    [
        (tagged("The/DT cat/NN is/VBZ eating/VBG \n/_SP fast/RB ./."), "cat eating fast"),
        (tagged("Die/ART Katze/NN hat/VAFIN gut/ADJD gejagt/VVPP", "de"), "Katze gut gejagt"),
        (tagged("The/DT cat/NN can/MD run/VB", universal_in="pos"), "cat run"),
        (tagged("The/DT cat/NN can/MD run/VB", universal_in="tags"), "cat run"),
    ],
)
def test_content_words(doc, content):
    assert " ".join(token.text for token in doc if token._.is_content_word) == content


def test_an_untagged_word_is_neither_content_nor_function_word():
    assert blank("en")("cat")[0]._.is_content_word is None
