"""Patterns other than subject, any verb and object: a verb spelt out, no subject, or no verb."""

import pytest

from tests.patterns.helpers import heads
from tests.patterns.vocabulary import analysed

GERMAN = [
    # A year is passed over on the way to the object, and fills the slot where there is none.
    ("gründete Y", "Müller gründete 1990 die Firma .", ["Firma"]),
    ("VERB Y", "Müller gründete 1990 in Ulm die Firma .", ["Firma"]),
    ("X hat Y", "Müller hat 1990 die Firma gegründet .", ["Müller Firma"]),
    ("X wurde Y geboren", "Anna wurde 1990 in Ulm geboren .", ["Anna 1990"]),
    # A verb without an accusative has its dative after "der".
    ("X gehört Y", "Das/ART Haus gehört/VVFIN der Bank/NN .", ["Haus Bank"]),
    ("X gehört Y", "Der Firma gehört/VVFIN das Haus .", ["Haus Firma"]),
    ("X gehört Y an", "Die Bank/NN gehört/VVFIN der Gruppe/NN an/PTKVZ .", ["Bank Gruppe"]),
    ("X stimmt Y zu", "Die Bank/NN stimmt/VVFIN der Reform/NN zu/PTKVZ .", ["Bank Reform"]),
    ("X nähert sich Y", "Das/ART Boot/NN nähert/VVFIN sich/PRF der Küste/NN .", ["Boot Küste"]),
    ("X glaubt Y", "Die Bank/NN glaubt/VVFIN der Zeugin/NN .", ["Bank Zeugin"]),
    ("X kauft Y", "Das/ART Haus kauft der Koch .", ["Koch Haus"]),
    ("X sang Y", "Die Band/NN sang/VVFIN Der Mond/NN .", ["Band Mond"]),
    ("X gründete Y", "Welchen/PWAT Verein gründete Müller ?", ["Müller Verein"]),
    ("X kauft Y", "Die neue/ADJA Bank/NN kauft der neue/ADJA Monteur/NN .", ["Monteur Bank"]),
    (
        "X gründeten Y",
        "Eine/ART Reihe/NN von Köchen/NN gründeten die Firmen/NN .",
        ["Reihe Firmen"],
    ),
    # Subjects that are not in first place, or look like something else
    ("X wurde gekauft", "Es/PPER wurde ein Haus gekauft .", ["Haus"]),
    ("X wurde verliehen", "Müller wurde die Medaille/NN verliehen/VVPP .", ["Medaille"]),
    ("X fehlt", "Es/PPER fehlt/VVFIN Geld/NN .", ["Geld"]),
    ("X:PRON hilft Y", "Es/PPER hilft/VVFIN Kindern/NN .", ["Es Kindern"]),
    ("X:PRON wurde Y genannt", "Es/PPER wurde Haus genannt/VVPP .", ["Es Haus"]),
    ("X wurde gekauft", "Die Firma wurde gegründet und ein Haus gekauft .", ["Haus"]),
    ("X wurde gekauft", "Die Firma wurde gegründet und in Ulm gekauft .", ["Firma"]),
    ("X ist Y", "Müller lacht und ist der erste/ADJA Koch .", ["Müller Koch"]),
    ("X ist ADJD", "Das/ART letzte/ADJA Jahr ist gut/ADJD .", ["Jahr"]),
    ("X wurde gelacht", "Das/ART ganze/ADJA Jahr wurde gelacht/VVPP .", []),
    ("X kauft", "Das/PDS ist alles/PIS , was/PRELS der/ART Koch kauft .", ["Koch"]),
    ("X kauft", "Das/PDS ist alles/PIS , was/PRELS die Firma kauft .", ["Firma"]),
    ("X gründeten Y", "Wir/PPER Bäcker gründeten die Firma .", ["Bäcker Firma"]),
    ("X lacht", "Er kauft , die/PRELS alte/ADJA Frau in Ulm lacht später .", ["Frau"]),
    ("X lacht", "Er kauft , der/PRELS Koch der Firma lacht später .", ["Koch"]),
    # A prepositional phrase goes with the verb, or with its noun.
    ("X lacht in Y", "Der Koch in Ulm lacht später .", []),
    ("X in Y lacht", "Der Koch in Ulm lacht später .", ["Koch Ulm"]),
    ("X lacht in Y", "In Ulm lacht der Koch .", ["Koch Ulm"]),
    ("X lebt in Y", "Müller lebt/VVFIN und lacht in Ulm .", ["Müller Ulm"]),
    ("X lebt in Y", "Müller lebt/VVFIN und lacht nicht in Ulm .", []),
    ("X VERB ADP Y", "In Ulm kauft Anna ein Haus am Fluss/NN .", ["Anna Ulm"]),
    ("X VERB ADP Y", "Anna lacht letztes Jahr in Ulm .", ["Anna Ulm"]),
    ("X VERB Y ADP Z", "Anna hat ein Haus in Ulm gekauft .", ["Anna Haus Ulm"]),
    (
        "X wurde ADP Y geboren",
        "Anna wurde im/APPRART Haus in Ulm geboren .",
        ["Anna Haus", "Anna Ulm"],
    ),
    ("X wurde in Y geboren", "1990 in Ulm wurde Anna geboren .", ["Anna Ulm"]),
    ("X und Y", "Er lacht am Fenster in Ulm und Bonn/NE .", ["Ulm Bonn"]),
    ("X der Y", "Er kauft das Haus (/$( 1990 )/$( der Firma .", ["Haus Firma"]),
    # A preposition matches its contractions with an article.
    ("X wurde in Y geboren", "Anna wurde 1990 im/APPRART Harz/NE geboren .", ["Anna Harz"]),
    ("an Y", "Er lacht am Fenster .", ["Fenster"]),
    ("an Y:ADJ", "Er lacht am/PTKA besten/ADJD .", []),
    ("am Y", "Er lacht an/APPR der Tür/NN .", []),
    ("a Y", "Er lacht an/APPR Ostern/NN .", []),
    # A second clause may leave out the verb.
    ("X kauft Y", "Müller kauft das Haus und der Koch den Laden .", ["Müller Haus"]),
    ("X kauft Y", "Müller kauft Brot/NN und Meier Käse/NN .", ["Müller Brot"]),
    ("X kauft Y", "Müller kauft Brot/NN und ein Glas/NN Wein/NN .", ["Müller Brot", "Müller Glas"]),
    ("X VERB Y", "Müller zeigt/VVFIN Anna und Meier das Haus .", ["Müller Haus"]),
    (
        "X kauft Y von Z",
        "Müller kauft das Haus von Meier und den Laden von Anna .",
        ["Müller Haus Meier", "Müller Laden Anna"],
    ),
    # Verbs that seldom have an accusative, and accusatives that look like datives
    ("X VERB Y", "Die Firma arbeitet/VVFIN Pläne/NN aus/PTKVZ .", ["Firma Pläne"]),
    ("X VERB Y", "Das/ART Haus liegt/VVFIN 5/CARD Meter/NN tief/ADJD .", []),
    ("X VERB Y", "Die Firma zählt/VVFIN 500/CARD Mitarbeiter/NN .", ["Firma Mitarbeiter"]),
    ("X VERB Y", "Die Firma setzt/VVFIN sich/PRF Ziele/NN .", ["Firma Ziele"]),
    ("X VERB Y", "Die Firma widmet/VVFIN sich/PRF Zielen/NN .", []),
    ("X VERB Y", "Die Firma lässt/VVFIN Ausnahmen/NN zu/PTKVZ .", ["Firma Ausnahmen"]),
    ("X VERB Y", "Die Firma stimmt/VVFIN Ausnahmen/NN zu/PTKVZ .", []),
    ("X VERB Y", "Müller nennt/VVFIN den Laden einen Fehler/NN .", ["Müller Laden"]),
    ("X VERB Y", "Das/ART Buch lacht und erreicht/VVFIN Platz/NN 1/CARD .", ["Buch Platz"]),
    ("X VERB Y", "Das/ART Buch kostet/VVFIN viele/PIAT Stunden/NN .", ["Buch Stunden"]),
    ("X VERB Y", "Ein Teil/NN der Köche/NN fordern/VVFIN die Wahlen/NN .", ["Teil Wahlen"]),
    # What stands before the subject's noun
    ("X VERB Y", "a/FM )/$( Der Koch kauft das Haus .", ["Koch Haus"]),
    ("X VERB Y", "§/$( 5/CARD BGB/NN regelt/VVFIN die Haftung/NN .", ["BGB Haftung"]),
    ("X VERB Y", "Beide/PIS Banken/NN gründeten die Firma .", ["Banken Firma"]),
    ("X VERB Y", "Thomas/NE '/$( Bruder/NN kauft das Haus .", ["Bruder Haus"]),
    ("X VERB Y", "Er sagte , Anna kauft Thomas/NE '/$( neuen Laden .", ["Anna Laden"]),
    ("X gründete Y", "Müller gründete 1939-1944/CARD die Firma .", ["Müller Firma"]),
    ("gründete Y", "Müller gründete 1939-44/CARD die Firma .", ["Firma"]),
    ("X VERB Y", 'Er sagte , die/PRELS "/$( neue/ADJA Firma "/$( kauft das Haus .', ["Firma Haus"]),
    # Remarks and speech
    ("X VERB Y", "Der Koch , so/ADV heißt/VVFIN es/PPER , kauft das Haus .", ["Koch Haus"]),
    ("X VERB Y", "Er lacht , weil Anna , eine Frau , das/PRELS Haus kauft .", ["Anna Haus"]),
    ("X VERB Y", '"/$( Ein Koch "/$( -/$( sagte Müller .', []),
    # The phrases inside an attribute
    ("von Y", "Er kauft ein von Müller gebautes/ADJA Haus .", ["Müller"]),
    ("kauft ein Y", "Er kauft ein von Müller gebautes/ADJA Haus .", ["Haus"]),
    ("X in Y", "Die von Meier in Ulm gebaute/ADJA Bank/NN lacht .", ["Meier Ulm"]),
    ("X lacht", "Der erste/PIS in Ulm geborene/ADJA Koch lacht später .", ["Koch"]),
]
ENGLISH = [
    ("X VERB ADP Y", "In Leeds , Holt founded a firm for/IN bakers/NNS .", ["Holt Leeds"]),
    ("X VERB ADP Y", "Holt founded Acme in Leeds .", ["Holt Leeds"]),
    ("X VERB in Y", "Holt founded a firm in Leeds .", ["Holt Leeds"]),
    ("X are ADJ", "The staff/NN are/VBP very/RB kind/JJ .", ["staff"]),
    ("X founded Y", "Holt , as/RB well/RB as Reed , founded Acme .", ["Holt Acme", "Reed Acme"]),
    ("X founded Y", "Bo left after/IN Holt and Reed founded Acme .", ["Holt Acme", "Reed Acme"]),
    ("X founded Y", "Bo left after/IN lunch/NN and Reed founded Acme .", ["Reed Acme"]),
    ("X is Y", "Holt is a baker/NN and Reed a cook/NN .", ["Holt baker"]),
    ("X VERB Y", "Holt founded the firm and Reed the bank/NN .", ["Holt firm"]),
    ("X VERB Y", "Holt gave/VBD Bo and Reed the firm .", ["Holt firm"]),
    ("X VERB Y", "Holt met Bo and Reed , a cook/NN , said Al/NNP .", ["Holt Bo", "Holt Reed"]),
    ("X VERB Y", "Holt founded the firm next/JJ door/NN .", ["Holt firm"]),
    ("X VERB Y", "Holt raised/VBD the offer $ 3 a share/NN .", ["Holt offer"]),
    ("X VERB Y", "Holt founded as many/JJ as 3 firms/NNS .", ["Holt firms"]),
    ("X VERB Y", "Holt raised/VBD the offer 3 %/NN .", ["Holt offer"]),
    ("X shows Y", "Table/NN 3 shows/VBZ the crops .", ["Table crops"]),
    ("X founded Y", "Holt himself/PRP founded Acme .", ["Holt Acme"]),
    ("X founded Y", "You/PRP bakers/NNS founded Acme .", ["bakers Acme"]),
    ("X:PRON grew", "Bo told/VBD you/PRP crops grew .", []),
    ("X grew", "Bo told/VBD you/PRP crops grew .", ["crops"]),
    ("X left", "At/IN least/JJS 3 bakers/NNS left .", ["bakers"]),
    ("X is Y", "Is/VBZ Holt a baker/NN ?", ["Holt baker"]),
    ("X is ADJ", "Is/VBZ Holt rich/JJ ?", ["Holt"]),
    ("X has Y", "Which/WDT firm has/VBZ bakers/NNS working/VBG ?", ["firm bakers"]),
    ("X VERB Y", "For/IN which firm did/VBD Holt work/VB ?", []),
    ("X VERB Y", "Has/VBZ the firm hired/VBN bakers/NNS ?", ["firm bakers"]),
    ("X works", "Saturday/NNP probably/RB works/VBZ .", ["Saturday"]),
    ("X buy Y", "Which/WDT firm did/VBD Holt buy/VB ?", ["Holt firm"]),
    ("X bought Y", "Which/WDT firm has/VBZ bought/VBN Acme ?", ["firm Acme"]),
    ("X VERB Y", "Holt looked/VBD up/RP the firm .", ["Holt firm"]),
    ("X VERB Y", "Holt looked/VBD a fool/NN .", []),
    ("VERB Y", "Then/RB , add/VB oats .", ["oats"]),
    ("VERB Y", "Have/VB a look/NN , it/PRP may help/VB .", ["look"]),
    ("X:PRON know Y", "They/PRP know/VBP Acme and you/PRP left .", ["They Acme"]),
    ("VERB Y", "Bo is with/IN people/NNS growing/VBG oats .", ["oats"]),
    ("X VERB Y", "Bo is with/IN people/NNS growing/VBG oats .", []),
    ("VERB Y", "Bo is in a talk/NN regarding/VBG oats .", []),
    ("X VERB Y:PRON", "Holt left his/PRP$ firm .", []),
    ("X VERB Y:PRON", "Holt left him/PRP .", ["Holt him"]),
    ("X VERB Y:PRON Z", "Holt left his/PRP$ firm .", ["Holt his firm"]),
    ("X of Y", "The loss/NN (/-LRB- 1990 )/-RRB- of capital grew .", ["loss capital"]),
    ("X sold Y to Z", "Holt sold/VBD Acme to Reed and Bolt to Bo .", ["Holt Acme Reed"]),
    (
        "X founded Y",
        "Leeds baking/NN teachers/NNS Al/NNP Holt and Bo Reed founded Acme .",
        ["Holt Acme", "Reed Acme"],
    ),
]


@pytest.mark.parametrize(("pattern", "text", "expected"), GERMAN)
def test_german(pattern, text, expected):
    assert heads(analysed("de", pattern, text)) == expected


@pytest.mark.parametrize(("pattern", "text", "expected"), ENGLISH)
def test_english(pattern, text, expected):
    assert heads(analysed("en", pattern, text)) == expected
