PLAIN = ("--word-classes", "none", "--set", "lemmatizer.lookups=false")


def conllu(*sentences):
    """Each sentence is written as `word/tag/lemma ...`."""
    lines = []
    for sentence in sentences:
        for number, token in enumerate(sentence.split(), 1):
            word, tag, lemma = token.split("/")
            lines.append(f"{number}\t{word}\t{lemma}\t_\t{tag}\t_\t_\t_\t_\t_\n")
        lines.append("\n")
    return "".join(lines)


DOGS = conllu(
    "The/DT/the dogs/NNS/dog barked/VBD/bark ././.", "The/DT/the cats/NNS/cat slept/VBD/sleep ././."
)
