"""Logic terms and other values, against NLTK."""

import random
import re

import pytest
from conftest import answers, earley
from earley.nltk import FeatureChartParser as Ours
from nltk import FeatStruct
from nltk.grammar import FeatStructNonterminal, FeatureGrammar
from nltk.parse import FeatureChartParser
from nltk.sem.logic import AbstractVariableExpression, Expression, LogicalExpressionException, VariableBinderExpression

GRAMMARS = "bindop discourse event gluesemantics hole sem0 sem1 sem2 simple-sem sql sql0 sql1 storage"


def plain(value):
    """A value that compares by meaning, whatever its placeholders are called."""
    if isinstance(value, Expression):
        return nameless(value)
    if isinstance(value, dict):
        return {key: plain(part) for key, part in value.items()}
    if isinstance(value, frozenset):
        return sorted((plain(part) for part in value), key=str)
    return [plain(part) for part in value] if isinstance(value, tuple) else value


def nameless(term, bound=()):
    """NLTK's `==` can itself capture a free variable, so terms are compared by the places of their binders."""
    if isinstance(term, VariableBinderExpression):
        return type(term), nameless(term.term, (term.variable, *bound))
    if isinstance(term, AbstractVariableExpression):
        return bound.index(term.variable) if term.variable in bound else re.sub(r"@.*", "@", str(term))
    parts = ("function", "argument", "first", "second", "term")
    return type(term), [nameless(getattr(term, part), bound) for part in parts if hasattr(term, part)]


def is_readable(value):
    """An ill-typed grammar can apply a formula to something, and NLTK has no way to write that."""
    try:
        return not isinstance(value, Expression) or bool(Expression.fromstring(str(value)))
    except LogicalExpressionException:
        return False


def are_the_same(ours, theirs):
    return len(ours) == len(theirs) and all(ours.count(value) == theirs.count(value) for value in theirs)


@pytest.mark.parametrize("name", GRAMMARS.split())
def test_root_meanings_are_nltks(data, name):
    path = data / f"nltk/{name}.fcfg"
    text = path.read_text("latin-1")
    feature = "SEM" if "SEM" in text.replace("SEMANTIC", "") and "sem=" not in text else "sem"
    grammar = FeatureGrammar.fromstring(text)
    sentences = sorted(set(earley("generate", "-g", path, "-n", 100, "--max-words", 9).splitlines()))
    options = ("-g", path, "--tokens", "whitespace")
    listed = answers("meanings", "--feature", feature, *options, lines=sentences)
    compared = 0
    for sentence, found, parsed in zip(
        sentences, listed, answers("parse", "--all", *options, lines=sentences), strict=True
    ):
        theirs, drop_in = (
            [tree.label().get(feature) for tree in parser(grammar).parse(sentence.split())]
            for parser in (FeatureChartParser, Ours)
        )
        if not all(map(is_readable, theirs)):
            assert int(found["count"]) == len(theirs)
            continue
        compared += 1
        is_term = isinstance(theirs[0], Expression)
        theirs, drop_in = [*map(plain, theirs)], [*map(plain, drop_in)]
        labels = [
            plain(FeatStructNonterminal(tree["tree"]["label"]).get(feature)) if "[" in tree["tree"]["label"] else None
            for tree in parsed["trees"]
        ]
        values = []
        for meaning in found["meanings"]:
            value = meaning["value"]
            if is_term:
                value = Expression.fromstring(value)
            elif value is not None:
                value = FeatStruct(f"[V={value}]")["V"]
            values += [plain(value)] * int(meaning["trees"])
        assert [are_the_same(ours, theirs) for ours in (values, labels, drop_in)] == [True] * 3, sentence
    assert compared > 0


