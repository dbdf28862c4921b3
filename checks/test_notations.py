"""Published grammars in other notations, and ABNF against the `abnf` package."""

import csv
import math
import random
import re
import subprocess

import abnf
import pytest
from conftest import EARLEY, answers, earley

REFUSED = {
    "tinybasic-grammar.bnf": "has no | before it",
    "pascal.isoebnf": "special sequence",
    "anna-arnett-pcfg.txt": "is no rule",
}
# A sentence that each author meant to allow, and one that they did not.
MEANT = {
    "bnf/pony-Keijzer6.bnf": ("pdiv(x[:, 0],12.34)+10.00", "pdiv(1.2)"),
    "ebnf/JSON.ebnf": ('"a b\\n"', '"a\\q"'),
    "ebnf/arithmetic.ebnf": ("x1 +2= y\n", "X=1\n"),
    "ebnf/calc.ebnf": ("12+(3^4)", "12+"),
    "ebnf/chess.ebnf": ("1. e4 Nf6\n2. O-O exd5#\n", "1. e9 Nf6\n2. a3 a6\n"),
    "ebnf/japanese.ebnf": ("日本語 です。", "abc"),
    "ebnf/turtle.ebnf": ('@prefix p: <x> . <s> a "o"@en , 1.5 .', "<s> <p> ."),
    "abnf/abnf.abnf": ('a = 1*b / "c"\r\n', "a = |\r\n"),
    "abnf/postal-address.abnf": ("Ann Lee\r\n12 Elm\r\nAda, OH 45810\r\n", "Ann Lee\r\n12 Elm\r\nAda, OH 458\r\n"),
    "weights/HongjianYu-pcfg.txt": ("i prefer the flight", "i prefer the 0.10"),
    "weights/adamcsvarga-pcfg.txt": ("astronomers saw stars with ears", "saw with"),
    "weights/ag_testengger.lt": ("the dog bites a man", "the dog"),
    "weights/clark-example1.pcfg": ("c b", "b c"),
    "weights/digitalheir-grammar.cfg": ("the heavy heave", "heavy"),
    "weights/sjs2109-pcfg.txt": ("book the dinner flight", "the book"),
    "weights/suchit-grammar.cfg": ("i prefer the morning train", "the train"),
    "weights/usc-toy.pcfg": ("the boy saw a girl", "the boy"),
    "columbia/atis3.pcfg": ("flights from miami to cleveland .", "miami flights cleveland from to ."),
    "jhu/english.gr": ("Joe love -s Jill .", "Joe Jill"),
    "jhu/hw1-grammar.gr": ("is it true that the president ate a sandwich ?", "the president"),
    "jhu/papa.gr": ("Papa ate the caviar", "Papa ate"),
    "jhu/wallstreet.gr": ("John is happy .", "John is 0.5"),
}


@pytest.mark.parametrize("name", MEANT)
def test_a_published_grammar_means_what_its_author_meant(data, name):
    good, bad = answers("count", "-g", data / "wild" / name, "-s", MEANT[name][0], "-s", MEANT[name][1])
    assert (good["count"] != "0", bad["count"]) == (True, "0")


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_is_one_message_that_names_its_cause(data, name):
    done = subprocess.run(
        [EARLEY, "check", next(data.glob(f"wild/*/{name}"))], capture_output=True, check=False, text=True
    )
    errors = [line for line in done.stderr.splitlines() if line.startswith("error")]
    assert len(errors) == 1 and REFUSED[name] in errors[0]


def test_best_trees_are_those_of_the_course(data):
    folder = data / "wild/jhu"
    expected = re.findall(r"NONE|(\(ROOT.*?\))\n([\d.]+)\n", (folder / "arith.par").read_text(), re.DOTALL)
    found = answers("parse", "--best", "-g", folder / "arith.gr", folder / "arith.sen")
    for record, (brackets, bits) in zip(found, expected, strict=True):
        assert [tree["brackets"] for tree in record["trees"]] == [" ".join(brackets.split())][: bool(brackets)]
        assert not bits or -record["trees"][0]["log_probability"] / math.log(2) == pytest.approx(float(bits))


def spoilt(text, draws):
    place = draws.randrange(len(text) + 1)
    return text[:place] + draws.choice(["", *' \t"%:/?#[]{}@.,\\0aFé-e']) + text[place + draws.randrange(2) :]


@pytest.mark.parametrize(("name", "start"), [("uri", "URI"), ("json", "JSON-text")])
def test_abnf_accepts_what_the_abnf_package_does(data, tmp_path, name, start):
    # The package shares its core rules between grammars, so JSON's own rule for char needs another name.
    rules = re.sub(r"\bchar\b", "json-char", (data / f"wild/abnf/{name}.abnf").read_text())
    rule = type("Rule", (abnf.Rule,), {})
    rule.load_grammar(rules.replace("0<pchar>", "0pchar"))

    def accepts(text):
        try:
            rule(start).parse_all(text)
        except abnf.ParseError:
            return False
        return True

    grammar = data / f"wild/abnf/{name}.abnf"
    made = earley("generate", "-g", grammar, "-n", 400, "--max-words", 60).splitlines()
    draws = random.Random(0)
    texts = [text for text in made + [spoilt(text, draws) for text in made * 3] if text.strip()]
    with open(tmp_path / "texts.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([["text", "other"], *([text, "x"] for text in texts)])
    found = answers("count", "-g", grammar, "--column", "text", tmp_path / "texts.csv")
    expected = [accepts(text) for text in texts]
    assert [record["count"] != "0" for record in found] == expected
    assert 400 < sum(expected) < len(texts) - 200
