import json
import subprocess

import pytest
from conftest import FIXTURES, earley

CASES = [
    ("textbook/telephone", "John saw the burglar with the telescope"),
    ("textbook/telephone", "John called Mary" + " from Denver" * 5),
    ("textbook/telephone", "old men and women like dogs"),
    ("engine/empty-two-ways", "x"),
    ("engine/unit-cycle", "m z"),
    ("engine/awkward-words", r'" \ <b> &amp; ( ) \N | , 猫'),
]
COMMANDS = ["parse --limit 1", "forest", "forest --highlight 1", "forest --ambiguous-only", "chart"]


def lay_out(dot):
    done = subprocess.run(["dot", "-Tjson"], input=dot, capture_output=True, check=False, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


def x(node):
    return float(node["pos"].split(",")[0])


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("grammar", "sentence"), CASES)
def test_dot_keeps_the_words_as_text_in_order_on_one_line(command, grammar, sentence):
    graph = lay_out(earley(*command.split(), "--format", "dot", "-g", FIXTURES / f"{grammar}.cfg", "-s", sentence))
    words = sorted((it for it in graph["objects"] if it.get("fontname") == "Helvetica-Oblique"), key=x)
    drawn = [step["text"] for word in words for step in word["_ldraw_"] if step["op"] == "T"]
    assert [text for text in drawn if text != "ε" and not text.isdigit()] == sentence.split()
    assert len({word["pos"].split(",")[1] for word in words}) == 1


def test_dot_keeps_the_children_of_several_trees_in_order():
    graph = lay_out(earley("parse", "--format", "dot", "-s", "I saw the man with the telescope in the park"))
    nodes = {it["_gvid"]: it for it in graph["objects"] if "pos" in it}
    assert len(nodes) > 100
    for parent in nodes:
        children = [nodes[it["head"]] for it in graph["edges"] if it["tail"] == parent and it.get("style") != "invis"]
        assert sorted(children, key=x) == sorted(children, key=lambda it: int(it["name"].split("n")[1]))
