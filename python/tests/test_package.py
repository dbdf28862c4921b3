"""The package as its users meet it. Counts come from the Catalan formula, and weights are worked out here."""

import gc
import math
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from pathlib import Path

import earley
import pandas
import pytest

FIXTURES = Path(__file__).resolve().parents[2] / "checks/fixtures"
PAIRS = earley.Grammar("S -> S S | 'a'")
TELESCOPE = earley.Grammar.load(FIXTURES / "manual/telescope.pcfg")
SEEING = "John saw the burglar with the telescope"


def catalan(tokens):
    return math.comb(2 * tokens - 2, tokens - 1) // tokens


def command(*arguments):
    done = subprocess.run([sys.executable, "-m", "earley", *map(str, arguments)], capture_output=True, check=True)
    return done.stdout.decode()


def test_counts_and_indexes_are_of_any_size():
    forest = PAIRS.parse(["a"] * 100)
    assert forest.count == catalan(100)
    assert forest[10**40].leaves() == ["a"] * 100
    assert forest[-1] == forest[catalan(100) - 1] != forest[0]
    with pytest.raises(IndexError):
        forest[catalan(100)]
    assert list(islice(forest, 3)) == [forest[0], forest[1], forest[2]]


def test_a_cycle_has_infinitely_many_trees_and_lists_a_few():
    forest = earley.Grammar("S -> S | 'a'").parse("a")
    assert forest.count == math.inf
    assert [str(tree) for tree in forest] == [str(forest[0])] == ["(S a)"]


def test_no_parse_is_an_answer():
    forest = PAIRS.parse("a b")
    assert (bool(forest), forest.count, forest.status) == (False, 0, "unknown-word")
    assert (forest.error.unknown, forest.error.position) == (["b"], 1)
    assert list(forest) == forest.sample(2) == forest.attachments() == []
    assert forest.require(0, 1).count == 0


def test_a_list_is_taken_as_it_is():
    grammar = earley.Grammar("S -> N 'New York' | N '.'\nN -> 'we'")
    assert grammar.parse(["we", "New York"]).tokens == ["we", "New York"]
    assert (grammar.parse("we.").count, grammar.parse(["we."]).count) == (1, 0)
    assert str(grammar.parse([("they", "N"), "."])[0]) == "(S (N they) .)"


def test_trees_have_parts_and_compare_by_value():
    tree = TELESCOPE.parse("John saw John")[0]
    subject, predicate = tree.children
    assert (tree.label, subject.children, predicate.start, predicate.end) == ("S", ["John"], 1, 3)
    assert len({tree, TELESCOPE.parse("John saw John")[0], subject}) == 2
    assert tree.to_nltk().pformat() == str(tree) == "(S (NP John) (VP (Verb saw) (NP John)))"


def test_weights_marks_and_attachments():
    forest = TELESCOPE.parse(SEEING)
    shared = 0.3 * 0.5 * (0.6 * 0.5) ** 2
    assert [tree.log_probability for tree in forest.best(5)] == pytest.approx(
        [math.log(shared * p) for p in (0.5, 0.1)]
    )
    assert forest.log_probability == pytest.approx(math.log(shared * 0.6))
    assert list(forest.require(2, 7, "NP")) == forest.best(2)[1:]
    assert list(forest.forbid(2, 7)) == [forest.consensus()]
    table = pandas.DataFrame(forest.attachments("PP"))
    printed = command("explain", "-g", FIXTURES / "manual/telescope.pcfg", "-s", SEEING, "--format", "csv")
    assert list(table.columns) == printed.splitlines()[0].split(",")
    assert dict(zip(table.parent_label, table.probability, strict=True)) == pytest.approx({"VP": 5 / 6, "NP": 1 / 6})


