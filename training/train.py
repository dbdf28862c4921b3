"""Trains a model, from treebanks to a folder that `earley --model FOLDER` loads.

Each stage keeps checkpoints in the work folder. If a run is stopped, the same command goes on from where it was.
"""

import argparse
import ctypes
import hashlib
import json
import random
import sys
from collections.abc import Callable
from pathlib import Path

import earley
import grammar
import torch
from adapt import WORDS_IN_A_BATCH, adapt
from calibrate import calibrate
from corpus import Corpus, read_corpus, read_text, trees_of
from export import write_large_model, write_model
from heads import HeadTable
from loop import Plan
from readings import reading_rules
from selection import best_first
from sentences import Sentence
from spans import Inventory
from study import Course, study, teach
from variety import varied_text


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    files = {"nargs": "+", "type": Path, "metavar": "FILE"}
    add: Callable[..., object] = parser.add_argument
    add("--output", type=Path, required=True, metavar="FOLDER", help="the model")
    add("--work", type=Path, required=True, metavar="FOLDER", help="for checkpoints")
    add("--treebank", required=True, help="trees in Penn-style brackets; an eighth are held out", **files)
    add("--extra-treebank", default=[], help="trees of another kind of text, of which each pass takes a few", **files)
    add("--dev-treebank", default=[], help="trees to hold out, in place of that eighth", **files)
    add("--test-treebank", default=[], help="trees for a later test, whose sentences are kept out of the text", **files)
    add("--readings", type=Path, metavar="FILE", help="which phrases can move; the default suits Penn's labels")
    add("--heads", type=Path, metavar="FILE", help="%%head lines, which come before those that earley guesses")
    add("--encoder", metavar="NAME", help="make a large model on this BERT or RoBERTa, by its name or its folder")
    add("--penn", action="store_true", help="bring English trees to the Penn Treebank's conventions")
    add("--teacher", metavar="NAME", help="a large model's folder, or a pretrained encoder by its name or its folder")
    add(
        "--lines",
        default=[],
        help="text for the teacher to label: a sentence a line, with spaces between tokens",
        **files,
    )
    add("--prose", default=[], help="more such text, in paragraphs", **files)
    add("--most-sentences", type=int, metavar="N", help="of that text; those that teach most are chosen")
    add("--teacher-passes", type=int, default=2, metavar="N", help="through the trees, for a bare encoder")
    add("--passes", type=int, metavar="N", help="through the trees and any text; 12, or 7 with --encoder")
    add("--size", type=int, default=192, metavar="N", help="the width of each direction of the student's layers")
    add(
        "--seed", type=int, default=0, metavar="N", help="on one machine, the same seed and threads give the same model"
    )
    add("--threads", type=int, default=1, metavar="N", help="for PyTorch")
    args = parser.parse_args()
    args.passes = args.passes or (7 if args.encoder else 12)
    if args.encoder and args.teacher:
        parser.error("a large model learns from the trees alone, so --encoder takes no --teacher")
    if (args.lines or args.prose) and not args.teacher:
        parser.error("text without trees needs a --teacher to label it")
    return args


def require_same_run(work: Path, stage: str, settings: list[object]) -> None:
    """Checkpoints that were made with other data or settings must not be taken for this run's."""
    record, text = work / f"{stage}.json", json.dumps(settings, default=str)
    if record.exists() and record.read_text(encoding="utf-8") != text:
        sys.exit(
            f"error: {work} has a {stage} from other data or settings; delete {stage}.* there, or name another --work"
        )
    record.write_text(text, encoding="utf-8")


def keep_freed_memory() -> None:
    """By default, glibc gives each large tensor fresh pages. Filling those took a third of the teacher's time."""
    if sys.platform == "linux":
        trim_threshold, mmap_max = -1, -4
        mallopt = getattr(ctypes.CDLL(None), "mallopt", lambda *_: 0)
        mallopt(mmap_max, 0)
        mallopt(trim_threshold, 2**31 - 1)


def fingerprint(*contents: object) -> str:
    return hashlib.sha256(repr(contents).encode()).hexdigest()


def text_to_label(args: argparse.Namespace, corpus: Corpus) -> list[Sentence]:
    known = corpus.trees + corpus.held_out + trees_of(args.test_treebank, args.penn)
    text = read_text(args.lines, args.prose, grammar.conventions(corpus.trees), known)
    chosen, pick = best_first(text, corpus.trees, args.seed)[: args.most_sentences], random.Random(args.seed)
    # Hyphens and full stops vary only in English trees, since only those are brought to one convention.
    return [varied_text(sentence, pick) for sentence in chosen] if args.penn else chosen


def make_small_model(args: argparse.Namespace, corpus: Corpus, inventory: Inventory, rules: str) -> None:
    readings = reading_rules(args.readings, inventory)
    text = text_to_label(args, corpus)
    teacher_files = [path.read_bytes() for path in sorted(Path(args.teacher).glob("*.json"))] if args.teacher else []
    contents = fingerprint(corpus.trees, corpus.extra_trees, rules, text, teacher_files)
    settings = [contents, args.seed, args.teacher, args.teacher_passes]
    require_same_run(args.work, "teacher", settings)
    require_same_run(args.work, "student", [*settings, args.passes, args.size])
    print(f"{len(corpus.trees)} trees, {len(corpus.held_out)} held out, {len(text)} sentences of text", flush=True)
    course = Course(corpus, inventory, HeadTable(rules), args.work)
    teachers_plan = Plan("teacher", args.teacher_passes, 400, args.seed)
    taught, vectors = teach(args.teacher, course, teachers_plan, text) if args.teacher else ([], None)
    plan = Plan("student", args.passes, min(1000, len(corpus.trees)), args.seed)
    write_model(args.output, study(course, plan, args.size, taught, vectors), inventory, rules, readings)


def make_large_model(args: argparse.Namespace, corpus: Corpus, inventory: Inventory, rules: str) -> None:
    readings = reading_rules(args.readings, inventory)
    if readings is None:
        raise ValueError("this treebank lacks Penn's labels, so a large model needs --readings to know what can move")
    contents = fingerprint(corpus.trees, corpus.extra_trees, rules)
    require_same_run(args.work, "adapter", [contents, args.encoder, args.passes, args.seed])
    print(f"{len(corpus.trees)} trees, {len(corpus.held_out)} held out", flush=True)
    plan = Plan("adapter", args.passes, WORDS_IN_A_BATCH, args.seed)
    large = adapt(args.encoder, corpus, inventory, HeadTable(rules), plan, args.work)
    write_large_model(args.output, large, inventory, rules, readings, corpus.trees)


def main() -> None:
    args = arguments()
    keep_freed_memory()
    torch.set_num_threads(args.threads)
    # The LSTMs' gradients get very small, and arithmetic on such numbers is slow.
    torch.set_flush_denormal(True)
    try:
        corpus = read_corpus(args.treebank, args.extra_treebank, args.penn, args.dev_treebank)
        args.work.mkdir(parents=True, exist_ok=True)
        inventory = Inventory(corpus.trees)
        rules = grammar.grammar_text(corpus.trees, args.work, corpus.extra_trees)
        if args.heads:
            rules = args.heads.read_text(encoding="utf-8-sig").rstrip() + "\n" + rules
            # A fault in those lines should show now, and not after hours of training.
            earley.Grammar(rules)
        make_model = make_large_model if args.encoder else make_small_model
        make_model(args, corpus, inventory, rules)
        calibrate(args.output, corpus.held_out, inventory.labels)
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")
    print(f"The model is in {args.output}.")


if __name__ == "__main__":
    main()
