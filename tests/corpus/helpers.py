import json


def shown(sentences):
    return [" ".join(map("/".join, zip(s.words, s.tags, strict=True))) for s in sentences]


def conllu(*rows):
    """Rows of "ID FORM UPOS XPOS [MISC]" as CoNLL-U. Other lines stay as they are."""
    lines = []
    for row in rows:
        if row[:1].isdigit():
            index, form, upos, xpos, misc = [*row.split(), "_"][:5]
            row = "\t".join([index, form, "_", upos, xpos, "_", "_", "_", "_", misc])
        lines.append(row + "\n")
    return "".join(lines)


# One corpus in every format, with the tokens that readers are apt to lose.
SENTENCES = [
    [("Größe", "NN"), ("#", "XY"), ("_", "XY"), ("<", "XY"), ('"', "$("), (".", "$.")],
    [("NA", "NE"), ("/", "$("), ("1/2", "CARD"), (",", "$,"), (";", "$."), ("süß", "ADJD")],
    [("#", "XY"), ("Tag", "NN"), ("&", "KON"), ("a_b", "NE"), ("!", "$.")],
]
EXPECTED = [" ".join(map("/".join, sentence)) for sentence in SENTENCES]


def _rows(row, before="", after="\n"):
    return "".join(
        before.format(n)
        + "".join(row(n, i, word, tag) + "\n" for i, (word, tag) in enumerate(sentence, 1))
        + after
        for n, sentence in enumerate(SENTENCES, 1)
    )


def _xml(text):
    return text.replace("&", "&amp;").replace("<", "&lt;").replace('"', "&quot;")


def _csv(text, separator):
    return '"' + text.replace('"', '""') + '"' if '"' in text or separator in text else text


def _csv_file(separator):
    def row(n, _, word, tag):
        return separator.join([str(n), _csv(word, separator), _csv(tag, separator)])

    return separator.join(["sentence", "word", "tag\n"]) + _rows(row, after="")


FILES = {
    "conllu": _rows(lambda n, i, w, t: f"{i}\t{w}\t_\tX\t{t}\t_\t0\t_\t_\t_", "# sent_id = {}\n"),
    "conllup": "# global.columns = FORM XPOS X:Y\n" + _rows(lambda n, i, w, t: f"{w}\t{t}\t*"),
    "conllx": _rows(lambda n, i, w, t: f"{i}\t{w}\t{w}\t{t[0]}\t{t}\t_\t0\tROOT\t_\t_"),
    "conll2009": _rows(
        lambda n, i, w, t: f"{n}_{i}\t{w}\t{w}\t_\t{t}\t_\t_\t_\t0\t_\t--\t_\t_\t_" + "\t_" * n
    ),
    "vertical": _rows(lambda n, i, w, t: f"{w}\t{t}"),
    "treetagger": _rows(lambda n, i, w, t: f"{w}\t{t}\t<unknown>", "<s>\n", "</s>\n"),
    "tnt": "%% made by TnT\n" + _rows(lambda n, i, w, t: w + "\t" * (3 - len(w) // 3) + t),
    "cwb": '<text id="a>b">\n'
    + _rows(lambda n, i, w, t: f"{_xml(w)}\t{_xml(w).lower()}\t{t}", '<s n="{}">\n', "</s>\n")
    + "</text>\n",
    "numbered": _rows(lambda n, i, w, t: f"{i}\t{w}\t{t}", after=""),
    "word-tag": "".join(line + "\n" for line in EXPECTED),
    "word_tag": "".join(" ".join(map("_".join, sentence)) + "\n" for sentence in SENTENCES),
    "csv": _csv_file(","),
    "csv-semicolon": _csv_file(";"),
    "csv-tab": _csv_file("\t"),
    "jsonl": "".join(
        json.dumps({"words": words, "tags": tags}, ensure_ascii=False) + "\n"
        for words, tags in (zip(*sentence, strict=True) for sentence in SENTENCES)
    ),
    "bnc": "<bncDoc>\n"
    + _rows(lambda n, i, w, t: f'<w c5="{t}" pos="X">{_xml(w)} </w>', '<s n="{}">', "</s>\n")
    + "</bncDoc>\n",
    "tiger": '<?xml version="1.0" encoding="ISO-8859-1"?>\n<corpus><body>\n'
    + _rows(
        lambda n, i, w, t: f'<t id="s{n}_{i}" word="{_xml(w)}" pos="{t}"/>',
        '<s id="s{}"><graph><terminals>\n',
        "</terminals></graph></s>\n",
    )
    + "</body></corpus>\n",
}
