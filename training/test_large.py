"""The recipe for a large model at toy size. Rust must cut words as the encoder's own tokenizer does, and give PyTorch's scores."""

import json
import math
import subprocess
import sys
from pathlib import Path

import earley
import pytest
import sites
import torch
import transformers
from corpus import read_corpus
from dependencies import add_arcs, corrected
from encoder import Encoder
from export import Balance, write_balance, write_large_model
from grammar import grammar_text, usual_unit_rules, without_odd_unit_rules, without_slips
from heads import HeadTable, guessed_table
from large import Large
from loop import Plan
from sentences import Sentence, read_trees
from spans import Inventory
from study import teach
from test_recipe import BERT, RULES, assert_same_scores, new_course, treebank  # noqa: F401

ROBERTA = "FacebookAI/roberta-base"
HEADS = "%head S left VP\n%head VP left V\n%head NP right N\n%head NP left NP\n%head PP left P\n"


@pytest.fixture(scope="module")
def corpus(treebank):  # noqa: F811
    return read_corpus([treebank], [], is_penn=False)


@pytest.fixture(scope="module", params=[BERT, ROBERTA])
def exported(request, corpus, tmp_path_factory):
    """An untrained network, whose weights are made large enough to show a fault, and its folder."""
    folder, inventory = tmp_path_factory.mktemp("large"), Inventory(corpus.trees)
    torch.manual_seed(1)
    large = Large(request.param, inventory).eval()
    with torch.no_grad():
        for name, weights in large.named_parameters():
            if name.endswith(".up"):
                weights.normal_(std=0.02)
        large.scorer.labels.bias.zero_()
        large.sites.wanted.weight.normal_(std=0.5)
        large.sites.distances.normal_()
    write_large_model(folder, large, inventory, grammar_text(corpus.trees, folder), RULES, corpus.trees)
    write_balance(folder, Balance(span_weight=1, span_bonus=0, tag_weight=1, grammar_weight=0))
    return large, inventory, folder


@pytest.mark.parametrize("name", [BERT, ROBERTA])
def test_the_recorded_pieces_are_those_of_the_encoders_own_tokenizer(name):
    """A test in `crates/earley-model/src/transformer/pieces.rs` holds Rust to the same file."""
    recorded = json.loads((Path(__file__).parents[1] / "checks/fixtures/pieces.json").read_text(encoding="utf-8"))[name]
    encoder = Encoder(name)
    assert {word: encoder.cut(word) for word in recorded["words"]} == recorded["words"]
    assert (encoder.description["revision"], encoder.tokenizer.unk_token_id) == (
        recorded["revision"],
        recorded["unknown"],
    )


@pytest.mark.parametrize(
    "words",
    [
        "otter",
        "the otter saw a river-bank with Ann ’s spoon , n't it ?",
        "ÉIRE 2001 “ heron ” -LRB- x-otter-vole 猫が 1\\/2 İß ² <s> [SEP] 🦦 naïve antidisestablishmentarianism's",
    ],
)
def test_rust_gives_the_scores_that_pytorch_gives(exported, words):
    large, inventory, folder = exported
    # Rounding each input to a byte moves a tree's score a little, and more so the more words it has.
    assert_same_scores(large, inventory, folder, words.split(), tolerance=0.1 * math.sqrt(len(words.split())))


def test_rust_gives_the_sites_that_pytorch_gives(exported):
    large, _, folder = exported
    tagged = [pair.split("/") for pair in ["the/D", "otter/N", "poked/V", "a/D", "vole/N", "with/P", "a/D", "spoon/N"]]
    with torch.no_grad():
        logs = large.sites(large.states([[word for word, _ in tagged]]))[0, 5]
    rows = earley.Grammar.from_model(folder).parse([tuple(pair) for pair in tagged]).sites()
    found = {row["site"]: math.log(row["probability"]) for row in rows}
    assert found["poked"] - found["vole"] == pytest.approx(float(logs[3] - logs[5]), abs=0.15)


