import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_hmm_tagger.errors import TaggerWarning
from spacy_hmm_tagger.tagsets import PENN, STTS
from tests.patterns.helpers import blank, extractor, find, heads, tagged, texts

COOL = "Coyote/NNP invents/VBZ a/DT really/RB cool/JJ thing/NN"
RELATIVE = (
    "Coyote/NNP ,/, who/WP is/VBZ very/RB hungry/JJ ,/, invents/VBZ a/DT great/JJ catapult/NN ./."
)
GERMAN = (
    "Der/ART Kojote/NN ,/$, der/PRELS großen/ADJA Hunger/NN hat/VAFIN ,/$, erfindet/VVFIN "
    "ein/ART sehr/ADV gutes/ADJA Katapult/NN ./$."
)


def test_a_slot_is_the_phrase_less_what_the_pattern_spells_out():
    doc = extractor("X invents Y", "X invents a Y", "X invents a ADJ Y")(tagged(COOL))
    found = [slots["Y"] for slots in texts(doc)]
    assert found == ["a really cool thing", "really cool thing", "thing"]
    assert heads(doc) == ["Coyote thing"] * 3


def test_strict_mode_goes_word_by_word():
    assert find("X invents a Y", COOL, strict=True) == []
    assert find("X invents a ADJ Y", COOL, strict=True) == []
    assert find("X invents a ADV ADJ Y", COOL, strict=True) == ["Coyote thing"]
    assert find("X invents a ADJ Y", RELATIVE, strict=True) == []
    assert find("X runs", "No/DT coyote/NN runs/VBZ", strict=True) == []


@pytest.mark.parametrize("attribute", [None, "tags", "pos"])
def test_fine_or_universal_tags_in_either_attribute(attribute):
    assert find("X invents DET ADJ Y", RELATIVE, universal_in=attribute) == ["Coyote catapult"]
    assert find("X erfindet DET Y", GERMAN, "de", universal_in=attribute) == ["Kojote Katapult"]


def test_a_fine_tag_falls_back_to_its_universal_tag_with_a_warning():
    with pytest.warns(TaggerWarning, match="fine tags, such as ART"):
        assert find("X erfindet ART Y", GERMAN, "de", universal_in="pos") == ["Kojote Katapult"]


def test_the_tagset_tells_the_grammar_in_a_multilingual_pipeline():
    text = "Er/PPER gibt/VVFIN dem/ART Mann/NN Geld/NN"
    assert find("gibt X Y", text, "xx") == ["Mann Geld"]


@pytest.mark.parametrize(
    ("lang", "text", "expected"),
    [
        ("en", "Wile/NNP E./NNP Coyote/NNP runs/VBZ", ["Wile E. [Coyote]"]),
        ("en", "the/DT Bank/NNP of/IN New/NNP York/NNP", ["the [Bank] of New York"]),
        ("en", "Martin/NNP King/NNP~ ,/, Jr./NNP", ["Martin [King], Jr."]),
        ("en", "Henry/NNP VIII/NNP", ["[Henry] VIII"]),
        ("en", "Acme/NNP~ ,/, Inc./NNP", ["Acme, [Inc.]"]),
        ("en", "a/DT New/NNP York/NNP~ -/HYPH~ based/VBN firm/NN", ["a New York-based [firm]"]),
        ("en", "Procter/NNP &/CC Gamble/NNP", ["Procter & [Gamble]"]),
        ("en", "Ludwig/NNP van/FW Beethoven/NNP", ["Ludwig van [Beethoven]"]),
        ("en", "the/DT of/NN sign/NN", ["the of [sign]"]),
        ("en", "Apollo/NNP 11/CD", ["[Apollo] 11"]),
        ("en", "30/CD~ %/SYM", ["30[%]"]),
        ("en", "all/PDT the/DT old/JJ stone/NN walls/NNS", ["all the old stone [walls]"]),
        ("en", "my/PRP$ aunt/NN~ 's/POS two/CD cats/NNS", ["my aunt's two [cats]"]),
        ("en", "he/PRP has/VBZ fried/VBN eggs/NNS", ["[eggs]"]),
        ("en", "he/PRP likes/VBZ fried/VBN eggs/NNS", ["fried [eggs]"]),
        ("en", "a/DT son/NN~ -/HYPH~ in/IN~ -/HYPH~ law/NN", ["a [son]-in-law"]),
        ("en", "cats/NNS -/: dogs/NNS", ["[cats]", "[dogs]"]),
        ("en", "a/DT \"/``~ trap/NN~ \"/''", ['a "[trap]"']),
        ("de", "dem/ART Mann/NN Geld/NN", ["dem [Mann]", "[Geld]"]),
        ("de", "Präsident/NN Abraham/NE Lincoln/NE", ["Präsident Abraham [Lincoln]"]),
        ("de", "die/ART Siemens/NN AG/NN", ["die Siemens [AG]"]),
        ("de", "ein/ART 100/CARD Jahre/NN altes/ADJA Haus/NN", ["ein 100 Jahre altes [Haus]"]),
        ("de", "im/APPRART sehr/ADV alten/ADJA Haus/NN", ["sehr alten [Haus]"]),
    ],
)
def test_noun_phrases_and_their_heads(lang, text, expected):
    doc = extractor("X", lang=lang)(tagged(text, lang))
    found = [
        span.text.replace(span.root.text, f"[{span.root.text}]")
        for span in doc.spans["noun_phrases"]
    ]
    assert found == expected


