"""The recipe at toy size. It must learn, resume, and give the scores that the Rust network gives."""

import random
import subprocess
import sys
import unicodedata
from pathlib import Path

import earley
import loop
import penn
import pytest
import torch
import transformers
from corpus import read_corpus
from export import Balance, write_balance, write_model
from features import MOST_FEATURES, commonest_features, features
from grammar import grammar_text
from heads import HeadTable
from selection import best_first
from sentences import Sentence, read_trees
from spans import Inventory, span_number
from student import Sizes, Student
from study import Course, teach
from teacher import Teacher

NOUNS = ["otter", "heron", "vole", "river-bank", "Éire", "1984", "Ann's"]
TOOLS = ["spoon", "stick"]
BERT = "sentence-transformers/all-MiniLM-L6-v2"
TINY = {"hidden_size": 24, "num_attention_heads": 2, "num_hidden_layers": 2, "intermediate_size": 8}
RULES = {
    **{name: [] for name in ("punctuation", "conjunctions", "closed")},
    "adjoining": ["NP"],
    "sites": [{"name": "noun", "tags": ["N"], "phrases": ["NP"]}, {"name": "verb", "tags": ["V"], "phrases": ["VP"]}],
    "moves": [{"labels": ["PP"], "parents": ["NP", "VP"], "free_sites": ["noun", "verb"]}],
    "rivals": None,
    "likely": 0.05,
    "floor": 1e-9,
}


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


def new_course(corpus, work):
    return Course(corpus, Inventory(corpus.trees), HeadTable(grammar_text(corpus.trees, work)), work)


def new_student(corpus):
    torch.manual_seed(1)
    known = commonest_features((word for tree in corpus.trees for word in tree.words), 1000)
    pretrained = torch.randn(len(known), 7) * torch.tensor([[feature.startswith("w:")] for feature in known])
    sizes = Sizes(embedding=10, memory=21, layers=3, span=13, site=9)
    return Student(sizes, known, Inventory(corpus.trees), pretrained / 4)


def test_one_command_gives_a_model_that_has_learnt_from_the_words(treebank, tmp_path):
    text = tmp_path / "text.txt"
    text.write_text("The vole poked a heron with a spoon. A heron saw the otter.\n")
    command = [sys.executable, Path(__file__).with_name("train.py"), "--treebank", treebank, "--prose", text]
    command += ["--teacher", BERT, "--teacher-passes", "10", "--size", "24"]
    command += ["--passes", "40", "--output", tmp_path / "model", "--work", tmp_path / "work"]
    subprocess.run(command, check=True)
    model = earley.Grammar.from_model(tmp_path / "model")
    for noun, site in [("spoon", "VP"), ("vole", "NP")]:
        assert model.parse(f"the otter poked a heron with the {noun}").sites()[0]["site_label"] == site

    other = subprocess.run([*command, "--seed", "1"], check=False, capture_output=True, text=True)
    assert other.returncode == 1 and "other data or settings" in other.stderr


def test_checkpoints_are_not_used_for_a_treebank_whose_contents_have_changed(treebank, tmp_path):
    copy = tmp_path / "copy.mrg"
    copy.write_text(treebank.read_text(encoding="utf-8"), encoding="utf-8")
    command = [sys.executable, Path(__file__).with_name("train.py"), "--treebank", copy, "--size", "8", "--passes", "1"]
    command += ["--output", tmp_path / "model", "--work", tmp_path / "work"]
    subprocess.run(command, check=True)
    copy.write_text(treebank.read_text(encoding="utf-8").replace("otter", "stoat"), encoding="utf-8")
    again = subprocess.run(command, check=False, capture_output=True, text=True)
    assert again.returncode == 1 and "other data or settings" in again.stderr