@pytest.mark.parametrize("name", [BERT, ROBERTA])
def test_the_encoder_without_its_adapter_is_the_pretrained_one(name):
    encoder = Encoder(name).eval()
    pretrained = transformers.AutoModel.from_pretrained(name, num_hidden_layers=len(encoder.layers)).eval()
    sentences = [["Otters", "swim", "."], ["Uncharacteristically", "herons", "wade"]]
    with torch.no_grad():
        for words, states in zip(sentences, encoder(sentences), strict=True):
            pieces = encoder.tokenizer(" " + " ".join(words).replace(" .", "."), return_tensors="pt")
            torch.testing.assert_close(states[-2:], pretrained(**pieces).last_hidden_state[0, -2:], atol=1e-3, rtol=0)


def test_one_command_gives_a_large_model_that_has_learnt_from_the_words(treebank, tmp_path):  # noqa: F811
    (tmp_path / "rules.json").write_text(json.dumps(RULES))
    command = [sys.executable, Path(__file__).with_name("train.py"), "--treebank", treebank, "--encoder", BERT]
    command += ["--passes", "12", "--output", tmp_path / "model", "--work", tmp_path / "work"]
    refused = subprocess.run(command, check=False, capture_output=True, text=True)
    assert refused.returncode == 1 and "needs --readings" in refused.stderr
    subprocess.run([*command, "--readings", tmp_path / "rules.json"], check=True)
    model = earley.Grammar.from_model(tmp_path / "model")
    for noun, site in [("spoon", "poked"), ("vole", "heron")]:
        forest = model.parse(f"the otter poked a heron with the {noun}")
        assert (forest.count, forest.sites()[0]["site"]) == (2, site)

    # Read back as a teacher, it must still know what it has learnt.
    corpus = read_corpus([treebank], [], is_penn=False)
    text = [Sentence(f"a vole saw the heron with a {noun}".split(), [], []) for noun in ("stick", "otter")]
    course = new_course(corpus, tmp_path)
    taught, _ = teach(str(tmp_path / "model"), course, Plan("teacher", 1, 400, 0), text)
    assert [example.words[example.heads.words[5]] for example in taught] == ["saw", "heron"]


def test_an_encoder_of_another_kind_is_refused_by_name(tmp_path):
    transformers.DistilBertConfig().save_pretrained(tmp_path)
    with pytest.raises(ValueError, match="distilbert"):
        Encoder(str(tmp_path))


def tree_of(tmp_path, brackets):
    (tmp_path / "tree.mrg").write_text(brackets)
    return next(read_trees(tmp_path / "tree.mrg"))


def test_dependencies_overrule_the_brackets_on_a_preposition(tmp_path):
    tree = tree_of(tmp_path, "(ROOT (VP (V ate) (NP (NP (N rice)) (PP (P with) (NP (N sticks))))))")
    table = HeadTable(HEADS)
    assert corrected(tree, table.dependents(tree)) == [-1, 0, 1, 2]
    arcs = [(0, "root"), (1, "obj"), (4, "case"), (1, "obl")]
    rows = [f"{number}\t_\t_\t_\t_\t_\t{head}\t{name}\n" for number, (head, name) in enumerate(arcs, 1)]
    (tmp_path / "tree.conllu").write_text("".join(rows))
    add_arcs([tree], tmp_path / "tree.conllu")
    example = sites.with_heads(Inventory([tree]).example(tree), tree, table)
    assert (list(example.heads.words), list(example.universal_heads.words)) == ([-1, 0, 0, 2], [-1, 0, 3, 0])


def test_a_grammar_loses_the_unit_rules_that_its_trees_lack(tmp_path):
    usual = usual_unit_rules([tree_of(tmp_path, "(ROOT (SBAR (WHNP (WP who)) (S (VP (V won)))))")])
    kept = "TOP -> NP [1]\nS^SBAR -> VP^S [0.5]\nWHNP -> WP [1]\nWP -> @word [1]\nNP -> WHNP N [1]\n"
    assert without_odd_unit_rules(kept + "NP -> WHNP^NP [0.1]\n", usual) == kept


def test_a_grammar_loses_its_rarest_rules():
    kept = "NP -> DT NN [0.2]\nNP -> RB NP [0.00008]\n"
    assert without_slips(kept + "NP -> VBG NP [0.00001668]\n") == kept


def test_a_treebank_with_other_labels_gets_a_table_of_heads(tmp_path):
    tree = tree_of(tmp_path, "(ROOT (S (NP (D the) (N river) (N otter)) (VP (V swam) (PP (P past) (NP (N us))))))")
    assert [it.head for it in HeadTable(guessed_table([tree])).dependents(tree)] == [2, 2, 3, -1, 3, 4]
