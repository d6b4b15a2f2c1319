"""Times a first pass over a text: `passes.py JOB MODEL TEXT` prints the seconds for each unit.

It imports nothing of ours, so that the Python of another release can run it. Before each part
of the text it prints an empty line and reads one, so that several passes can take turns.
"""

import json
import pickle
import sys
from itertools import islice
from pathlib import Path
from time import process_time

SENTENCES = 10_000
SENTENCES_AT_ONCE = 1_000
PARAGRAPHS_AT_ONCE = 1_000


def wait_for_turn() -> None:
    print(flush=True)
    sys.stdin.readline()


def paragraphs(model: str, text: Path, *, only_tags: bool = False) -> dict[str, float]:
    import spacy

    nlp = spacy.load(model)
    while only_tags and "token.tag" not in nlp.get_pipe_meta(nlp.pipe_names[-1]).assigns:
        nlp.disable_pipe(nlp.pipe_names[-1])
    texts = iter(filter(str.strip, text.read_text("utf-8").split("\n\n")))
    tokenising = tagging = tokens = 0
    while some := list(islice(texts, PARAGRAPHS_AT_ONCE)):
        wait_for_turn()
        start = process_time()
        docs = list(map(nlp.make_doc, some))
        middle = process_time()
        docs = list(nlp.pipe(docs))
        tokenising += middle - start
        tagging += process_time() - middle
        tokens += sum(int((doc.to_array("IS_SPACE") == 0).sum()) for doc in docs)
    return {"raw": (tokenising + tagging) / tokens, "tokenised": tagging / tokens}


def sentences(model: str, text: Path) -> dict[str, float]:
    import spacy

    nlp = spacy.load(model)
    docs = [spacy.tokens.Doc(nlp.vocab, words) for words in _first_sentences(text)]
    seconds = 0.0
    for first in range(0, len(docs), SENTENCES_AT_ONCE):
        wait_for_turn()
        start = process_time()
        for doc in docs[first : first + SENTENCES_AT_ONCE]:
            nlp(doc)
        seconds += process_time() - start
    return {"sentence": seconds / len(docs)}


def nltk(model: str, text: Path) -> dict[str, float]:
    tagger, words = pickle.loads(Path(model).read_bytes()), _first_sentences(text)
    start = process_time()
    tokens = sum(len(tagger.tag(sentence)) for sentence in words)
    return {"tokenised": (process_time() - start) / tokens}


def _first_sentences(text: Path) -> list[list[str]]:
    with text.open(encoding="utf-8") as lines:
        return [line.split() for line in islice(lines, SENTENCES)]


JOBS = {
    "paragraphs": paragraphs,
    "only-tags": lambda model, text: paragraphs(model, text, only_tags=True),
    "sentences": sentences,
    "nltk": nltk,
}

if __name__ == "__main__":
    print(json.dumps(JOBS[sys.argv[1]](sys.argv[2], Path(sys.argv[3]))))
