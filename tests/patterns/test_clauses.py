"""Patterns in plain order on clauses in any order. The tags are given, so no tagger is tested."""

from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Span

from spacy_hmm_tagger.patterns.grammar.corrections import Correction, corrected_roles
from spacy_hmm_tagger.patterns.grammar.roles import Role, rule, word_set
from spacy_hmm_tagger.patterns.grammar.tagged_words import Word
from spacy_hmm_tagger.tagsets import PENN, STTS
from tests.patterns.helpers import extractor, find, heads, tagged
from tests.patterns.vocabulary import TAGS, analysed


def cases(lang, table):
    return [
        (lang, pattern, text, expected)
        for pattern, sentences in table.items()
        for text, expected in sentences.items()
    ]


FIRMA, ACME = ["Müller Firma"], ["Holt Acme"]
GERMAN = {
    "X VERB Z": {
        "Um/KOUI Mittag/NN kauft der Koch das Haus .": ["Koch Haus"],
        "Wie/PWAV ein Koch kauft die Frau das Haus .": ["Frau Haus"],
        "Er lacht , Müller und Meier gründeten die Firma .": [*FIRMA, "Meier Firma"],
        "Er lacht , ein Koch der Firma und des/ART Vereins/NN kauft das Haus .": ["Koch Haus"],
        "Er lacht , die/PRELS beiden/PIAT Köche/NN gründeten die Firma .": ["Köche Firma"],
        "Er lacht ;/$. die/PRELS eine Frau kauft das Haus .": ["Frau Haus"],
        "Müller kauft den Laden um/APPR ihm/PPER zu helfen/VVINF .": ["Müller Laden"],
        "Müller kauft das Haus ohne/APPR sich/PRF in Ulm zu zeigen/VVINF .": ["Müller Haus"],
        "Er lacht , weil er müde/ADJD und der Koch kauft später das Haus .": ["Koch Haus"],
        "Der Koch geht/VVFIN seinen/PPOSAT Weg/NN .": ["Koch Weg"],
        "Der Koch geht/VVFIN die Treppe/NN hinauf/PTKVZ .": [],
        "Müller kauft leichten/ADJA Herzens/NN das Haus .": ["Müller Haus"],
        "Ein paar/PIAT Köche/NN gründeten die Firma .": ["Köche Firma"],
        "Der Koch rieb/VVFIN sich/PRF Salz/NN ins/APPRART Haar/NN .": ["Koch Salz"],
        "Die bis/APPR heute/ADV arme/ADJA , alte/ADJA Frau kauft das Haus .": ["Frau Haus"],
        "Die gut/ADJD und gern/ADV bezahlten/ADJA Köche/NN gründeten die Firma .": ["Köche Firma"],
        "Ein alter/ADJA in Ulm geborener/ADJA Koch kauft das Haus .": ["Koch Haus"],
        "Er lacht , die/PRELS alte/ADJA Frau Anna kauft später das Haus .": ["Frau Haus"],
        "In Ulm kauft mancher/PIAT Koch das Haus .": ["Koch Haus"],
        "Müller hat die Absicht/NN , Haus und Laden zu gründen .": ["Müller Absicht"],
        "Der Koch lebt/VVFIN ein Leben/NN in Ulm .": ["Koch Leben"],
        "In Ulm lebt/VVFIN der Koch ein Jahr .": [],
        "Müller gab derselben/PDS das Buch .": ["Müller Buch"],
        "Müller kauft Peters/NE Haus in Ulm derselben/PDS .": ["Müller Haus"],
        "Der Koch findet/VVFIN Erwähnung/NN in dem/ART Buch Die Firma .": ["Koch Erwähnung"],
    },
    "X gründete Y": {
        "Ein Jahr später gründete Müller die Firma .": FIRMA,
        "Den Verein gründete der Bäcker .": ["Bäcker Verein"],
        "Müller gründete 1990 Siemens .": ["Müller Siemens"],
        "Müller gründete letztes Jahr Siemens .": ["Müller Siemens"],
        "Müller verließ Ulm und gründete die Firma und den Verein .": [*FIRMA, "Müller Verein"],
        "Müller lacht , gründete die Firma und lacht .": FIRMA,
        "Der Verein , den der Bäcker gründete , lacht .": ["Bäcker Verein"],
        "Den Verein gründete der Bäcker nicht .": [],
        "Den Verein gründete er .": [],
        "Den Verein gründete Müller .": ["Müller Verein"],
        "In Ulm gründete der Bäcker Siemens/NN .": ["Bäcker Siemens"],
    },
    "X <gründen> Y": {
        "Müller hat die Firma gegründet .": FIRMA,
        "Er lacht , weil Müller die Firma gründen will .": FIRMA,
        "Die Firma wurde von Müller gegründet .": FIRMA,
        "Die Firma ist von Müller gegründet worden .": FIRMA,
        "Müller hat den Laden gekauft und die Firma gegründet .": FIRMA,
        "Müller und Meier gründeten die Firma .": [*FIRMA, "Meier Firma"],
        "Die Firma wurde 1990 gegründet .": [],
    },
    "<gründen> Y": {
        "In Ulm gründete Müller die Firma .": ["Firma"],
        "Die Firma wurde 1990 gegründet .": ["Firma"],
    },
    "X <einstellen> Y": {"Die Firma stellt einen Koch ein/PTKVZ .": ["Firma Koch"]},
    "X <stellen> Y": {
        "Die Firma stellt einen Koch ein/PTKVZ .": [],
        "Die Firma stellt einen Koch .": ["Firma Koch"],
    },
    "X stellt Y ein": {"Den Koch stellt die Firma in Ulm ein .": ["Firma Koch"]},
    "X <geben> Y": {"Der Koch gab der Frau ein Buch .": ["Koch Buch"]},
    "X hat Y gegründet": {"Er lacht , weil Müller die Firma gegründet hat .": FIRMA},
    "X wurde in Y geboren": {"In Ulm wurde Anna 1990 geboren .": ["Anna Ulm"]},
    "sagte X": {"Er lacht , sagte der Koch dem/ART Bäcker .": ["Koch"]},
    "X ist ART Y": {"Müller ist der Bäcker .": ["Müller Bäcker"]},
    "weil X Y gründete": {"Er lacht , weil Müller die Firma in Ulm gründete .": FIRMA},
    "X VERB Y": {
        "Müller gründete/ADJA Siemens .": ["Müller Siemens"],
        "In Ulm kauft Müller Fenster .": ["Müller Fenster"],
        "Er lacht , als/KOKOM Müller die Firma gründete .": FIRMA,
        "In Ulm kauft der Koch , weil er lacht , den Laden .": ["Koch Laden"],
        "Müller kauft das Haus des/ART Vereins/NN und den Laden .": ["Müller Haus", "Müller Laden"],
        "Die Stiftung/NN , die/PRELS die Frauen/NN gründeten , lacht .": ["Frauen Stiftung"],
        "Die Firmen/NN Siemens und Meier gründeten den Verein .": ["Firmen Verein", "Meier Verein"],
        "Die Läden/NN Obst/NN und Brot/NN gründeten den Verein .": ["Obst Verein", "Brot Verein"],
        "Minister/NN Ernst/NN Koch und Meier gründeten Siemens .": [
            "Koch Siemens",
            "Meier Siemens",
        ],
        "Müller kauft Fenster in den letzten/ADJA beiden/PIAT Läden/NN .": ["Müller Fenster"],
        "Müller läuft/VVFIN einen Marathon/NN .": ["Müller Marathon"],
        "Der Koch kauft sich/PRF ein Haus .": ["Koch Haus"],
        "Der Koch stellt sich/PRF den Laden .": [],
        "Der Koch geht/VVFIN ein Risiko/NN ein/PTKVZ .": ["Koch Risiko"],
        "Ein Buch geht/VVFIN Müller verloren/PTKVZ .": [],
        "Müller , der/PRELS lacht , gründete/ADJA den Verein .": ["Müller Verein"],
        "Müller sagte , der/PRELS Koch kauft den Laden .": ["Koch Laden"],
        "Müller will den Laden gründen/VVFIN .": ["Müller Laden"],
        "Habe/VAFIN Müller ein Buch gekauft .": [],
        "Der Koch gönnt/VVFIN sich/PRF ein Haus .": ["Koch Haus"],
        "Der Koch nennt/VVFIN das Haus ein Wunder/NN .": ["Koch Haus"],
        "Der Koch wartet/VVFIN eine Weile/NN .": [],
        "Manches/PIAT Buch hat Fenster .": ["Buch Fenster"],
        "Er lacht , und Müller und Meier gründeten die Firma .": [*FIRMA, "Meier Firma"],
        "Er hat gekauft und der Koch , der/PRELS lacht , kauft den Laden .": ["Koch Laden"],
        "Müller kauft jedes/PIAT Zeugnis/NN .": ["Müller Zeugnis"],
        "Er lacht , der/PRELS Müller kauft in Ulm das Haus .": ["Müller Haus"],
        "Er lacht , und Müller , der/PRELS lacht , kauft das Haus .": ["Müller Haus"],
        "Die Firma zahlte der Siemens ein Haus .": ["Firma Haus"],
        "Er kauft den Laden am Haus des/ART Vereins/NN , der/PRELS Fenster hat .": [],
        # A list ends where the next clause begins.
        "Er kauft den Laden und Müller in Ulm gründete die Firma .": FIRMA,
        "Meier kauft Fenster , und Müller , ein Koch , gründete die Firma .": [
            *("Meier Fenster", *FIRMA)
        ],
        "Er lacht , Müller , der/PRELS lacht , gründete die Firma .": FIRMA,
        "Er lacht , und der Koch von Müller und Meier kauft das Haus .": ["Koch Haus"],
        "Er lacht , weil er Fenster kauft und Müller die Firma gründete .": FIRMA,
        # Interruptions
        "Als/APPR Müller die Firma gründete , lacht er .": FIRMA,
        "Müller , sagte der Koch , gründete die Firma .": FIRMA,
        "Wie/PWAV gut/ADJD -/$( Müller gründete die Firma .": FIRMA,
        "Müller hat , weil er lacht , die/PRELS Firma gegründet .": FIRMA,
        "Müller gründete in Ulm , in dem/PRELS er lacht , die Firma .": FIRMA,
        "Ein Haus , in welchem/PRELS Müller die Firma gründete .": FIRMA,
        "Er lacht , die/PRELS sehr/ADV neuen Firmen/NN gründeten den Verein .": ["Firmen Verein"],
        "Er kauft den Laden , der Fenster und Türen/NN hat .": ["Laden Fenster", "Laden Türen"],
        # Case and number
        "Dies/PDS Haus hat Fenster .": ["Haus Fenster"],
        "Alles/PIAT Holz/NN braucht/VVFIN Pflege/NN .": ["Holz Pflege"],
        "Alle/PIS meine/PPOSAT Läden/NN haben/VAFIN Fenster .": ["Läden Fenster"],
        "Anna und deren/PDS Koch gründeten die Firma .": ["Anna Firma", "Koch Firma"],
        "Diese/PDS in Ulm gebauten/ADJA Läden/NN haben/VAFIN Fenster .": ["Läden Fenster"],
        "Des/ART Bäckers/NN Haus hat Fenster .": ["Haus Fenster"],
        "Des/ART Bäckers/NN neues/ADJA Haus hat Fenster .": ["Haus Fenster"],
        "In Ulm am Haus des/ART Herrn/NN Koch kauft Müller Fenster .": ["Müller Fenster"],
        "Gäste/NN , die/PRELS die Türkei/NE lieben/VVFIN .": ["Gäste Türkei"],
        "Der Koch kauft den Laden als/APPR sei/VAFIN er reich/ADJD .": ["Koch Laden"],
        "Der Ingenieur/NN kauft den Laden .": ["Ingenieur Laden"],
        "Der Lorenz/NE kauft den Laden .": ["Lorenz Laden"],
        "Müller gab ihr/PPER das Buch .": ["Müller Buch"],
        "Müller gab der Frau das Buch .": ["Müller Buch"],
        "Die Firma gab der Frau das Buch .": ["Firma Buch"],
        "Müller kauft bei/APPR uns/PPER neue/ADJA Fenster .": ["Müller Fenster"],
        "Müller kauft lauter/PIAT Fenster .": ["Müller Fenster"],
        "Die Firma hat mehr/PIAT Fenster als/KOKOM die/PDS der Frau .": ["Firma Fenster"],
        "Der nächste/ADJA Tag/NN brachte/VVFIN Regen/NN .": ["Tag Regen"],
        "August/NN kauft den Laden .": ["August Laden"],
        "Anna zählte/VVFIN die Fenster .": ["Anna Fenster"],
        "Dazu/PAV zählen/VVFIN die Läden/NN Obst/NN und Brot/NN .": [],
    },
    "X VERB Y2": {
        "Der Name/NN lautet/VVFIN Siemens .": [],
        "Dann/ADV erfolgte/VVFIN der Bau/NN in Richtung/NN Norden/NN .": [],
        "Die Firma bestand/VVFIN ihre/PPOSAT Probe/NN .": ["Firma Probe"],
        "Der Koch weist/VVFIN Fehler/NN nach/PTKVZ .": ["Koch Fehler"],
        "Die Frist/NN beträgt/VVFIN zwei/CARD Wochen/NN .": ["Frist Wochen"],
        "Der Koch lacht zwei/CARD Wochen/NN .": [],
        "Der Laden entlang/APPR der Mauer/NN hat ein Fenster .": ["Laden Fenster"],
        "Der Koch rennt/VVFIN den Fluss/NN entlang/APPO .": [],
        "Ende/NN des/ART Jahres/NN gründete Müller die Firma .": FIRMA,
        "Ende/NN 1990 gründete Müller die Firma .": FIRMA,
        'Im/APPRART Laden "/$( Meier "/$( lacht Müller .': [],
        "Müller kauft Fenster im/APPRART Laden Holzbau/NN .": ["Müller Fenster"],
        'Müller trug/VVFIN den Namen/NN "/$( Meier "/$( .': ["Müller Namen"],
        "Müller kauft Fenster für/APPR das Haus 7/CARD .": ["Müller Fenster"],
        "Müller traf/VVFIN in Ulm Kanzler/NN Meier .": ["Müller Meier"],
        "Dann/ADV zeigt/VVFIN das ZDF/NE Filme/NN .": ["ZDF Filme"],
        "Die Anträge/NN 7/CARD und 8/CARD ändern/VVFIN das Buch .": ["Anträge Buch"],
        'Die Firma gab sich/PRF den Namen/NN "/$( Meier "/$( .': ["Firma Namen"],
        "Der Koch reicht/VVFIN den Gästen/NN Wein/NN .": ["Koch Wein"],
        "Die Firma leiht/VVFIN der Frau Geld/NN .": ["Firma Geld"],
        "Müller gab Anna in Ulm Blumen/NN .": ["Müller Blumen"],
        "Er lacht , weil die Türkei/NE Käse/NN kauft .": ["Türkei Käse"],
        "Müller kauft Fenster mit/APPR zwei/CARD solchen/PIAT Rahmen/NN .": ["Müller Fenster"],
        "Die Leitung/NN in Ulm und der Koch gründeten die Vereine/NN .": ["Leitung Vereine"],
        "Die Roten/NN Ulm Union/NN kauft eine Wohnung/NN .": ["Roten Wohnung"],
        "Er lacht , Köche/NN aus/APPR Ulm und Bonn/NE gründeten die Firma .": ["Köche Firma"],
        "Er lacht , der Koch , ein Bäcker , kauft das Haus .": ["Koch Haus"],
        "Später/ADV kauft Müller , ein Bäcker , das Haus .": ["Müller Haus"],
        "Müller zahlte , kauft aber/ADV das Haus .": ["Müller Haus"],
        "Die Firma wird von Müller geleitet/VVFIN .": FIRMA,
        "Der 30-jährige/NN Koch kauft das Haus .": ["Koch Haus"],
        "Dann/ADV kauft der von Anna bezahlte/VVFIN Koch das Haus .": ["Koch Haus"],
        "Der aus/APPR Ulm geflüchtete/ADJA Koch Müller , der/PRELS lacht , hat Geld/NN .": [
            "Koch Geld"
        ],
        "Die/PDS nur/ADV in Ulm bekannte/ADJA alte/ADJA Frau kauft das Haus .": ["Frau Haus"],
        "Später/ADV wurde das Haus von zwei/CARD Köchen/NN gekauft .": ["Köchen Haus"],
        "Später/ADV wurde das Haus vom/APPRART Koch in Ulm gekauft .": ["Koch Haus"],
        "Später/ADV wurde das Haus von Köchen/NN gekauft .": ["Köchen Haus"],
        "Der Zweite/NN Bericht/NN der Firma hat Fehler/NN .": ["Bericht Fehler"],
        "Die meisten/PIS KMU/NE haben/VAFIN einen Koch .": ["KMU Koch"],
        "Jeder/PIS gut/ADJD bezahlte/ADJA Koch kauft das Haus .": ["Koch Haus"],
        "Er sagte , der/PRELS von Anna bezahlte/ADJA Koch kauft das Haus .": ["Koch Haus"],
        "Weniger/PIAT Lohn/NN bringt/VVFIN neue/ADJA Sorgen/NN .": ["Lohn Sorgen"],
        "Müller zählt/VVFIN Anna zu/APPR den Köchen/NN .": ["Müller Anna"],
        "Die Firma gab sich/PRF den Namen/NN .": ["Firma Namen"],
        "Müller , geboren 1990 in Ulm , gründete die Firma .": FIRMA,
        "Müller kauft den Stahlkonzern/NN .": ["Müller Stahlkonzern"],
        "Müller sucht/VVFIN den Jungen/NN .": ["Müller Jungen"],
        "Anna bekam/VVFIN mit/APPR zehn/CARD Jahren/NN guten/ADJA Rat/NN .": ["Anna Rat"],
        "Die Köche/NN kochen/VVFIN viel/PIAT Reis/NN den man/PIS gern/ADV mag/VMFIN .": [
            "Köche Reis"
        ],
        "Dann/ADV kauft Anna Koch das Haus .": ["Koch Haus"],
        "Dann/ADV kauft Anna Koch 5/CARD Fenster .": ["Koch Fenster"],
        "Er lacht , und die/PRELS von Anna bezahlten/ADJA Köche/NN gründeten die Firma .": [
            "Köche Firma"
        ],
        "Sowohl/KON Müller als/KON auch/ADV Meier gründeten die Firma .": [*FIRMA, "Meier Firma"],
        "Müller kauft nicht nur/ADV Fenster , sondern/KON auch/ADV das Haus .": [
            "Müller Fenster",
            "Müller Haus",
        ],
        "Müller gründete 1990 die Firma und 1995/CARD den Verein .": [*FIRMA, "Müller Verein"],
        "Gegründet/VVPP wurde die Firma von Müller , der/PRELS lacht .": FIRMA,
        "Gegründet/VVPP wurde ein Verein von Köchen/NN in Ulm .": [],
        "Müller kauft das Haus und Anna lacht .": ["Müller Haus"],
        "Er lacht , ohne/APPR dass/KOUS Müller das Haus kauft .": [],
        "Müller gründete am 3.5.1990/CARD die Firma .": FIRMA,
        "Müller gründete am Montag/NN Siemens .": ["Müller Siemens"],
        "Müller kauft das Haus und auch/ADV Anna lacht .": ["Müller Haus"],
        "Mehr/PIAT als/KOKOM 9/CARD Köche/NN gründeten die Firma .": ["Köche Firma"],
        "Müller kauft bis/APPR zu/APPR 9/CARD Fenster .": ["Müller Fenster"],
        "Müller traf/VVFIN Anna Koch in Ulm .": ["Müller Koch"],
        "Das/ART Haus wurde für/APPR den Bau/NN von Fenstern/NN gekauft .": [],
    },
    "X:PRON VERB Y": {
        "Sie/PPER gründeten Vereine/NN .": ["Sie Vereine"],
        "Den Laden habt/VAFIN ihr/PPER gekauft .": ["ihr Laden"],
        "Er lacht , bevor/KOUS ihr/PPER die Firma kauft .": ["ihr Firma"],
    },
    "X VERB": {
        "Anna ist müde/ADJD und der Koch lacht .": ["Koch"],
        "Anna half/VVFIN ihr/PPER .": ["Anna"],
        "Anna folgte/VVFIN der Frau .": ["Anna"],
        "Er lacht , weil er zahlte und ein Koch kam/VVFIN .": ["Koch"],
        "Er lacht , weil Anna den Laden verließ und das Haus kauft .": ["Anna", "Anna"],
    },
    "X wie Y": {
        "Er kauft Fenster , wie/KOKOM Rahmen/NN , Türen/NN usw./ADV": [
            "Fenster Rahmen",
            "Fenster Türen",
        ],
        "Er kauft Fenster , wie/PWAV Anna sagte .": [],
    },
    "X lacht in Y": {
        "Anna lacht in Ulm und in Bonn/NE .": ["Anna Ulm", "Anna Bonn"],
        "Anna lacht in Ulm und in Bonn/NE lacht Meier .": ["Anna Ulm", "Meier Bonn"],
    },
    "dass X Y kauft": {"dass/KOUS Müller , der/PRELS lacht , das Haus kauft .": ["Müller Haus"]},
    "Y gegründet": {"Müller hat die Firma gegründet .": ["Firma"]},
}
ENGLISH = {
    "X founded Y": {
        "In 1990 , trained/VBN bakers/NNS founded Acme .": ["bakers Acme"],
        "In 1990 Holt founded Acme .": ACME,
        "In May 1990 Holt founded Acme .": ACME,
        "Holt left Leeds and founded Acme .": ACME,
        "Bo met Holt , who founded Acme .": ACME,
        "Acme , which Holt founded , grew .": ACME,
        "Bo met a firm founded/VBN by Holt .": ["Holt firm"],
        "In Leeds , Holt and Reed founded Acme .": [*ACME, "Reed Acme"],
        "Holt founded Acme and Reed founded Bolt .": [*ACME, "Reed Bolt"],
        "Holt founded Acme but not Bolt .": ACME,
        "Acme was not founded/VBN by Holt .": [],
        "Acme was almost founded/VBN by Holt .": [],
    },
    "X <found> Y": {"Acme was founded/VBN in 1990 by Holt .": ACME},
    "X:PROPN founded Y": {"the firm and Holt founded Acme .": ACME},
    "X founded a Y": {"Holt founded the capital and a firm .": ["Holt firm"]},
    "X founded Y (in Z)?": {"In 1990 Holt founded Acme .": ["Holt Acme 1990"]},
    "X founded ANY* Y": {"Acme was founded/VBN by Holt .": []},
    "X sold Y to Z on W": {
        "Acme was sold on May 3 to Bolt by Holt .": ["Holt Acme Bolt May"],
    },
    "X such as Y": {
        "crops such as oats , beans and Acme": ["crops oats", "crops beans", "crops Acme"]
    },
    "X is the capital of Y": {"Bo met Leeds , which is the capital of Acme .": ["Leeds Acme"]},
    "X wants to found Y": {"Bo met Holt , who wants to found Acme .": ACME},
    "X <turn down> Y": {"Holt turned Acme down .": ACME, "Holt turned down Acme .": ACME},
    "X took over Y": {"Holt took/VBD over/IN Acme .": ACME},
    "X <turn> Y": {"Holt turned Acme down .": []},
    "X VERB Y": {
        "Holt grew , said Bo .": [],
        "Acme earned 1.2 million .": [],
        "Holt founded yet/CC another/DT firm .": ["Holt firm"],
        "Half/NN of the crops need/VBP capital .": ["Half capital"],
        "Each/DT sold firm wants capital .": ["firm capital"],
        "To/TO leave/VB Leeds takes/VBZ capital .": [],
        "Bo met a firm that/WDT last/JJ year/NN founded Acme .": ["Bo firm", "firm Acme"],
        "Holt left a couple/NN of years/NNS ago/RB .": [],
        "Bo met a firm which Holt said grew .": ["Bo firm"],
        "Acme is in oats and dried/VBD beans .": [],
        "Bo met firms/NNS that/WDT control/NN Acme .": ["Bo firms", "firms Acme"],
        "Holt may ban/NN the offer .": ["Holt offer"],
        "Holt founded/VBN firms/NNS .": ["Holt firms"],
        "Acme is a family/NN owned/VBN firm .": [],
        "Acme grew , with/IN Holt buying/VBG Bolt .": ["Holt Bolt"],
        "Holt made/VBD Bo laugh/VB .": ["Holt Bo"],
        "Bo approved/VBD of the way/NN Holt founded Acme .": ACME,
        "Bo met men/NNS and women/NNS who founded Acme .": [
            *("Bo men", "Bo women", "men Acme", "women Acme")
        ],
        "Bo met the owner/NN of a firm which founded Acme .": ["Bo owner", "firm Acme"],
        "The/DT offer , if a good/JJ one/NN , wants capital .": ["offer capital"],
        "What/WP did/VBD Holt found ?": [],
        "Holt , a baker/NN and cook/NN , founded Acme .": ACME,
        "Do/VB the dishes/NNS , feed/VB the cat/NN .": [],
        "Acme earned at/IN least/JJS 3 prizes/NNS .": ["Acme prizes"],
        "Acme earned more/JJR than/IN 3 prizes/NNS .": ["Acme prizes"],
        "Holt took/VBD over/IN Acme .": ACME,
        "Holt left last/JJ year/NN the firm .": ["Holt firm"],
        "Holt started/VBD selling/NN oats .": [],
        "Holt founded a hotel/NN //SYM spa/NN .": ["Holt hotel", "Holt spa"],
        "Holt founded a hotel/NN //SYM spa/NN firm .": ["Holt firm"],
        "Holt met AC/NNP //SYM DC/NNP .": ["Holt DC"],
        "No/DT hotel/NN //SYM spa/NN sold/VBD oats .": [],
        "Bo helped/VBD Holt found Acme .": ["Bo Holt", *ACME],
        "Bo had/VBD Holt found Acme .": ["Bo Holt"],
        "Holt chose/VBD May 1990 .": ["Holt May"],
        "Holt left May 3 .": [],
        "As/IN we/PRP said in Leeds , men/NNS who left Bolt founded Acme .": [
            "men Acme",
            "men Bolt",
        ],
        "Bo left Leeds and the man/NN who met Reed founded Acme .": [
            "Bo Leeds",
            "man Acme",
            "man Reed",
        ],
        "Bo met the man/NN who said Holt founded Acme .": ["Bo man", *ACME],
        "Bo left as farmers/NNS sell/VB the crops .": ["farmers crops"],
        "We/PRP asked that/IN Holt sell/VB oats .": ["Holt oats"],
        "From/IN under/IN the roof/NN Holt founded Acme .": ACME,
        "Bo left , except/IN that/DT old/JJ men/NNS founded Acme .": ["men Acme"],
        "Bo left because/IN increased/VBN high/JJ rents/NNS hurt/VBD Acme .": ["rents Acme"],
        "Holt met Bo \"/`` the Kid/NNP \"/'' .": ["Holt Bo"],
        "That/DT same/JJ year/NN a man/NN named/VBN Bo founded Acme .": ["man Acme"],
        "In the film/NN Holt and Reed founded Acme .": [*ACME, "Reed Acme"],
        "Oats/NNS , beans in Leeds and crops need/VBP capital .": [
            *("Oats capital", "beans capital")
        ],
        "Do/VBP cats/NNS see/VB crops like/IN men/NNS do/VBP ?": ["cats crops"],
        "If it/PRP was sold Holt founded Acme .": ACME,
        "More/JJR rules/NNS , close/VBP the door/NN .": [],
        "Holt never/RB in his/PRP$ life/NN founded a firm .": [],
        "Holt met Bo , left the firm .": ["Holt Bo", "Holt firm"],
        "Holt wants to leave/VB and sell/VBP oats .": [],
        "Holt shall/VBD found Acme .": ACME,
        "Holt in 1990 handed/VBN out/RP oats .": ["Holt oats"],
        "Tests/NNS showed/VBD damage/NN , and the firm grew .": ["Tests damage"],
        "Bo said that/IN on May 3 , Holt and Reed founded Acme .": [*ACME, "Reed Acme"],
        "Holt , of Leeds , Bolt , founded Acme .": ACME,
        "Did Holt , the baker/NN , found Acme ?": ACME,
        "Holt quit/VB the firm .": ["Holt firm"],
        "Bo asked whether Acme ships/NNS oats .": ["Acme oats"],
        "Men/NNS who study/NN the crops grew .": ["Men crops"],
        "Holt left Leeds , and the men/NNS sell/VB oats .": ["Holt Leeds", "men oats"],
        "It/PRP is a firm here/RB that/WDT founded Acme .": ["firm Acme"],
        "It/PRP is a lot/NN of men/NNS that/WDT founded Acme .": ["men Acme"],
        "It/PRP is the list/NN of men/NNS that/WDT founded Acme .": ["men Acme"],
        "It/PRP is the son/NN of Bo Holt , who founded Acme .": ACME,
        "It/PRP is Holt , who grew and who founded Acme .": ACME,
        # Word order decides where the grammar finds no subject,
        "The/DT price/NN of oats need/VBP the capital .": ["price capital"],
        "The/DT firm , I/PRP think/VBP , will/MD need/VB capital .": ["firm capital"],
        "In Leeds the firm and the baker/NN founded Acme .": ["firm Acme", "baker Acme"],
        "The/DT plan/NN to sell/VB oats wants capital .": ["plan capital"],
        # and a verb of the wrong number is one, unless a compound goes on.
        "Bo asked that/IN the firm sell/VB the crops .": ["firm crops"],
        "The/DT firm sell/VBP the crops .": ["firm crops"],
        "The/DT cost/NN of the trust/NN fund/VBP report/NN .": [],
        "Holt having/VBG founded/VBN Acme , Bo left .": ACME,
        "Holt then/RB quickly/RB founded/VBN firms/NNS .": ["Holt firms"],
        "Miss/VB Holt founded Acme .": ACME,
        "Bo made/VBD sure/JJ bakers/NNS sell/VBP oats .": ["bakers oats"],
        "If Holt left the firm in Leeds grew .": ["Holt firm"],
        "Holt signed/VBD order/NN 3 today/NN .": ["Holt order"],
        "Holt founded a stage/NN 3 firm .": ["Holt firm"],
        "The/DT firm wants an/DT opening/VBG , Bo said .": ["firm opening"],
        "Bo swore/VBD that/DT bakers/NNS need/VBP oats .": ["bakers oats"],
        "Rent/VB control/NN has/VBZ earned/VBN capital .": ["control capital"],
        "Bo asked that/IN the firm now/RB sell/VB the crops .": ["firm crops"],
        "Holt commands/VBZ respect/NN .": ["Holt respect"],
        "Acme was taken/VBN by force/NN .": [],
        "We/PRP as bakers/NNS need/VBP oats .": [],
        "Bo met a friend/NN of the firm that/WDT founded Acme .": ["Bo friend"],
    },
    "X:PRON VERB Y": {
        "Bo left , we/PRP then/RB sell/VB the crops .": ["we crops"],
        "Bo may swear/VB she/PRP wants oats .": ["she oats"],
    },
    "X VERB Y2": {
        "Bo said that/IN dried/VBN old/JJ beans will/MD feed/VB cows/NNS .": ["beans cows"],
        "The estimated/VBN $ 3 million loss/NN will/MD hurt/VB Acme .": ["loss Acme"],
        "Wind/VB farms/NNS often/RB need/VBP capital .": ["farms capital"],
        "The mix/NN of oats in the crops affect/VB the firm .": ["mix firm"],
        "Bo met Holt , whose/WP$ firm created/VBN jobs/NNS .": ["Bo Holt", "firm jobs"],
        "Bo left and a baker/NN created/VBN jobs/NNS .": ["baker jobs"],
        "Bo is a local/JJ , family/NN owned/VBN firm .": [],
        "Bo has/VBZ predicted/VBN Acme will/MD sell/VB oats .": ["Acme oats"],
        "Acme reached/VBD a price/NN of $ 3 a ton/NN .": ["Acme price"],
        "Holt gave/VBD the owner/NN of Acme a loan/NN .": ["Holt loan"],
        "Bo plays/VBZ DVD/NNP 's/POS , he/PRP said .": ["Bo DVD"],
        "Bo instructed/VBD Holt to leave/VB .": ["Bo Holt"],
        "Holt as/RB well/RB as Reed founded Acme .": [*ACME, "Reed Acme"],
        "Holt founded Acme , as/RB well/RB as Bolt .": [*ACME, "Holt Bolt"],
        "Holt founded not only/RB Acme but also/RB Bolt .": [*ACME, "Holt Bolt"],
        "Holt founded Acme and also/RB left Leeds .": [*ACME, "Holt Leeds"],
        "Holt founded Acme and also/RB Reed left Leeds .": [*ACME, "Reed Leeds"],
        "Holt never/RB founded Acme as/RB well/RB as Bolt .": [],
        "Holt grew up/IN to 3 crops .": ["Holt crops"],
        "Holt owns/VBZ 3 percent/NN of Acme .": ["Holt percent"],
        "Acme doubled/VBD the amount/NN of time/NN bakers/NNS can/MD work/VB .": ["Acme amount"],
        "Holt this/DT year/NN founded Acme .": ACME,
        "Holt , based/VBN in Reno/NNP , Nevada/NNP , founded Acme .": ACME,
        "Holt from/IN the firm in Leeds , will/MD found Acme .": ACME,
        "Bo left , for/IN Holt founded Acme .": ACME,
        "The bakers/NNS left and have/VBP founded/VBN Acme .": ["bakers Acme"],
        "The estimated/VBN 3 bakers/NNS founded Acme .": ["bakers Acme"],
        "A plan/NN by the firm of the king/NN on the use/NN of the oats listed/VBN 3 goals/NNS .": [
            "plan goals"
        ],
    },
    "X of Y": {
        "the \"/`` big/JJ men/NNS like/IN Bo \"/'' of Leeds": ["Bo Leeds"],
        "a firm of 3 years/NNS old/JJ": ["firm years"],
    },
    "{kind} such as {example}": {
        "Bo grew crops , such as oats and beans .": ["crops oats", "crops beans"],
        "The crops , such as oats , grew .": ["crops oats"],
        "Bo grew crops such as oats , beans , etc./FW": ["crops oats", "crops beans"],
        "Bo grew crops such as oats and rye/NN , as/RB well/RB as beans .": [
            "crops oats",
            "crops rye",
            "crops beans",
        ],
    },
    "X grew in Y": {
        "The crops , such as oats , grew in Leeds .": ["crops Leeds"],
        "Acme grew in Leeds and in York/NNP .": ["Acme Leeds", "Acme York"],
        "Acme grew in Leeds and in York/NNP Holt left .": ["Acme Leeds"],
        "Acme grew in more/JJR than/IN 3 towns/NNS .": ["Acme towns"],
        "Acme grew and left in May .": [],
    },
    "X was sold by Y": {"Acme was sold and closed/VBN by Holt .": ["Acme Holt"]},
    "X found Y": {"Bo saw/VBD Holt found Acme .": ACME},
    "X found": {"What/WP did/VBD Holt found ?": ["Holt"]},
    "VERB Y": {"Holt was sold a firm .": ["firm"]},
}