@pytest.mark.parametrize(
    "text",
    [
        "Coyote/NNP invents/NNS a/DT catapult/NN",
        "Coyote/NNP invents/VBZ a/DT catapult/VB ./.",
        "Coyote/NNP invents/VBZ a/DT great/JJ catapult/JJ ./.",
        "Coyote/VB ,/, who/WP runs/VBZ ,/, invents/VBZ a/DT catapult/NN",
        "Coyote/JJ invents/VBZ a/DT catapult/NN",
        "Coyote/NNP ,/, who/WP runs/VBZ ,/, invents/NNS a/DT catapult/NN",
        "Coyote/NNP invents/VBZ a/DT super/RB~ -/HYPH~ duper/VB catapult/NN",
    ],
)
def test_english_tags_that_the_neighbours_rule_out(text):
    assert find("X invents a Y", text) == ["Coyote catapult"]
    assert find("X VERB Y", text) == ["Coyote catapult"]


@pytest.mark.parametrize(
    "text",
    [
        "Der/ART Kojote/ADJA erfindet/VVFIN ein/ART Katapult/NN",
        "Der/ART Kojote/NE erfindet/VVPP ein/ART Katapult/VVPP ./$.",
        "Der/ART Kojote/NN erfindet/VVFIN ein/ART famoses/VVFIN Katapult/NN",
        GERMAN.replace("PRELS", "ART"),
    ],
)
def test_german_tags_that_the_neighbours_rule_out(text):
    assert find("X erfindet ART Y", text, "de") == ["Kojote Katapult"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Bo/NNP picks/VBZ up/RP the/DT phone/NN", ["Bo phone"]),
        ("Bo/NNP finds/VBZ out/RP Al/NNP lies/VBZ", []),
        ("Bo/NNP told/VBD reporters/NNS in/IN Rome/NNP", []),
        ("Bo/NNP told/VBD a/DT story/NN", ["Bo story"]),
        ("Bo/NNP gives/VBZ the/DT dog/NN fresh/JJ water/NN", ["Bo water"]),
        ("Bo/NNP said/VBD the/DT plan/NN to/TO dig/VB failed/VBD", []),
        ("Bo/NNP said/VBD a/DT prayer/NN", ["Bo prayer"]),
        ("Bo/NNP left/VBD a/DT week/NN ago/RB", []),
        ("Bo/NNP talks/VBZ a/DT lot/NN", []),
        ("Bo/NNP builds/VBZ a/DT lot/NN of/IN traps/NNS", ["Bo lot"]),
        ("Bo/NNP came/VBD the/DT day/NN after/RB", []),
        ("a/DT security/NN think/VBP tank/NN", []),
        ("Did/VBD Bo/NNP build/VB traps/NNS", ["Bo traps"]),
        ("Bo/NNP runs/VBZ a/DT firm/NN called/VBD Acme/NNP", ["Bo firm"]),
        ("Bo/NNP says/VBZ Al/NNP called/VBD the/DT police/NNS", ["Al police"]),
        ("to/TO build/VB traps/NNS in/IN Rome/NNP takes/VBZ money/NN", []),
        ("we/PRP hear/VBP men/NNS in/IN Rome/NNP build/VBP traps/NNS", ["men traps"]),
        ("the/DT man/NN wearing/VBG a/DT hat/NN builds/VBZ traps/NNS", ["man traps"]),
        ("the/DT cat/NN that/IN Bo/NNP chased/VBN ate/VBD fish/NN", ["cat fish", "Bo cat"]),
        ("it/PRP is/VBZ false/JJ that/IN Bo/NNP builds/VBZ traps/NNS", []),
        ("Al/NNP denies/VBZ that/IN Bo/NNP builds/VBZ traps/NNS", []),
        ("Al/NNP does/VBZ not/RB deny/VB it/PRP ,/, Bo/NNP builds/VBZ traps/NNS", ["Bo traps"]),
    ],
)
def test_subjects_and_direct_objects(text, expected):
    assert find("X VERB Y", text) == expected


