"""A made-up language with two things that no HMM can see."""

import random

from spacy_hmm_tagger.corpus import Sentence

FILLERS = {"la": "F1", "le": "F2", "Lo": "F3", "lulu": "F3"}


def far_sentences(count, seed=0):
    """The tag of "run" follows from a word far before it, and that of a quote from its spacing."""
    rng = random.Random(seed)

    def fillers(least, most):
        return rng.choices(list(FILLERS.items()), k=rng.randint(least, most))

    sentences = []
    for _ in range(count):
        clue, tag = rng.choice([(("has", "K1"), "R1"), (("will", "K2"), "R2")])
        side = rng.choice(["OPEN", "SHUT"])
        before = [*fillers(0, 2), clue, *fillers(4, 7), ("run", tag), *fillers(2, 3)]
        words, tags = map(list, zip(*before, ('"', side), *fillers(2, 3), strict=True))
        spaces = [True] * len(words)
        spaces[len(before) - (side == "SHUT")] = False
        sentences.append(Sentence(words, tags, spaces=spaces))
    return sentences