@pytest.mark.parametrize(
    ("lang", "pattern", "text", "expected"), cases("de", GERMAN) + cases("en", ENGLISH)
)
def test_a_pattern_in_plain_order(lang, pattern, text, expected):
    assert heads(analysed(lang, pattern, text)) == expected


@pytest.mark.parametrize(
    ("lang", "text", "mood"),
    [
        ("en", "Holt founded Acme .", "asserted"),
        ("en", "Did Holt found Acme ?", "asked"),
        ("en", "\"/`` Did Holt found Acme ? \"/'' asked Bo .", "asked"),
        ("en", "Holt founded Acme in \"/`` Who/WP is Bo ? \"/'' in 1990 .", "asserted"),
        ("en", "Bo asked whether Holt founded Acme .", "asked"),
        ("en", "Bo asked if Holt founded Acme .", "asked"),
        ("en", "And/CC which firm founded Acme ?", "asked"),
        ("en", "Bo asked :/: \"/`` Which/WDT firm founded Acme ? \"/''", "asked"),
        ("en", "In which year/NN did/VBD Holt found Acme ?", "asked"),
        ("en", "Because/IN Holt founded Acme , did/VBD Bo leave/VB ?", "asserted"),
        ("en", "Did Bo meet/VB Holt , who founded Acme ?", "asserted"),
        ("en", "If Holt left and founded Acme , Bo left .", "conditional"),
        ("en", "If Bo left , Holt founded Acme .", "conditional"),
        ("en", "Holt founded Acme if Bo left .", "conditional"),
        ("en", "Holt founded Acme , and if Bo left , Reed left .", "asserted"),
        ("en", "Had Holt founded/VBN Acme , Bo left .", "conditional"),
        ("en", "Holt may found Acme .", "modal"),
        ("en", "May 3 , 1950 , Holt founded Acme .", "asserted"),
        ("en", "On/IN Monday/NNP , May 3 , 1950 , Holt founded Acme .", "asserted"),
        ("en", "Bo let/VBD Holt found Acme .", "modal"),
        ("en", "Bo saw/VBD Holt found Acme .", "asserted"),
        ("en", "Holt may/NNP found/VBD Acme .", "modal"),
        ("de", "Müller hat die Firma gegründet .", "asserted"),
        ("de", "Die Firma wird von Müller gegründet .", "asserted"),
        ("de", "Hat Müller die Firma gegründet ?", "asked"),
        ("de", "Er sagte , ob Müller die Firma gründete .", "asked"),
        ("de", "Wenn Müller die Firma gründete , lacht er .", "conditional"),
        ("de", "Wenn er lacht , gründete Müller die Firma .", "conditional"),
        ("de", "Gegründet/VVPP wurde die Firma von Müller , der/PRELS lacht .", "asserted"),
        ("de", "Müller will die Firma gründen .", "modal"),
        ("de", "Müller wird die Firma gründen .", "modal"),
    ],
)
def test_the_mood(lang, text, mood):
    doc = analysed(lang, "X <found> Y" if lang == "en" else "X <gründen> Y", text)
    assert [relation.mood for relation in doc._.relations] == [mood]


