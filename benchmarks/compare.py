"""Train and run our taggers beside spaCy's CNN tagger and NLTK's, on the same files.

    python benchmarks/compare.py --corpora assets     # the CNN takes ten minutes a language
    python benchmarks/compare.py --quick --lang en    # checks that all runs, on the sample

Every measurement has a new process on one core, and every time is CPU time. Speeds are medians
over rounds in which the taggers take turns. The input is new and untagged for each pass, and is
built before the clock starts. A warm pass repeats the text of the first. Needs the `benchmark`
extra, and Linux or macOS.
"""

import argparse
import json
import platform
import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from comparison import measures, report
from comparison.data import Data, find_files, prepare
from comparison.processes import in_new_process, use_one_core
from comparison.taggers import CEILING, DEFAULT, HMM, OURS, PEERS, Tagger, spacy_train

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Run:
    data: Data
    taggers: Sequence[Tagger]
    rounds: int


def accuracy(run: Run) -> dict[str, Any]:
    return {
        tagger.name: in_new_process(measures.accuracy, tagger, run.data)
        for tagger in run.taggers
        if tagger is not CEILING
    }


def speed(run: Run) -> dict[str, Any]:
    rounds: dict[str, Any] = {tagger.name: [] for tagger in run.taggers}
    for _ in range(run.rounds):
        for tagger in run.taggers:
            rounds[tagger.name].append(in_new_process(measures.speed, tagger, run.data))
    return rounds


def whole_spacy_train(run: Run) -> dict[str, Any]:
    config = ROOT / "configs" / f"{run.data.lang}.cfg"
    return spacy_train(
        config, run.data.folder / "spacy-train", *map(run.data.docbin, ("train", "dev"))
    )


def scaling(run: Run) -> dict[str, Any]:
    jobs = {"training text": measures.training_growth, "document length": measures.document_growth}
    return {
        what: {t.name: in_new_process(job, t, run.data, run.rounds) for t in (HMM, DEFAULT)}
        for what, job in jobs.items()
    }


def new_words(run: Run) -> dict[str, Any]:
    return in_new_process(measures.new_words, run.data, 50_000 if run.data.is_quick else 20_000_000)


PARTS: dict[str, Callable[[Run], dict[str, Any]]] = {
    "accuracy": accuracy,
    "speed": speed,
    "spacy-train": whole_spacy_train,
    "initialize": lambda run: in_new_process(measures.initialize, run.data),
    "scaling": scaling,
    "tag-command": lambda run: in_new_process(measures.tag_command, run.data),
    "many-tags": lambda run: in_new_process(measures.many_tags, run.data, 1000),
    "new-words": new_words,
}
ALL_LANGUAGE_PARTS = ("accuracy", "speed")  # the others have targets for English only


def train(tagger: Tagger, data: Data, *, reuse: bool) -> dict[str, Any]:
    record = tagger.folder(data) / "training.json"
    origin = [data.training_fingerprint(), version(tagger.library)]
    if reuse and record.exists():
        earlier = json.loads(record.read_text())
        if earlier["origin"] == origin:
            return earlier["cost"] | {"is_reused": True}
    shutil.rmtree(tagger.folder(data), ignore_errors=True)
    tagger.folder(data).mkdir()
    cost = in_new_process(tagger.train, data)
    model = tagger.model_path(data)
    files = [path for path in (model, *model.rglob("*")) if path.is_file()]
    cost["size_mb"] = sum(path.stat().st_size for path in files) / 1e6
    record.write_text(json.dumps({"origin": origin, "cost": cost}))
    return cost | {"is_reused": False}


def describe_setting(taggers: Sequence[Tagger], rounds: int) -> dict[str, str]:
    cpu = platform.processor() or platform.machine()
    if (cpuinfo := Path("/proc/cpuinfo")).exists():
        cpu = cpuinfo.read_text().partition("model name")[2].split("\n")[0].strip("\t :") or cpu
    packages = sorted({"spacy-hmm-tagger", "numpy", *(tagger.library for tagger in taggers)})
    return {
        "processor": cpu,
        "system": platform.system(),
        "Python": platform.python_version(),
        **{package: version(package) for package in packages},
        "rounds": str(rounds),
    }


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--corpora", type=Path, help="holds LANG_*-{train,dev,test}.conllu")
    source.add_argument("--quick", action="store_true", help="use the sample and tiny sizes")
    peers = [peer.name for peer in PEERS]
    parser.add_argument("--lang", nargs="+", choices=("en", "de"), default=("en", "de"))
    parser.add_argument("--parts", nargs="*", choices=PARTS, default=PARTS, help="default: all")
    parser.add_argument("--peers", nargs="*", choices=peers, default=peers, help="default: all")
    parser.add_argument("--split", choices=("dev", "test"), default="test", help="to measure on")
    parser.add_argument("--rounds", type=int, help="default: 5, or 1 with --quick")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "compare", help="for models")
    parser.add_argument("--reuse", action="store_true", help="keep the peers trained in --work")
    parser.add_argument("--output", type=Path, help="for the results; default: --work")
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    use_one_core()
    taggers = [*OURS, *(peer for peer in PEERS if peer.name in args.peers), CEILING]
    rounds = args.rounds or (1 if args.quick else 5)
    work = args.work / "quick" if args.quick else args.work
    output = args.output or work
    output.mkdir(parents=True, exist_ok=True)
    corpora = [
        Data(lang, find_files(args.corpora, lang, args.split), work / lang, args.quick)
        for lang in args.lang
    ]
    results: dict[str, Any] = {
        "setting": describe_setting(taggers, rounds),
        "is_quick": args.quick,
        "languages": {},
    }
    for data in corpora:
        figures: dict[str, Any] = {"corpus": in_new_process(prepare, data), "training": {}}
        results["languages"][data.lang] = figures
        for tagger in taggers:
            print(f"{data.lang}: training {tagger.name}", file=sys.stderr)
            reuse = args.reuse and tagger in PEERS
            figures["training"][tagger.name] = train(tagger, data, reuse=reuse)
        save(results, output)
        for name in args.parts:
            if data.lang == "en" or name in ALL_LANGUAGE_PARTS:
                print(f"{data.lang}: {name}", file=sys.stderr)
                figures[name] = PARTS[name](Run(data, taggers, rounds))
                save(results, output)
    print(report.markdown(results))
    print(f"Wrote results.json, results.md and the plot to {output}", file=sys.stderr)


def save(results: dict[str, Any], output: Path) -> None:
    """After every part, so that a stopped run keeps what it has."""
    (output / "results.json").write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
    (output / "results.md").write_text(report.markdown(results), encoding="utf-8")
    in_new_process(report.plot, results, output / "accuracy-speed.png")


if __name__ == "__main__":
    main()
