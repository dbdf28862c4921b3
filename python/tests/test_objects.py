"""Trees and sentences pass as objects, and the parsers stand in for NLTK's. NLTK 3.10.4 gives the right values."""

import copy
import pickle
import subprocess
import sys

import earley
import earley.nltk
import nltk
import pandas
import pytest

PLAIN = nltk.CFG.fromstring("S -> A 'b'\nA -> 'a'")
WEIGHTED = nltk.PCFG.fromstring("S -> N V [1.0]\nN -> 'we' [.5] | 'they' [.5]\nV -> 'go' [.5] | 'run' [.5]")


def best_trees():
    return [earley.nltk.ViterbiParser(WEIGHTED).parse_one(words) for words in (["we", "go"], ["they", "run"])]


def test_induce_takes_a_probabilistic_tree_as_the_tree_that_it_is():
    trees = best_trees()
    plain = [nltk.Tree.convert(tree) for tree in trees]
    assert str(earley.Grammar.induce(trees)) == str(earley.Grammar.induce(plain))


def test_the_trees_of_the_viterbi_parser_can_be_scored():
    trees = best_trees()
    assert earley.evaluate_trees(trees, [nltk.Tree.convert(tree) for tree in trees])["f1"] == 1


def test_a_word_of_an_nltk_tree_may_hold_brackets():
    tree = nltk.Tree("S", [nltk.Tree("N", ["f(x)"]), nltk.Tree("V", ["grows"])])
    assert {rule.lhs for rule in earley.Grammar.induce([tree]).rules()} == {"S", "N", "V"}


def test_a_word_of_an_nltk_tree_may_be_a_bracket():
    tree = nltk.Tree("S", [nltk.Tree("L", ["("]), nltk.Tree("N", ["a"]), nltk.Tree("R", [")"])])
    assert earley.Grammar.induce([tree]).parse("( a )").count == 1


def test_one_tree_is_not_taken_for_the_list_of_its_children():
    parsed, gold = (nltk.Tree.fromstring(f"({root} (NP (N we)) (VP (V go)))") for root in "SX")
    try:
        scores = earley.evaluate_trees(parsed, gold)
    except TypeError:
        return
    assert scores["sentences"] == 1 and scores["f1"] < 1