@pytest.mark.parametrize("strict", [False, True])
def test_a_slot_asks_for_an_entity_type(strict):
    doc = tagged("Holt/NNP sold/VBD Acme/NNP ./. Bolt/NNP sold/VBD Acme/NNP")
    doc.ents = [Span(doc, 0, 1, "PERSON"), Span(doc, 2, 3, "ORG"), Span(doc, 4, 5, "ORG")]
    assert heads(extractor("X:PERSON sold Y:GPE|ORG", strict=strict)(doc)) == ACME


def test_strict_mode_keeps_to_the_order_of_the_text():
    text = "Den/ART Verein/NN gründete/VVFIN Müller/NE und/KON Meier/NE"
    assert find("X gründete Y", text, "de", strict=True) == ["Verein Müller"]


@pytest.mark.parametrize(
    ("lang", "pattern", "text", "expected"),
    [
        # "my selling" is a noun, which the verb's negation does not reach
        ("en", "VERB DET Y", "Bo is not glad/JJ of my/PRP$ selling/VBG the firm .", ["firm"]),
        ("en", "X VERB", "No/DT owner/NN of the firm left .", []),
        ("en", "X VERB", "Bo is not in Leeds , Holt left .", ["Holt"]),
        ("en", "ADP X", "Holt was not paid/VBN by Bo .", ["Bo"]),
        ("de", "X VERB", "Er sagte , dass/KOUS er keine Firma und Fenster kauft .", []),
        ("de", "ADJA X", "Er lacht in sonst/ADV nie/ADV gehörter/ADJA Art/NN .", []),
    ],
)
def test_how_far_a_negation_reaches_in_strict_mode(lang, pattern, text, expected):
    assert heads(analysed(lang, pattern, text, strict=True)) == expected


