"""Train and run our taggers beside an earlier release, spaCy's CNN tagger and NLTK's.

    python benchmarks/compare.py --corpora assets --texts texts
    python benchmarks/compare.py --quick --lang en    # checks that all runs, on the sample

docs/benchmarks.md has the method. Needs the `benchmark` and `lookups` extras, and Linux or macOS.
"""

import argparse
import json
import platform
from importlib.metadata import version
from pathlib import Path

from comparison.data import LANGUAGES, Data
from comparison.parts import FIRST_LANGUAGE_ONLY, PARTS, Bench
from comparison.processes import in_new_process
from comparison.report import plot
from comparison.taggers import TRAINED_PEERS


def parse_arguments() -> argparse.Namespace:
    def folder(name: str) -> Path:
        return Path(name).absolute()

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--corpora", type=folder, help="holds LANG_*-{train,dev,test}.conllu")
    add("--texts", type=folder, help="holds LANG.txt or LANG.txt.gz: long text that never repeats")
    add("--quick", action="store_true", help="use the sample and tiny sizes")
    add("--lang", nargs="+", choices=LANGUAGES, default=list(LANGUAGES))
    add("--parts", nargs="+", choices=PARTS, default=PARTS, help="default: all")
    add("--release", type=folder, help="the virtual environment of a release to compare with")
    add("--peer", action="append", default=[], metavar="PATH", help="a spaCy pipeline; repeatable")
    add("--trained", nargs="*", choices=TRAINED_PEERS, default=TRAINED_PEERS, help="default: all")
    add("--rounds", type=int, default=3)
    add("--work", type=folder, default="build/compare", help="keeps the trained peers and results")
    options = parser.parse_args()
    if not (options.quick or (options.corpora and options.texts)):
        parser.error("give --corpora and --texts, or --quick")
    peers = [str(folder(name)) if Path(name).exists() else name for name in options.peer]
    options.peer = {peer: in_new_process(language_of, peer) for peer in peers}
    return options


def language_of(pipeline: str) -> str:
    import spacy

    return spacy.load(pipeline).lang


def processor() -> str:
    info = Path("/proc/cpuinfo")
    name = info.read_text().partition("model name")[2].split("\n")[0] if info.exists() else ""
    return name.strip("\t :") or platform.processor() or platform.machine()


def main() -> None:
    options = parse_arguments()
    work = options.work / "quick" if options.quick else options.work
    print(f"{processor()}, Python {platform.python_version()}, spaCy {version('spacy')}")
    if options.quick:
        print("\nA quick run on the model-labelled sample. Its figures mean nothing.")
    results = {}
    for lang in options.lang:
        data = Data(lang, options.corpora, options.texts, work)
        bench, kept = Bench(data, options), data.folder / "results.json"
        # With the tables of earlier runs, so that the plot's two parts can be run apart.
        results[lang] = json.loads(kept.read_text()) if kept.exists() else {}
        print(f"\n## {LANGUAGES[lang]}")
        for part in options.parts:
            if lang == options.lang[0] or part not in FIRST_LANGUAGE_ONLY:
                for table in PARTS[part](bench):
                    print(f"\n{table.markdown()}", flush=True)
                    results[lang][table.title] = table.rows
                    kept.write_text(json.dumps(results[lang], indent=1))
    plot(results, work / "accuracy-speed.png")


if __name__ == "__main__":
    main()
