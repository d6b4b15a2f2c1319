"""Names, numbers and dates fill a slot in one piece, and take no neighbour with them."""

import pytest

from tests.patterns.helpers import texts
from tests.patterns.vocabulary import analysed


def plain(text):
    return " ".join(item.rsplit("/", 1)[0] for item in text.split())


def fillers(lang, pattern, text):
    return [slots["Y"] for slots in texts(analysed(lang, pattern, text))]


@pytest.mark.parametrize(
    ("lang", "pattern", "text", "whole"),
    [
        ("en", "X earned Y", "Acme earned 1.2 million .", "1.2 million"),
        ("en", "X earned Y", "Acme earned $ 1.2 million in 1990 .", "$ 1.2 million"),
        ("en", "earned Y:NUM crops", "Acme earned 1.2 million crops .", "1.2 million"),
        ("en", "X was born on Y", "Holt was born in Leeds on May 3 , 1950 .", "May 3 , 1950"),
        ("de", "Y kauft X", "Die Firma Holzbau/NN kauft Fenster .", "Die Firma Holzbau"),
        ("de", "X kauft Y", "Müller kauft den Davis/NE Cup/NN .", "den Davis Cup"),
        ("de", "X kauft Y", "Müller kauft die Ulm Web/NN Bank/NN .", "die Ulm Web Bank"),
        ("de", "Haus Y", "Müller kauft das Haus 7/CARD in Ulm .", "7"),
        ("de", "X zahlte Y", "Müller zahlte 1,2 Millionen Euro .", "1,2 Millionen Euro"),
        ("de", "X wurde am Y geboren", "Anna wurde am 3. Mai 1990 geboren .", "3. Mai 1990"),
        ("de", "X traf Y:PROPN", "Müller traf/VVFIN Anna Koch in Ulm .", "Anna Koch"),
        ("de", "X hat Y", "Ulm hat 1795/CARD Einwohner/NN .", "1795 Einwohner"),
        ("de", "X mit Y", "Er kauft ein Haus mit/APPR 1795/CARD Fenstern/NN .", "1795 Fenstern"),
        ("de", "X kauft Y", "Müller kauft 1795/CARD Fenster .", "1795 Fenster"),
        ("de", "X zahlte Y", "Müller zahlte 1200/CARD Köche/NN .", "1200 Köche"),
        ("de", "X zahlte Y", "Müller zahlte 1250/CARD Millionen Euro .", "1250 Millionen Euro"),
        ("de", "X zahlte Y", "Müller zahlte 1990 Köche/NN .", "Köche"),
        ("de", "am Y", "Er lacht am 1990 gebauten/ADJA Haus .", "1990 gebauten Haus"),
        ("de", "X kauft Y", 'Müller kauft das Buch "/$( Ulm "/$( .', 'das Buch " Ulm "'),
        ("de", "Y:PROPN lacht", 'Der Koch "/$( Meier "/$( lacht .', 'Der Koch " Meier "'),
        ("de", "Y lacht", "Die Firma Holzbau/NN (/$( Ulm )/$( lacht später .", "Die Firma Holzbau"),
        (
            "de",
            "Y lacht",
            "Der rund/ADV 90/CARD Jahre/NN alte/ADJA Koch lacht .",
            "Der rund 90 Jahre alte Koch",
        ),
        ("de", "Y kauft X", "Er lacht , weil Anna Koch das Haus kauft .", "Anna Koch"),
    ],
)
def test_names_numbers_and_dates_stay_whole(lang, pattern, text, whole):
    assert fillers(lang, pattern, text) == [whole]


@pytest.mark.parametrize(
    ("lang", "date"),
    [
        ("en", "Monday/NNP , May 3 , 1950"),
        ("en", "Monday/NNP 3 May 1950"),
        ("en", "the 3rd/NN of May 1950"),
        ("en", "May the 3rd/NN , 1950"),
        ("en", "May 3 1950"),
        ("en", "May , 1950"),
        ("en", "May of 1950"),
        ("de", "Montag/NN , dem/ART 3. Mai 1990"),
        ("de", "3. Sept./NN 1990"),
        ("de", "3.5.1990/ADJA"),
        ("de", "03./ADJA 05./ADJA 1990"),
    ],
)
def test_a_date(lang, date):
    pattern, frame = {
        "en": ("X was born on Y", "Holt was born on {} in Leeds ."),
        "de": ("X wurde am Y geboren", "Anna wurde am {} in Ulm geboren ."),
    }[lang]
    assert fillers(lang, pattern, frame.format(date)) == [plain(date)]


@pytest.mark.parametrize(
    ("lang", "phrase"),
    [
        ("en", "two/CD hundred/CD and fifty/CD crops"),
        ("en", "two/CD and a half/NN million crops"),
        ("en", "200/CD to 300/CD crops"),
        ("en", "USD/$ 3 million"),
        ("en", "a five/CD year/NN legal/JJ battle/NN"),
        ("de", "200/CARD bis/APPR 300/CARD Fenster"),
        ("de", "€/NN 500/CARD"),
        ("de", "die Cornell/NE University/NN"),
        ("de", "die Meier GmbH/NN &/KON Co./NE KG/NN"),
        ("de", "Prof./NN Dr./NN Anna Meier"),
        ("de", "das Vitamin/NN C/NN"),
    ],
)
def test_an_object(lang, phrase):
    pattern, frame = {
        "en": ("X earned Y", "In 1990 Acme earned {} in Leeds ."),
        "de": ("X zahlte Y", "Später/ADV hat er gelacht/VVPP und der Koch zahlte {} in Ulm ."),
    }[lang]
    assert fillers(lang, pattern, frame.format(phrase)) == [plain(phrase)]


@pytest.mark.parametrize(
    ("lang", "pattern", "text", "alone"),
    [
        ("en", "from X to Y", "Acme grew from/IN 200/CD to 300/CD crops .", "300 crops"),
        ("en", "Y left X", "On/IN May 3 , 1950 bakers/NNS left Leeds .", "1950 bakers"),
        ("en", "X founded Y", "Holt founded Acme Monday/NNP .", "Acme"),
        ("en", "X founded Y", "Holt founded Acme May 3 , 1950 .", "Acme"),
        ("en", "X left on Y", "Holt left on Easter/NNP Sunday/NNP .", "Easter Sunday"),
        ("en", "Y VERB X", "Theresa/NNP May founded Acme .", "Theresa May"),
        ("en", "X VERB Y", "Holt gave/VBD a firm good/JJ advice/NN .", "good advice"),
        ("en", "Y VERB X", "This/DT year/NN big/JJ capital founded Acme .", "big capital"),
        ("de", "X kauft Y", "Dieses/PDAT Jahr kauft Müller Fenster .", "Fenster"),
        ("de", "X VERB Y", "1990 gründeten Müller und Meier Vereine/NN .", "Vereine"),
        ("de", "X kauft Y", "Müller kauft an/APPR der Schule/NN Ulm Fenster .", "Fenster"),
        ("de", "X kauft Y", "Müller kauft in der Toskana/NE Wein/NN .", "Wein"),
        ("de", "X VERB Y", "Später/ADV traf/VVFIN Müller Kanzler/NN Meier .", "Kanzler Meier"),
        ("de", "X VERB Y", 'Müller gab dem/ART Koch "/$( Ulm "/$( .', "Ulm"),
        ("de", "X ist Y", "Anna ist 1990 bis/APPR 1995/CARD Koch .", "Koch"),
    ],
)
def test_neighbours_stay_apart(lang, pattern, text, alone):
    assert set(fillers(lang, pattern, text)) == {alone}
