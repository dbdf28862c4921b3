"""The recipe at toy size. It must learn, resume, and give the scores that the Rust network gives."""

import random
import subprocess
import sys
from pathlib import Path

import earley
import loop
import penn
import pytest
import torch
from corpus import read_corpus
from export import Balance, write_balance, write_model
from features import commonest_features
from grammar import grammar_text
from sentences import read_trees
from spans import Inventory, span_number
from student import Sizes, Student

NOUNS = ["otter", "heron", "vole", "river-bank", "Éire", "1984", "Ann's"]
TOOLS = ["spoon", "stick"]


def toy_tree(pick):
    """A phrase with "with" belongs to the verb if it names a tool, and else to the noun."""

    def phrase(nouns):
        return f"(NP (D {pick.choice(['the', 'a'])}) (N {pick.choice(nouns)}))"

    verb, thing = f"(V {pick.choice(['saw', 'poked'])})", phrase(NOUNS)
    rest = pick.choice(
        [
            f"{verb} {thing}",
            f"{verb} {thing} (PP (P with) {phrase(TOOLS)})",
            f"{verb} (NP {thing} (PP (P with) {phrase(NOUNS)}))",
        ]
    )
    return f"(ROOT (S {phrase(NOUNS)} (VP {rest})))"


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    pick = random.Random(1)
    path = tmp_path_factory.mktemp("toy") / "toy.mrg"
    path.write_text("".join(toy_tree(pick) + "\n" for _ in range(400)), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def corpus(treebank):
    return read_corpus([treebank], [], is_penn=False)


def new_student(corpus):
    torch.manual_seed(1)
    known = commonest_features((word for tree in corpus.trees for word in tree.words), 1000)
    return Student(Sizes(embedding=10, memory=21, layers=3, span=13), known, [50] * len(known), Inventory(corpus.trees))


def test_one_command_gives_a_model_that_has_learnt_from_the_words(treebank, tmp_path):
    text = tmp_path / "text.txt"
    text.write_text("The vole poked a heron with a spoon. A heron saw the otter.\n")
    command = [sys.executable, Path(__file__).with_name("train.py"), "--treebank", treebank, "--prose", text]
    command += ["--teacher", "sentence-transformers/all-MiniLM-L6-v2", "--teacher-passes", "10", "--size", "24"]
    command += ["--passes", "40", "--output", tmp_path / "model", "--work", tmp_path / "work"]
    subprocess.run(command, check=True)
    model = earley.Grammar.from_model(tmp_path / "model")
    for noun, site in [("spoon", "VP"), ("vole", "NP")]:
        assert model.parse(f"the otter poked a heron with the {noun}").sites()[0]["site_label"] == site

    other = subprocess.run([*command, "--seed", "1"], check=False, capture_output=True, text=True)
    assert other.returncode == 1 and "other data or settings" in other.stderr


def test_a_run_that_is_stopped_ends_as_one_that_is_not(corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(loop, "SECONDS_BETWEEN_CHECKPOINTS", 0)
    examples = [Inventory(corpus.trees).example(tree) for tree in corpus.trees[:60]]

    def run(name, steps=1000):
        student, left = new_student(corpus), iter(range(steps))

        def use_up_a_step(*_):
            next(left)

        student.scorer.register_forward_pre_hook(use_up_a_step)
        loop.train(student, student.optimisers(), lambda _: examples, [], loop.Plan("toy", 2, 100, 0), tmp_path / name)
        return student.state_dict()

    with pytest.raises(StopIteration):
        run("stopped.pt", steps=6)
    torch.testing.assert_close(run("stopped.pt"), run("whole.pt"), rtol=0, atol=0)


@pytest.mark.parametrize(
    "words",
    [
        "otter",
        "the otter saw a river-bank with Ann’s spoon",
        "ÉIRE 2001 “ heron ” -LRB- x-otter-vole 猫 1\\/2 İß ² a the saw Éire's",
    ],
)
def test_rust_gives_the_scores_that_pytorch_gives(corpus, tmp_path, words):
    student, inventory = new_student(corpus).eval(), Inventory(corpus.trees)
    with torch.no_grad():
        # Untrained weights are small, and would hide a wrong gate or feature.
        for weights in student.parameters():
            weights *= 3
        student.scorer.labels.bias.zero_()
    write_model(tmp_path, student, inventory, grammar_text(corpus.trees, tmp_path))
    write_balance(tmp_path, Balance(span_weight=1, span_bonus=0, tag_weight=1, grammar_weight=0))
    assert_same_scores(student, inventory, tmp_path, words.split(), tolerance=0.02)


def assert_same_scores(network, inventory, folder, words, tolerance):
    with torch.no_grad():
        spans, tags = network.scorer(network.states([words]))

    def log_weight(tree):
        if tree.label in inventory.tags:
            return tags[0, tree.start].log_softmax(-1)[inventory.tags.index(tree.label)]
        own = (
            0
            if tree.label == "TOP"
            else spans[0, span_number(tree.start, tree.end), inventory.labels.index(tree.label)]
        )
        return own + sum(map(log_weight, tree.children))

    forest = earley.Grammar.from_model(folder, all_trees=True).parse(words)
    best, *others = forest.best(5) + forest.sample(30)
    for tree in others:
        wanted = float(log_weight(tree) - log_weight(best))
        assert tree.log_probability - best.log_probability == pytest.approx(wanted, abs=tolerance)


@pytest.mark.parametrize(
    ("later", "conventional"),
    [
        (
            "(NP (DT a) (ADJP (RB well) (HYPH -) (VBN made)) (NML (NN oak) (NN wood)) (NN box))",
            "(NP (DT a) (JJ well-made) (NN oak) (NN wood) (NN box))",
        ),
        (
            "(VP (VBZ is) (ADJP-PRD (RB well) (HYPH -) (VBN made)) (NP (-NONE- *)))",
            "(VP (VBZ is) (ADJP (JJ well-made)))",
        ),
        (
            "(NP (NML (NML (NN day)) (HYPH -) (PP (IN to) (HYPH -) (NP (NN day)))) (NN work))",
            "(NP (JJ day-to-day) (NN work))",
        ),
        (
            "(PP (EDITED (IN at)) (IN to) (NP (NP (NN town))) (SU /))",
            "(PP (TO to) (NP (NN town)))",
        ),
    ],
)
def test_later_conventions_become_those_of_the_penn_treebank(tmp_path, later, conventional):
    (tmp_path / "tree.mrg").write_text(f"(ROOT {later})")
    (tree,) = read_trees(tmp_path / "tree.mrg")
    assert penn.conventional(tree).brackets() == f"(TOP {conventional})"
