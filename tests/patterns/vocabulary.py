"""Sentences with given tags. Only a word that is not listed here needs its own: `lacht/VVFIN`."""

from spacy.tokens import Doc

from tests.patterns.helpers import blank, extractor

TAGS = {
    "de": {
        "NE": "Müller Meier Siemens Ulm Anna",
        "NN": "Firma Verein Bäcker Koch Jahr Laden Frau Buch Mai Millionen Euro Haus Fenster",
        "ART": "der die den einen ein eine das Den Die Der Ein",
        "PRELS": "welche",
        "PIAT": "keine",
        "ADJA": "3. letztes neuen",
        "CARD": "1990 1,2",
        "VVFIN": "gründete gründeten stellt verließ gab sagte zahlte lacht kauft",
        "VVINF": "gründen",
        "VVPP": "gegründet gekauft geboren",
        "VAFIN": "hat wurde ist wird Hat",
        "VAPP": "worden",
        "VMFIN": "will",
        "APPR": "in In von",
        "APPRART": "am",
        "KOUS": "weil Wenn ob",
        "KON": "und",
        "ADV": "später",
        "PPER": "Er er",
        "PTKNEG": "nicht",
        "PTKZU": "zu",
        "$,": ",",
        "$.": ". ?",
    },
    "en": {
        "NNP": "Holt Reed Acme Bolt Bo Leeds May",
        "NN": "firm offer capital",
        "NNS": "crops oats beans",
        "DT": "a the A The",
        "JJ": "such",
        "CD": "1990 1950 3 1.2 million",
        "$": "$",
        "VBD": "founded left met was earned turned asked Did Had said grew",
        "VBZ": "is wants",
        "VBN": "born sold",
        "VB": "found",
        "MD": "may",
        "IN": "in In by on of as If if whether",
        "TO": "to",
        "WP": "who",
        "WDT": "which",
        "CC": "and but",
        "RB": "not almost",
        "RP": "down",
        ",": ",",
        ".": ". ?",
    },
}
LEMMAS = {
    "gründen": "gründete gründeten gegründet Gegründet",
    "stellen": "stellt",
    "geben": "gab",
    "found": "founded",
    "turn": "turned",
}


def analysed(lang, pattern, text, strict=False):
    tag_of = {word: tag for tag, words in TAGS[lang].items() for word in words.split()}
    lemma_of = {word: lemma for lemma, words in LEMMAS.items() for word in words.split()}
    items = [item.rsplit("/", 1) if "/" in item else (item, tag_of[item]) for item in text.split()]
    words, tags = map(list, zip(*items, strict=True))
    lemmas = [lemma_of.get(word, word) for word in words]
    doc = Doc(blank(lang).vocab, words, tags=tags, lemmas=lemmas)
    return extractor(pattern, lang=lang, strict=strict)(doc)