def test_the_timeout_of_the_feature_parser_holds():
    script = """
import nltk, earley, earley.nltk
rules = "S[SEM=<join(?a,?b)>] -> S[SEM=?a] S[SEM=?b]\\nS[SEM=<base>] -> 'a'"
parser = earley.nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(rules), timeout=1)
try:
    parser.parse_one(["a"] * 13)
except (earley.LimitError, TimeoutError):
    pass
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=10)


@pytest.mark.parametrize("name", ["ChartParser", "EarleyChartParser", "ViterbiParser"])
def test_nltks_max_time_is_taken(name):
    assert getattr(earley.nltk, name)(WEIGHTED, max_time=None).parse_one(["we", "go"]).leaves() == ["we", "go"]


@pytest.mark.parametrize("name", [name for name in dir(nltk.parse) if name.endswith("ChartParser")])
def test_the_other_names_of_nltks_chart_parsers_are_there(name):
    assert hasattr(nltk.parse, name) and hasattr(earley.nltk, name)


def test_a_start_symbol_that_is_changed_later_counts():
    grammar = copy.deepcopy(PLAIN)
    parser = earley.nltk.ChartParser(grammar)
    grammar._start = nltk.Nonterminal("A")
    assert parser.parse_all(["a"]) == [nltk.Tree("A", ["a"])]


def test_a_copy_of_a_parser_keeps_its_attributes():
    parser = earley.nltk.ChartParser(PLAIN)
    parser.name = "mine"
    assert pickle.loads(pickle.dumps(parser)).name == copy.deepcopy(parser).name == "mine"


def test_viterbi_takes_weights_that_do_not_sum_to_one():
    start = nltk.Nonterminal("S")
    grammar = nltk.CFG(start, [nltk.grammar.ProbabilisticProduction(start, ["a"], prob=0.25)])
    assert earley.nltk.ViterbiParser(grammar).parse_one(["a"]).prob() == 0.25


def test_a_batch_keeps_a_sentence_that_is_an_iterator():
    (forest,) = earley.Grammar("S -> S S | 'a'").parse_all([map(str.lower, ["A", "A", "A"])])
    assert (forest.sentence, forest.count, pickle.loads(pickle.dumps(forest)).count) == ("a a a", 2, 2)


def test_a_data_frame_is_not_taken_for_the_list_of_its_column_names():
    with pytest.raises(TypeError):
        earley.Grammar("S -> 'a'+").count_all(pandas.DataFrame({"text": ["a", "a a"]}))


def test_unknown_may_be_a_series():
    assert earley.Grammar("S -> N N\nN -> 'a'").parse("a b", unknown=pandas.Series(["N"])).count == 1


def test_an_immutable_tree_can_be_copied():
    tree = earley.Grammar("S -> 'a'").parse("a")[0]
    assert copy.deepcopy({"tree": tree})["tree"] == tree


def test_score_tree_objects_with_brackets_as_words():
    """By hand: the gold tree has S, NP, PRN and VP, and the parsed one lacks PRN, so recall is 3/4."""
    t = nltk.Tree
    aside = [t("LB", ["("]), t("N", ["two"]), t("RB", [")"])]
    gold = t("S", [t("NP", [t("N", ["otters"]), t("PRN", aside)]), t("VP", [t("V", ["swim"])])])
    parsed = t("S", [t("NP", [t("N", ["otters"]), *aside]), t("VP", [t("V", ["swim"])])])
    assert earley.evaluate_trees([parsed], [gold])["recall"] == 0.75


def test_grammar_from_the_text_of_an_nltk_grammar():
    """str() of an NLTK grammar starts with a line that names the start symbol."""
    cfg = nltk.CFG.fromstring("S -> N V\nN -> 'otters'\nV -> 'swim'")
    assert earley.Grammar(str(cfg)).parse("otters swim").count == 1


@pytest.mark.parametrize(
    ("rules", "sentence", "options"),
    [
        (
            "%head S right A\nS -> A E B [0.3]\nA -> 'New York' '(' [0.7]\nE -> [1]\nB -> 'x' B [0.5] | 'y' [0.5]",
            "New York ( x y",
            {},
        ),
        ("S -> N[NUM=?n] N[NUM=?n]\nN[NUM=sg] -> 'a'", "a a", {}),
        ("S -> 'ab' T\nT -> 'c'", "abc", {"tokens": "chars"}),
        ("%characters\nS -> 'a' T\nT -> ' ' 'b'", "a b", {}),
    ],
)
def test_a_tree_and_each_of_its_parts_pickle_whole(rules, sentence, options):
    def facts(tree):
        return str(tree), tree.start, tree.end, tree.head, tree.log_probability, tree.leaves(), tree.to_svg()

    whole = earley.Grammar(rules).parse(sentence, **options)[0]
    for tree in [whole, *(child for child in whole.children if not isinstance(child, str))]:
        twice = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(tree))))
        assert twice == tree and hash(twice) == hash(tree) and facts(twice) == facts(tree)
        assert [getattr(child, "head", 0) for child in twice.children] == [
            getattr(child, "head", 0) for child in tree.children
        ]


@pytest.mark.parametrize(
    ("ending", "rules"), [("cfg", "S -> 'a'"), ("pcfg", "S -> 'a' [1.0]"), ("fcfg", "S[F=x] -> 'a'")]
)
def test_load_parser_gives_nltks_trees(ending, rules, tmp_path, monkeypatch):
    (tmp_path / f"g.{ending}").write_text(rules)
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    ours, theirs = (load(f"g.{ending}", cache=False) for load in (earley.nltk.load_parser, nltk.parse.load_parser))
    assert list(ours.parse(["a"])) == list(theirs.parse(["a"])) != []


def test_max_time_raises_what_nltk_does():
    parser = earley.nltk.ChartParser(nltk.CFG.fromstring("S -> S S | 'a'"), max_time=0.001)
    with pytest.raises(TimeoutError):
        parser.parse(["a"] * 2000)


def test_objects_follow_the_conventions_of_files():
    with pytest.warns(UserWarning, match="innermost brackets"):
        grammar = earley.Grammar.induce([nltk.Tree.fromstring("(S (N (otters)) (V (swim)))")])
    assert grammar.parse("otters swim").count == 1


def test_what_is_no_tree_is_refused():
    with pytest.raises(TypeError, match="fromstring"):
        earley.Grammar.induce(["(S (N a) (V b))"])
    with pytest.raises(ValueError, match="None"):
        earley.Grammar.induce([nltk.Tree("S", [None])])
    with pytest.raises(ValueError, match="no features"):
        earley.Grammar.induce([nltk.Tree(nltk.FeatStruct("[a=1, b=2]"), ["x"])])