@pytest.mark.parametrize("tokens", [64, 1100])
def test_long_counts_stay_exact_in_pandas(tokens):
    grammar = earley.Grammar("S -> S X | X\nX -> A | B\nA -> 'a'\nB -> 'a'")
    table = pandas.DataFrame(grammar.parse("a " * tokens).attachments("A"))
    assert (int(table["count"][0]), int(table["trees"][0])) == (2**tokens, 2 ** (tokens - 1))


def test_the_command_draws_the_same_trees():
    sentence = "She put the key in the box on the table in the kitchen"
    printed = command("parse", "-s", sentence, "--sample", 6, "--seed", 3, "--format", "brackets")
    assert [str(tree) for tree in earley.Grammar.english().parse(sentence).sample(6, seed=3)] == printed.split("\n")[:6]


def test_a_limit_raises_but_a_batch_goes_on():
    with pytest.raises(earley.LimitError, match="max_memory="):
        PAIRS.parse("a " * 200, max_memory="100K")
    sentences = ["a a a", "a " * 200, "b", ["a", "a"]]
    assert PAIRS.count_all(sentences, max_memory=100_000) == [2, None, 0, 1]
    forests = list(PAIRS.parse_all(iter(sentences), jobs=2, max_memory=100_000))
    assert [(forest.status, forest.count) for forest in forests] == [
        ("ok", 2),
        ("limit", None),
        ("unknown-word", 0),
        ("ok", 1),
    ]
    assert len(list(forests[0])) == 2


def test_a_batch_is_lazy_and_tells_of_its_progress(capsys):
    endless = PAIRS.parse_all("a " * (1 + number % 5) for number in count())
    assert [forest.count for forest in islice(endless, 5)] == [1, 1, 2, 5, 14]
    assert PAIRS.count_all(["a a a"] * 10_000, progress=True) == [2] * 10_000
    assert capsys.readouterr().err.endswith("10,000 of 10,000 sentences\n")


def test_objects_outlive_their_makers_and_are_shared_by_threads():
    trees = earley.Grammar("S -> S S | 'a'").parse("a " * 9).trees()
    gc.collect()
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(list, [trees] * 4))
        assert list(pool.map(lambda n: PAIRS.parse("a " * n).count, range(1, 40))) == [catalan(n) for n in range(1, 40)]
    assert len({tree for part in parts for tree in part}) == sum(map(len, parts)) == catalan(9)


def test_grammars_forests_and_errors_pickle():
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert [forest.count for forest in pool.map(PAIRS.parse, ["a a a", "a a a a"])] == [2, 5]
    assert pickle.loads(pickle.dumps(PAIRS.parse("a a a a").forbid(0, 2))).count == 3
    with pytest.raises(earley.GrammarError) as raised:
        earley.Grammar("S -> 'a'\nT -> 'b")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.line, copy.column) == (2, 6)


def test_a_deep_tree_is_printed_compared_and_freed():
    grammar = earley.Grammar("S -> 'a' S | 'a'")
    first, second = (grammar.parse(["a"] * 100_000)[0] for _ in range(2))
    assert first == second and hash(first) == hash(second)
    assert str(first).count("(") == len(first.leaves()) == 100_000
    assert first.children[1].start == 1


