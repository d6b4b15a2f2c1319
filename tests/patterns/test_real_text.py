import pytest

from spacy_hmm_tagger.sample import LANGUAGES, sample_path
from tests.patterns.helpers import extractor, heads
from tests.patterns.phrasings import CASES


@pytest.mark.parametrize(("lang", "pattern", "text", "expected"), CASES)
def test_phrasings_with_predicted_tags(real_pipeline, lang, pattern, text, expected):
    assert heads(extractor(pattern, lang=lang)(real_pipeline(lang)(text))) == expected


def test_strict_mode_does_not_take_an_adverb_for_the_noun(real_pipeline):
    strict = extractor("X invents a Y", strict=True)
    nlp = real_pipeline("en")
    assert heads(strict(nlp("Coyote invents a catapult."))) == ["Coyote catapult"]
    assert heads(strict(nlp("Coyote invents a really cool thing."))) == []


EXAMPLES = {
    "en": ["Coyote catapult", "neighbour house", "Miller York", "machines clocks"],
    "de": ["Kojote Katapult", "Nachbar Haus", "Müller Hamburg", "Maschinen Uhren"],
}
SALE = {"en": "owner bicycle Anna", "de": "Besitzer Fahrrad Anna"}


@pytest.mark.parametrize("trained_on", ["sample_pipeline", "real_pipeline"])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_bundled_patterns_on_the_bundled_text(request, lang, trained_on):
    nlp = request.getfixturevalue(trained_on)(lang)
    component = extractor(lang=lang)
    component.add_patterns(sample_path(f"{lang}-patterns.txt"))
    doc = component(nlp(sample_path(f"{lang}-text.txt").read_text(encoding="utf-8")))
    assert heads(doc) == [*EXAMPLES[lang], SALE[lang]]