@pytest.mark.parametrize(
    ("config", "dtype"),
    [
        (transformers.DistilBertConfig(dim=24, n_heads=2, n_layers=2, hidden_dim=8), torch.float32),
        (transformers.AlbertConfig(**TINY, embedding_size=8, vocab_size=30522), torch.float32),
        (transformers.BertConfig(**TINY), torch.float16),
        (transformers.BertConfig(**TINY), torch.bfloat16),
    ],
)
def test_other_kinds_of_encoder_can_teach(corpus, tmp_path, config, dtype):
    transformers.AutoModel.from_config(config).to(dtype).save_pretrained(tmp_path)
    transformers.AutoTokenizer.from_pretrained(BERT).save_pretrained(tmp_path)
    course = new_course(corpus, tmp_path)
    taught, vectors = teach(str(tmp_path), course, loop.Plan("teacher", 1, 400, 0), corpus.held_out[:5])
    assert sorted(example.words for example in taught) == sorted(tree.words for tree in corpus.held_out[:5])
    assert all(example.tags.sum() == pytest.approx(len(example.words), rel=0.01) for example in taught)
    assert vectors.of_features(["", "w:otter", "w:spoon"]).any(1).tolist() == [False, True, True]


def test_a_teacher_that_is_no_encoder_is_refused_by_name(corpus, tmp_path):
    transformers.T5Config().save_pretrained(tmp_path)
    transformers.AutoTokenizer.from_pretrained(BERT).save_pretrained(tmp_path)
    with pytest.raises(ValueError, match="of the kind t5"):
        Teacher(str(tmp_path), Inventory(corpus.trees))


def test_the_text_that_teaches_most_comes_first(tmp_path):
    (tmp_path / "tags.mrg").write_text("(S (PRP you) (MD can) (VB book) (DT a) (NN room) (IN in) (NN town) (. .))")
    dull, hard = "a room , a town , a room , a town .", "you can book a room in town ."
    text = [Sentence(line.split(), [], []) for line in [dull] * 20 + [hard]]
    first, second, *_ = best_first(text, list(read_trees(tmp_path / "tags.mrg")), seed=0)
    assert [" ".join(first.words), " ".join(second.words)] == ["Book a room in town .", hard]


def test_every_character_has_the_same_features_however_it_is_composed():
    for character in map(chr, range(sys.maxunicode + 1)):
        if unicodedata.category(character) != "Cs":
            word = f"A-{character}b"
            assert len(features(word)) <= MOST_FEATURES
            if (apart := unicodedata.normalize("NFD", word)) != word:
                assert features(apart) == features(word), ascii(word)


@pytest.mark.parametrize(("typeset", "typed"), [("ofﬁce", "office"), ("co\u00adoperate", "cooperate"), ("£", "$")])
def test_a_typesetters_spelling_has_the_features_of_the_plain_one(typeset, typed):
    assert features(typeset) == features(typed)


def test_a_run_that_is_stopped_ends_as_one_that_is_not(corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(loop, "SECONDS_BETWEEN_CHECKPOINTS", 0)
    examples = list(map(new_course(corpus, tmp_path).example, corpus.trees[:60]))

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
        "E\u0301ire ot\u00adter किताबें ﬁsh € ”",
    ],
)
@pytest.mark.parametrize("readings", [None, RULES], ids=["floats", "bytes"])
def test_rust_gives_the_scores_that_pytorch_gives(corpus, tmp_path, words, readings):
    student, inventory = new_student(corpus).eval(), Inventory(corpus.trees)
    with torch.no_grad():
        # Untrained weights are small, and would hide a wrong gate or feature.
        for weights in student.parameters():
            weights *= 3
        student.scorer.labels.bias.zero_()
    write_model(tmp_path, student, inventory, grammar_text(corpus.trees, tmp_path), readings)
    write_balance(tmp_path, Balance(span_weight=1, span_bonus=0, tag_weight=1, grammar_weight=0))
    assert_same_scores(student, inventory, tmp_path, words.split(), tolerance=0.2 if readings else 0.02)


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