@pytest.mark.parametrize(
    "work", ["grammar.parse('a ' * 1500, max_memory='20G')", "grammar.count_all(['a ' * 400] * 500)", "list(forest)"]
)
def test_ctrl_c_stops_the_work_and_leaves_the_objects_whole(work):
    script = f"""
import _thread, signal, threading, earley
signal.signal(signal.SIGINT, signal.default_int_handler)
grammar = earley.Grammar("S -> S S | 'a'")
forest = grammar.parse("a " * 30)
# This timer can fire only if the work lets go of the GIL.
threading.Timer(0.2, _thread.interrupt_main).start()
try:
    {work}
except KeyboardInterrupt:
    print(grammar.parse("a a a").count, len(forest[0].leaves()))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "2 30\n"


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        (TypeError, lambda: earley.Grammar(None)),
        (FileNotFoundError, lambda: earley.Grammar.load("no such file")),
        (TypeError, lambda: earley.Grammar.from_nltk("S -> 'a'")),
        (TypeError, lambda: PAIRS.parse(3)),
        (TypeError, lambda: PAIRS.parse(b"a")),
        (TypeError, lambda: PAIRS.parse(["a", 3])),
        (TypeError, lambda: PAIRS.parse("a", timeuot=1)),
        (TypeError, lambda: PAIRS.count_all("a a")),
        (TypeError, lambda: PAIRS.parse("a")["0"]),
        (ValueError, lambda: PAIRS.parse("\ud800")),
        (ValueError, lambda: PAIRS.parse("a", tokens="words")),
        (ValueError, lambda: PAIRS.parse("a", timeout=math.nan)),
        (ValueError, lambda: PAIRS.parse("a", max_memory=-1)),
        (ValueError, lambda: PAIRS.parse("a", unknown=["X"])),
        (ValueError, lambda: PAIRS.parse("[ a", brackets=True)),
        (ValueError, lambda: PAIRS.parse("a").sample(-1)),
        (ValueError, lambda: PAIRS.parse("a").best()),
        (ValueError, lambda: PAIRS.parse("a").require(0, 2)),
        (ValueError, lambda: PAIRS.parse("a").forbid(0, 1, "X")),
        (earley.GrammarError, lambda: PAIRS.parse("a", start="X")),
    ],
)
def test_bad_arguments_raise_the_usual_exceptions(kind, call):
    with pytest.raises(kind):
        call()


def test_a_doubtful_grammar_warns():
    with pytest.warns(earley.GrammarWarning, match="Vreb has no rule"):
        earley.Grammar("S -> Vreb\nVerb -> 'go'")


def test_things_draw_themselves():
    small, large = PAIRS.parse("a a a"), PAIRS.parse("a " * 40)
    assert 'class="marker"' in small._repr_svg_()
    assert 'class="side"' in large._repr_svg_()
    assert small[0]._repr_svg_().startswith("<svg")
    assert "splits as" in small.explain()._repr_html_()
    assert PAIRS.parse("b")._repr_svg_() is None


def test_the_other_commands():
    flight = earley.Grammar.load(FIXTURES / "textbook/flight.cfg")
    path = ("-g", FIXTURES / "textbook/flight.cfg")
    assert str(flight.chart("book that flight")) == command("chart", *path, "-s", "book that flight").rstrip()
    assert flight.trace("book that flight", "cyk").record["accepted"]
    assert flight.generate(3, seed=1) == command("generate", *path, "-n", 3, "--seed", 1).splitlines()
    assert all(len(rule.symbols) <= 2 for rule in flight.transform("cnf").rules())
    assert [case["passed"] for case in PAIRS.test(["2 : a a a", "# a comment", "3 : a a a"])] == [True, False]
    assert PAIRS.check()["left_recursive"] == ["S"]
    assert PAIRS.summary(["a a a", "a"]).rivals == [{"rules": ["S -> S S"] * 2, "sentences": 1, "example": "a a a"}]
    assert "a a a" in PAIRS.report(["a a a"]).html
    treebank = FIXTURES / "manual/owls.mrg"
    robust = earley.Grammar.induce(treebank, robust=True)
    assert robust.evaluate(treebank)["parsed"] == 6
    assert earley.evaluate_trees([None] * 6, treebank)["recall"] == 0
    assert len(earley.read_sentences(FIXTURES / "manual/raw.txt")) == 2


def test_importing_brings_in_no_other_package():
    script = "import sys, earley; print(*(name for name in ('nltk', 'typing', 'json', 're') if name in sys.modules))"
    bare = [
        sys.executable,
        "-S",
        "-c",
        f"import sys; sys.path.append({str(Path(earley.__file__).parents[1])!r}); {script}",
    ]
    assert subprocess.run(bare, capture_output=True, text=True, check=True).stdout == "\n"