@pytest.mark.parametrize(
    ("before", "pos", "expected"),
    [("the", "DET", []), ("that", "DET", []), ("that", "PRON", ["baker"])],
)
def test_a_compound_after_a_pronoun_stays_a_verb_in_strict_mode(before, pos, expected):
    text = f"met/VBD {before}/DT well/RB~ -/HYPH~ known/VBN baker/NN"
    universal = ["VERB", pos, "ADV", "PUNCT", "VERB", "NOUN"]
    assert find("VERB Y", text, strict=True, pos=universal) == expected


@pytest.mark.parametrize(
    ("text", "times"), [("Holt founded Acme .", 0), ("Holt not founded Acme .", 1)]
)
def test_strict_mode_works_out_its_own_roles_only_where_they_matter(monkeypatch, text, times):
    spy = Mock(wraps=corrected_roles)
    monkeypatch.setattr("spacy_hmm_tagger.patterns.grammar.strict.corrected_roles", spy)
    assert heads(analysed("en", "X ADV? founded Y", text, strict=True)) == ([] if times else ACME)
    assert spy.call_count == times


def test_a_match_of_a_lemma_reaches_its_separated_particle():
    doc = analysed("de", "X <einstellen> Y", "Die Firma stellt einen Koch in Ulm ein/PTKVZ .")
    assert [each.span.text for each in doc._.relations] == [
        "Die Firma stellt einen Koch in Ulm ein"
    ]


