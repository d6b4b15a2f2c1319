from functools import cache

import spacy
from spacy.tokens import Doc

from spacy_hmm_tagger.pipeline.patterns.extractor import PatternExtractor
from spacy_hmm_tagger.tagsets import PENN, STTS

blank = cache(spacy.blank)


def tagged(text, lang="en", universal_in=None, **annotations):
    """A Doc from `word/TAG` items. A trailing `~` means that no space follows."""
    items = text.split(" ")
    words, tags = zip(*(item.removesuffix("~").rsplit("/", 1) for item in items), strict=True)
    if universal_in:
        table = (STTS if lang == "de" else PENN).tags
        annotations[universal_in] = [table[tag].pos for tag in tags]
    else:
        annotations["tags"] = list(tags)
    spaces = [not item.endswith("~") for item in items]
    return Doc(blank(lang).vocab, list(words), spaces, **annotations)


def extractor(*patterns, lang="en", strict=False):
    component = PatternExtractor(blank(lang), strict=strict)
    component.add_patterns(patterns)
    return component


def heads(doc):
    return [" ".join(slot.root.text for slot in each.slots.values()) for each in doc._.relations]


def texts(doc):
    return [{name: slot.text for name, slot in each.slots.items()} for each in doc._.relations]


def find(pattern, text, lang="en", strict=False, **annotations):
    return heads(extractor(pattern, lang=lang, strict=strict)(tagged(text, lang, **annotations)))
