"""Grammar rules with random terms and operators, against SWI-Prolog."""

import random
import subprocess

import pytest
from conftest import answers

DECLARATIONS = ":- op(400, yfx, @).\n:- op(650, xfy, and).\n:- op(300, fy, ~).\n"
INFIX = ["@", "and", ":", "/", "*", "+", "-", "^", "->", "mod"]
STRINGS = [r'"\x41\b"', r'"\101\\x62\"', r'"\u00e9"', "[0'A, 98]", '"A""b"', "`Ab`", "[0x41], t", r'"\\"']


def term(draws, leaves):
    pieces = [draws.choice(["", "", "", "~ "]) + draws.choice(leaves)]
    for _ in range(draws.randrange(4)):
        pieces += [draws.choice(INFIX), draws.choice(leaves)]
    return " ".join(pieces)


def prolog(path, goals):
    script = ", ".join(f"(\\+ \\+ {goal} -> write(1) ; write(0))" for goal in goals)
    done = subprocess.run(["swipl", "-q", "-g", script, "-t", "halt", path], capture_output=True, check=True, text=True)
    assert not done.stderr
    return [digit == "1" for digit in done.stdout]


@pytest.mark.parametrize("seed", range(20))
def test_terms_group_as_in_prolog(seed, tmp_path):
    draws = random.Random(seed)
    patterns = [f"_ {operator} _" for operator in INFIX] + [term(draws, ["_"]) for _ in range(30)]
    rules = [f"s --> a(({term(draws, ['k'])})).", *(f"a(({it})) --> [w{n}]." for n, it in enumerate(patterns))]
    path = tmp_path / "g.pl"
    path.write_text(DECLARATIONS + "\n".join(rules) + "\n")
    words = [f"w{number}" for number in range(len(patterns))]
    found = [record["count"] != "0" for record in answers("count", "-g", path, lines=words)]
    assert found == prolog(path, [f"phrase(s, [{word}])" for word in words])


@pytest.mark.parametrize("string", STRINGS)
def test_strings_hold_the_characters_that_prolog_reads(string, tmp_path):
    path = tmp_path / "g.pl"
    path.write_text(f's --> t, "-", {string}.\nt --> [].\n')
    texts = ["-Ab", "-A", "-é", '-A"b', "-\\", "-98"]
    found = [record["count"] != "0" for record in answers("count", "-g", path, lines=texts)]
    assert found == prolog(path, [f"phrase(s, {list(map(ord, text))})" for text in texts])
    assert any(found)