def test_a_row_of_tags_is_no_statement_and_is_never_reordered():
    doc = analysed("de", "ADJA NN", "Das/ART Haus hat keine neuen Fenster .")
    assert [relation.span.text for relation in doc._.relations] == ["neuen Fenster"]
    assert heads(analysed("de", "NE VVFIN", "In 1990 gründete Müller die Firma .")) == []


@pytest.mark.parametrize("spelling", ["ſtellt", "stel\u00adlt", "\ufb06ellt", "𝐬𝐭𝐞𝐥𝐥𝐭"])
def test_words_are_compared_in_their_plain_form(spelling):
    for in_pattern, in_text in ((spelling, "stellt"), ("stellt", spelling)):
        text = f"Müller \u200b/_SP {in_text}/VVFIN Fenster"
        assert heads(analysed("de", f"X {in_pattern} Y", text)) == ["Müller Fenster"]
    doc = analysed("de", f"X <{spelling}> Y", "Müller ſtellt/VVFIN Fenster")
    assert heads(doc) == ["Müller Fenster"]


def test_a_verb_after_a_modal_is_its_own_lemma():
    doc = tagged("Holt/NNP may/MD found/VBD Acme/NNP", lemmas=["Holt", "may", "find", "Acme"])
    assert heads(extractor("X <found> Y", "X <find> Z")(doc)) == ACME


