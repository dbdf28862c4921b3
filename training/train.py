"""Trains a model, from treebanks to a folder that `earley --model FOLDER` loads.

Each stage keeps checkpoints in the work folder. If a run is stopped, the same command goes on from where it was.
"""

import argparse
import ctypes
import hashlib
import json
import pickle
import random
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import earley
import grammar
import torch
from adapt import WORDS_IN_A_BATCH, adapt
from calibrate import calibrate
from corpus import Corpus, read_corpus, read_text
from export import write_large_model, write_model
from features import commonest_features, features
from heads import HeadTable
from loop import Plan, train
from readings import reading_rules
from sentences import Sentence
from spans import Example, Inventory
from student import Sizes, Student
from teacher import Teacher

SENTENCES_LABELLED_AT_ONCE = 8000


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    files = {"nargs": "+", "type": Path, "metavar": "FILE"}
    add: Callable[..., object] = parser.add_argument
    add("--output", type=Path, required=True, metavar="FOLDER", help="the model")
    add("--work", type=Path, required=True, metavar="FOLDER", help="for checkpoints")
    add("--treebank", required=True, help="trees in Penn-style brackets; an eighth are held out", **files)
    add("--extra-treebank", default=[], help="trees of another kind of text, of which each pass takes a few", **files)
    add("--dev-treebank", default=[], help="trees to hold out, in place of that eighth", **files)
    add("--readings", type=Path, metavar="FILE", help="which phrases can move; the default suits Penn's labels")
    add("--heads", type=Path, metavar="FILE", help="%%head lines, which come before those that earley guesses")
    add("--encoder", metavar="NAME", help="make a large model on this BERT or RoBERTa, by its name or its folder")
    add("--penn", action="store_true", help="bring English trees to the Penn Treebank's conventions")
    add("--teacher", metavar="NAME", help="a pretrained encoder, by its name on Hugging Face or its folder")
    add(
        "--lines",
        default=[],
        help="text for the teacher to label: a sentence a line, with spaces between tokens",
        **files,
    )
    add("--prose", default=[], help="more such text, in paragraphs", **files)
    add("--teacher-passes", type=int, default=2, metavar="N", help="through the trees")
    add("--passes", type=int, metavar="N", help="through the trees and any text; 12, or 7 with --encoder")
    add("--size", type=int, default=224, metavar="N", help="the width of each direction of the student's layers")
    add("--seed", type=int, default=0, metavar="N", help="the same seed and threads give the same model")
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


def with_extras(examples: list[Example], extras: list[Example], seed: int) -> Callable[[int], list[Example]]:
    """The examples of each pass: all of the first kind, and a sixteenth as many of the second, in turn."""
    extras = random.Random(seed).sample(extras, len(extras))
    count = min(len(extras), len(examples) // 16)
    return lambda number: examples + [extras[(number * count + place) % len(extras)] for place in range(count)]


def teach(args: argparse.Namespace, corpus: Corpus, inventory: Inventory, text: list[Sentence]) -> list[Example]:
    """Trains the teacher, and gives what it says of the trees' sentences and of the text."""
    torch.manual_seed(args.seed)
    teacher = Teacher(args.teacher, inventory)
    trees, extras, held_out = (
        [inventory.example(tree) for tree in part] for part in (corpus.trees, corpus.extra_trees, corpus.held_out)
    )
    plan = Plan("teacher", args.teacher_passes, 400, args.seed)
    train(
        teacher, teacher.optimisers(), with_extras(trees, extras, args.seed), held_out, plan, args.work / "teacher.pt"
    )

    mean, projection = teacher.main_directions(corpus.trees[::20])
    sentences = corpus.trees + text
    examples: list[Example] = []
    for first in range(0, len(sentences), SENTENCES_LABELLED_AT_ONCE):
        path = args.work / f"teacher.{first}.pickle"
        if not path.exists():
            labelled = teacher.labelled(sentences[first : first + SENTENCES_LABELLED_AT_ONCE], mean, projection)
            path.with_suffix(".partial").write_bytes(pickle.dumps(labelled))
            path.with_suffix(".partial").replace(path)
            print(f"teacher: labelled {first + len(labelled)} of {len(sentences)} sentences", flush=True)
        examples += pickle.loads(path.read_bytes())
    return examples


def study(args: argparse.Namespace, corpus: Corpus, inventory: Inventory, examples: list[Example]) -> Student:
    """Trains the student."""
    torch.manual_seed(args.seed)
    # Most of the extra trees' words would only take the place of commoner ones.
    words = [word for example in examples for word in example.words]
    words += [word for tree in corpus.extra_trees[::4] for word in tree.words]
    known = commonest_features(words, 36_000)
    counts = Counter({feature: 0 for feature in known})
    for word, count in Counter(words).items():
        counts[features(word)[0]] += count
    sizes = Sizes(embedding=min(128, args.size), memory=args.size, layers=3, span=min(192, args.size))
    student = Student(sizes, known, [counts[feature] for feature in known], inventory)
    extras, held_out = ([inventory.example(tree) for tree in part] for part in (corpus.extra_trees, corpus.held_out))
    plan = Plan("student", args.passes, min(1000, len(examples)), args.seed)
    train(
        student,
        student.optimisers(),
        with_extras(examples, extras, args.seed),
        held_out,
        plan,
        args.work / "student.pt",
    )
    return student


def keep_freed_memory() -> None:
    """By default, glibc gives each large tensor fresh pages. Filling those took a third of the teacher's time."""
    if sys.platform == "linux":
        trim_threshold, mmap_max = -1, -4
        mallopt = getattr(ctypes.CDLL(None), "mallopt", lambda *_: 0)
        mallopt(mmap_max, 0)
        mallopt(trim_threshold, 2**31 - 1)


def make_small_model(args: argparse.Namespace, corpus: Corpus, inventory: Inventory, rules: str) -> None:
    readings = reading_rules(args.readings, inventory)
    text = read_text(args.lines, args.prose, grammar.conventions(corpus.trees), corpus.trees + corpus.held_out)
    data = [len(corpus.trees), len(corpus.extra_trees), len(text), args.treebank, args.penn, args.seed]
    settings = [*data, args.teacher, args.teacher_passes]
    require_same_run(args.work, "teacher", settings)
    require_same_run(args.work, "student", [*settings, args.passes, args.size])
    print(f"{len(corpus.trees)} trees, {len(corpus.held_out)} held out, {len(text)} sentences of text", flush=True)
    if args.teacher:
        examples = teach(args, corpus, inventory, text)
    else:
        examples = [inventory.example(tree) for tree in corpus.trees]
    write_model(args.output, study(args, corpus, inventory, examples), inventory, rules, readings)


def make_large_model(args: argparse.Namespace, corpus: Corpus, inventory: Inventory, rules: str) -> None:
    readings = reading_rules(args.readings, inventory)
    if readings is None:
        raise ValueError("this treebank lacks Penn's labels, so a large model needs --readings to know what can move")
    contents = hashlib.sha256(repr([corpus.trees, corpus.extra_trees, rules]).encode()).hexdigest()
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
