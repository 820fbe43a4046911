"""Cross-validated figures for ranking and noun extraction.

    python benchmarks/ranking.py -w WORKSPACE --scorer score.py GOLD.conllu...

Each corpus is cut into consecutive parts, so that a test part shares few documents with the rest.
For each fold a copy of the workspace is trained on the other parts of all the corpora, through the
command line, and scored on that fold's parts. The workspace itself is left as it is.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from studio import Annotator
from studio.annotate.gold import GoldTags
from studio.annotate.nouns import noun_tags
from studio.annotate.syllable_model import SCHEMES
from studio.formats.conllu import read_conllu

EOJEOL = [sys.executable, "-m", "studio"]
FIGURES = ("recall", "recall_with_guesses", "first_correct", "readings_per_word")
NOUN_FIGURES = ("precision", "recall", "F")
Totals = defaultdict[tuple[str, str], Counter[str]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpora", nargs="+", type=Path)
    parser.add_argument("-w", "--workspace", type=Path, required=True)
    parser.add_argument("--scorer", type=Path, required=True, help="the path of score.py")
    parser.add_argument("--folds", type=int, default=5)
    args = parser.parse_args()
    ranking: Totals = defaultdict(Counter)
    nouns: Totals = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as scratch:
        workspace = Path(scratch, "workspace")
        shutil.copytree(args.workspace, workspace, ignore=shutil.ignore_patterns("model"))
        for corpus in args.corpora:
            ranking[corpus.name, "untrained"].update(score(args.scorer, workspace, corpus))
            nouns[corpus.name, "best path, untrained"].update(count_nouns(workspace, corpus))
        for fold in range(args.folds):
            print(f"fold {fold + 1} of {args.folds}", file=sys.stderr)
            parts = [split(corpus, fold, args.folds, Path(scratch)) for corpus in args.corpora]
            run(*EOJEOL, "train", "-w", workspace, *(rest for rest, _ in parts))
            for corpus, (_, test) in zip(args.corpora, parts, strict=True):
                ranking[corpus.name, "trained"].update(score(args.scorer, workspace, test))
                nouns[corpus.name, "best path, trained"].update(count_nouns(workspace, test))
                for scheme in SCHEMES:
                    counts = count_nouns(workspace, test, method="syllables", scheme=scheme)
                    nouns[corpus.name, f"syllables, {scheme}"].update(counts)
    report(ranking, nouns)


def run(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), encoding="utf-8")


def split(corpus: Path, fold: int, folds: int, folder: Path) -> tuple[Path, Path]:
    """Files with the sentences outside the fold, and with those in it."""
    sentences = re.split(r"\n\n+", corpus.read_text(encoding="utf-8").strip())
    start, end = (len(sentences) * n // folds for n in (fold, fold + 1))
    rest, test = folder / f"rest-{corpus.name}", folder / f"test-{corpus.name}"
    rest.write_text("\n\n".join(sentences[:start] + sentences[end:]) + "\n", encoding="utf-8")
    test.write_text("\n\n".join(sentences[start:end]) + "\n", encoding="utf-8")
    return rest, test


def score(scorer: Path, workspace: Path, corpus: Path) -> dict[str, float]:
    """The scorer's shares as counts, so that folds can be added."""
    command = [*EOJEOL, "annotate", "-w", workspace]
    figures = json.loads(run(sys.executable, scorer, "corpus", corpus, "--", *command))
    return {"words": figures["words"], **{n: figures[n] * figures["words"] for n in FIGURES}}


def count_nouns(workspace: Path, corpus: Path, **options: str) -> Counter[str]:
    """A found noun is right if its sentence has a gold noun, not yet matched, with that base."""
    annotator, counts = Annotator.open(workspace), Counter[str]()
    manifest = annotator.lexicon.manifest
    tags, wanted = GoldTags(manifest), noun_tags(manifest.tags)
    for words in read_conllu(corpus):
        if all(word.morphemes for word in words):
            text = "".join(word.form + " " * word.space_after for word in words)
            pairs = (pair for word in words for pair in word.morphemes)
            gold = Counter(base for base, tag in pairs if tags.own(tag).name in wanted)
            found = Counter(annotator.nouns(text, **options))
            counts.update(gold=gold.total(), found=found.total(), right=(gold & found).total())
    return counts


def report(ranking: Totals, nouns: Totals) -> None:
    print(row("corpus", "ranking", "words", *FIGURES))
    for key, total in sorted(ranking.items()):
        print(row(*key, total["words"], *(f"{total[n] / total['words']:.4f}" for n in FIGURES)))
    print("\n" + row("corpus", "method", "nouns", *NOUN_FIGURES))
    for key, total in sorted(nouns.items()):
        sizes = total["found"], total["gold"], (total["found"] + total["gold"]) / 2
        print(row(*key, total["gold"], *(f"{total['right'] / size:.3f}" for size in sizes)))


def row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    main()