def test_a_correction_needs_its_context_and_its_words():
    words = [Word(text, "", "", at, at + 1, at) for at, text in enumerate(["the", "a", "b", "a"])]
    roles = {"the": Role.ARTICLE, "a": Role.ADVERB, "b": Role.ADVERB}

    def corrected(*corrections):
        return corrected_roles(words, lambda text, *_: roles[text], corrections)[1][1:4]

    after_article = "EDGE ARTICLE ADVERB{0,2} < ADVERB = NOUN >"
    assert corrected(Correction(after_article)) == Role.NOUN * 3
    assert corrected(Correction(f"{after_article} ADVERB", word_set("a"))) == (
        Role.NOUN + Role.ADVERB * 2
    )
    assert corrected(Correction("< ADVERB{2} = NAME >", frozenset({"b a"}))) == (
        Role.ADVERB + Role.NAME * 2
    )
    second = Correction("NOUN < ADVERB = NAME >")
    assert corrected(Correction(after_article, test=lambda text: text == "b"), second) == (
        Role.ADVERB + Role.NOUN + Role.NAME
    )


def test_a_rule_names_its_roles():
    phrase = rule("DETERMINER? [ADJECTIVE NUMBER]{0,2} NOUNS  # the two old *cats*")
    assert phrase.fullmatch(Role.DETERMINER + Role.NUMBER + Role.ADJECTIVE + Role.NAME)
    assert not phrase.fullmatch(Role.DETERMINER + Role.ADVERB + Role.NOUN)


@given(st.data(), st.sampled_from([("en", PENN), ("de", STTS)]))
def test_any_row_of_the_grammars_words_gives_well_formed_relations(data, language):
    lang, tagset = language
    known = [(word, tag) for tag, words in TAGS[lang].items() for word in words.split()]
    mistagged = st.tuples(
        st.sampled_from([word for word, _ in known]), st.sampled_from(sorted(tagset.tags))
    )
    items = data.draw(st.lists(st.sampled_from(known) | mistagged, min_size=1, max_size=25))
    text = " ".join(f"{word}/{tag}" for word, tag in items)
    pattern = "(X VERB|<found>|<gründen>) Y? (ADP Z)?"
    for relation in analysed(lang, pattern, text)._.relations:
        assert all(relation.span.start <= slot.start for slot in relation.slots.values())
        assert all(slot.end <= relation.span.end for slot in relation.slots.values())