def test_a_spelt_out_verb_does_not_take_a_particle_along():
    assert find("X turns Y", "Bo/NNP turns/VBZ down/RP the/DT offer/NN") == []


def test_a_fine_tag_counts_before_the_universal_one():
    pos = ["ADJ", "PROPN", "AUX", "NOUN"]
    doc = extractor("X VERB Y")(tagged("New/NNP York/NNP buys/VBZ land/NN", pos=pos))
    assert texts(doc) == [{"X": "New York", "Y": "land"}]


@pytest.mark.parametrize("joint", [",/,", "and/CC", ",/, and/CC"])
def test_a_slot_does_not_begin_between_two_adjectives(joint):
    text = f"a/DT big/JJ {joint} red/JJ trap/NN"
    assert texts(extractor("a ADJ Y")(tagged(text))) == [{"Y": "red trap"}]
    assert texts(extractor("a ADJ+ Y")(tagged(text))) == [{"Y": "trap"}]


def test_hyphens_in_a_doc_made_from_bare_words():
    words, tags = ["a", "super", "-", "duper", "trap"], ["DT", "JJ", "HYPH", "NN", "NN"]
    doc = extractor("a ADJ Y", "a super-duper Y")(Doc(blank("en").vocab, words, tags=tags))
    assert texts(doc) == [{"Y": "trap"}] * 2


def test_one_relation_for_each_occurrence():
    assert find("ADJ* X", "big/JJ red/JJ stone/NN walls/NNS") == ["walls"]
    assert find("X of Y", "king/NN of/IN castles/NNS of/IN sand/NN") == [
        "king castles",
        "castles sand",
    ]
    entries = [{"label": "makes", "pattern": p} for p in ("X invents Y", "X VERB a Y")]
    assert heads(extractor(*entries)(tagged(COOL))) == ["Coyote thing"]


@pytest.mark.parametrize("strict", [False, True])
def test_a_match_stays_inside_a_sentence(strict):
    def count(text, lang="en", **marks):
        return len(find("X ANY* runs", text, lang, strict, **marks))

    assert count("Coyote/NNP \n/_SP runs/VBZ") == 1
    assert count("Coyote/NNP \n\n/_SP runs/VBZ") == 0
    assert count("Coyote/NNP ?!/. Runs/VBZ") == 0
    assert count("Coyote/NNP runs/VBZ", sent_starts=[1, 1]) == 0
    assert count("Coyote/NNP \n/_SP runs/VBZ", sent_starts=[1, 1, -1]) == 0
    assert count("Yahoo/NNP !/. runs/VBZ", sent_starts=[1, -1, -1]) == 1
    assert count("Acme/NNP Inc./NNP He/PRP runs/VBZ") == 0
    assert count("Mai/NN 1990./CARD Nun/ADV runs/FM", "de") == 0


@pytest.mark.parametrize(
    "unit",
    [
        "cat/NN",
        "very/RB",
        "big/JJ",
        "is/VBZ",
        "cat/NN of/IN",
        "cat/NN ,/,",
        "no/DT cat/NN runs/VBZ",
        "cat/NN and/CC",
        "cat/NN that/WDT has/VBZ",
        "runs/VBZ in/IN Rome/NNP and/CC",
    ],
)
def test_endless_runs_give_an_answer(unit):
    doc = tagged(" ".join([unit] * 1500) + " ;/: dogs/NNS like/VBP bones/NNS")
    assert heads(extractor("X ADV* like Y")(doc)) == ["dogs bones"]


WORDS = ["a", "of", "not", "nicht", "that", "der", "is", "-", ",", "(", ")", '"', "Cat", "\n", "'s"]


@given(st.data(), st.sampled_from([("en", PENN), ("de", STTS)]), st.booleans())
def test_any_words_and_tags_give_well_formed_relations(data, language, strict):
    lang, tagset = language
    token = st.tuples(st.sampled_from(WORDS), st.sampled_from(sorted(tagset.tags)), st.booleans())
    words, tags, spaces = zip(*data.draw(st.lists(token, min_size=1, max_size=20)), strict=True)
    doc = Doc(blank(lang).vocab, list(words), list(spaces), tags=list(tags))
    extractor(
        "X VERB Y? (ADP Z)?", "X is ADJ* Y", "{w:ANY} ANY? ADJ* X?", lang=lang, strict=strict
    )(doc)
    for relation in doc._.relations:
        for slot in relation.slots.values():
            assert relation.span.start <= slot.start <= slot.root.i < slot.end <= relation.span.end