def random_formula(pick, depth, variables):
    """Only a formula stands under a connective, and only a name is an argument, so every reduction ends."""
    name = lambda: pick.choice([*variables, "ada", "x", "y"])
    inner = lambda *more: random_formula(pick, depth - 1, [*variables, *more])
    variable = pick.choice("xyz")
    kinds = [
        lambda: f"near({name()},{name()})",
        lambda: f"({name()} {pick.choice(['=', '!='])} {name()})",
        lambda: f"{pick.choice(['-', 'not ', '!'])}{inner()}",
        lambda: f"{pick.choice(['all', 'exists', 'some'])} {variable}.{inner(variable)}",
        lambda: f"({inner()} {pick.choice(['&', '|', '->', 'and', 'iff'])} {inner()} {pick.choice('&|')} {inner()})",
        lambda: f"((\\{variable}.{inner(variable)})({name()}))",
        lambda: f"((\\P.all {variable}.(P({variable}) & P({name()})))(\\{variable}.{inner(variable)}))",
        lambda: f"({inner()} = {inner()})",
    ]
    return pick.choice(kinds if depth else kinds[:2])()


def test_random_terms_reduce_and_read_back_as_in_nltk(tmp_path):
    pick = random.Random(1)
    terms = [random_formula(pick, 4, []) for _ in range(1000)]
    (tmp_path / "g.fcfg").write_text(
        "%start S\n" + "".join(f"S[SEM=<{term}>] -> 'w{n}'\n" for n, term in enumerate(terms))
    )
    found = answers("meanings", "-g", tmp_path / "g.fcfg", lines=[f"w{n}" for n in range(len(terms))])
    for term, answer in zip(terms, found, strict=True):
        ours, theirs = Expression.fromstring(answer["meanings"][0]["value"]), Expression.fromstring(term).simplify()
        assert nameless(ours) == nameless(theirs), term


VALUES = [
    *["1", "True", "'1'", "0", "False", "None", "'None'", "sg", "u'sg'", '"sg"', "'a-b'", r"'\x41'", "A"],
    *[r"'a\nb'", r"r'a\nb'", r"'a\\nb'", r"'o\'er'", '"o\'er"', "u'a]b'", "_x", "'_x'", "[m:c=1]", "[+m:c]"],
    *["[a, b]", "[a, ?x]", "[?x, ?x]", "[a]", "[[f=1], b]", "(a, b)", "(a, ?x)", "(a + b)", "((a) + (b))", "(?x + b)"],
    *[
        "{a, b}",
        "{b, a, a}",
        "{a, ?x}",
        "{{a} + {b}}",
        "{<ada>, <bo>}",
        "{<bo>, <ada>}",
        "(/)",
        "()",
        "{/}",
        "(1)",
        "(True)",
    ],
    *["<ada>", "ada", "<walk(?x)>", "<walk(ada)>", r"<\x.walk(x)>", r"<\y.walk(y)>", "<@x>", "?x"],
]


def nltks_count(wanted, found):
    """NLTK's parser fails on lists, so this asks its unifier."""
    try:
        return int(FeatStruct(f"[F={wanted}]").unify(FeatStruct(f"[F={found}]")) is not None)
    except TypeError:
        # It takes a structure for a list of the same length.
        return 0


def test_values_unify_as_in_nltk(tmp_path):
    rules = ["S -> Wanted"]
    for number, value in enumerate(VALUES):
        rules += [f"Wanted -> 'w{number}' Found[F={value}]", f"Found[F={value}] -> 'f{number}'"]
    (tmp_path / "g.fcfg").write_text("\n".join(rules))
    pairs = [(wanted, found) for wanted in range(len(VALUES)) for found in range(len(VALUES))]
    counts = answers("count", "-g", tmp_path / "g.fcfg", lines=[f"w{wanted} f{found}" for wanted, found in pairs])
    differences = [
        (VALUES[wanted], VALUES[found], answer["count"])
        for (wanted, found), answer in zip(pairs, counts, strict=True)
        if int(answer["count"]) != nltks_count(VALUES[wanted], VALUES[found])
    ]
    assert differences == []


def test_sentences_of_alvey_are_generated_and_parse(data):
    sentences = earley("generate", "-g", data / "alvey.fcfg", "-n", 30).splitlines()
    assert len(set(sentences)) > 20
    assert {answer["status"] for answer in answers("count", "-g", data / "alvey.fcfg", lines=sentences)} == {"ok"}
