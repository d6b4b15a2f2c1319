from itertools import permutations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_hmm_tagger.patterns.language.any_order import Option, Place, Reading, Search, Stretch
from spacy_hmm_tagger.patterns.language.automaton import Automaton, Edge, Lattice
from spacy_hmm_tagger.patterns.language.syntax import WORD, parse_pattern

LETTERS = st.sampled_from("ab")
PLACES = st.tuples(st.lists(LETTERS, min_size=1, max_size=3), st.sampled_from("!?*"))


def every_order(places):
    """By brute force: each choice of words, where one at least stands in each required place."""
    choices = []
    for place in places:
        most = len(place.options) if place.repeats else 1
        words = [option.group for option in place.options]
        choices.append(
            [c for n in range(place.is_required, most + 1) for c in permutations(words, n)]
        )
    # A match may end before a later place.
    ends = range(2, len(places) + 1)
    return {sum(choice, ()) for end in ends for choice in product(*choices[:end])}


@settings(max_examples=150)
@given(st.lists(LETTERS, min_size=2, max_size=5), LETTERS, LETTERS, st.lists(PLACES, max_size=3))
def test_the_search_finds_what_trying_every_order_finds(pattern, subject, verb, rest):
    letters, places = [], []
    for words, kind in [([subject], "!"), ([verb], "!"), *rest]:
        numbers = range(len(letters), len(letters) + len(words))
        options = [Option((Stretch(n, (n + 1,)),), n) for n in numbers]
        places.append(Place(options, is_required=kind == "!", repeats=kind == "*"))
        letters += words
    automaton = Automaton([parse_pattern(" ".join(pattern)).tree])
    edges = [[Edge(i, i + 1, i, automaton.keys & {WORD + each})] for i, each in enumerate(letters)]

    matches = Search(automaton, Lattice(edges, {}), Reading(places, 1)).matches({0})
    found = {tuple(step.edge.start for step in steps) for _, steps in matches}
    orders = every_order(places)
    assert found == {order for order in orders if [letters[i] for i in order] == pattern}
