"""Answers from a thinned forest against those from the whole one, under grammars from the Penn Treebank sample."""

import csv
import io
import json

import earley as package
import pytest
from conftest import answers, earley


@pytest.fixture(scope="module")
def robust(data, tmp_path_factory):
    grammar = tmp_path_factory.mktemp("attachments") / "robust.pcfg"
    earley("induce", "--robust", data / "wsj.mrg", "-o", grammar)
    return grammar


@pytest.fixture(params=["plain", "robust"])
def grammar(request, data, robust):
    return robust if request.param == "robust" else data / "wsj.pcfg"


@pytest.fixture
def sentences(data):
    return (data / "wsj_short.txt").read_text().splitlines()[:20] + (data / "wsj_long.txt").read_text().splitlines()[:2]


def arcs(record):
    return {
        (word["position"], site["position"]): site["probability"]
        for word in record["attachments"]
        for site in word["sites"]
    }


def test_attachments_are_within_their_tolerance(grammar, sentences):
    thinned = answers("attachments", "-g", grammar, lines=sentences)
    whole = answers("attachments", "-g", grammar, "--min-probability", 0, lines=sentences)
    assert sum(record["tolerance"] > 0 for record in thinned) > 10
    for quick, exact in zip(thinned, whole, strict=True):
        assert exact["tolerance"] == 0
        assert quick["tolerance"] <= 1e-4
        assert quick["count"] == exact["count"]
        for arc, probability in arcs(quick).items():
            assert probability == pytest.approx(arcs(exact)[arc], abs=quick["tolerance"] + 1e-12)


def test_entropy_and_consensus_are_those_of_the_whole_forest(grammar, sentences):
    loaded = package.Grammar.load(grammar)
    counted = answers("count", "--entropy", "-g", grammar, lines=sentences)
    parsed = answers("parse", "--consensus", "-g", grammar, lines=sentences)
    for sentence, count, parse in zip(sentences, counted, parsed, strict=True):
        forest = loaded.parse(sentence)
        assert count["entropy"] == pytest.approx(forest.entropy, abs=1e-8)
        assert parse["trees"][0]["brackets"] == str(forest.consensus())


def test_a_speech_becomes_a_table_and_a_picture(data, robust, tmp_path):
    paragraphs = [text for text in (data / "open/text/inaugural.txt").read_text().split("\n\n") if text.strip()]
    speech = tmp_path / "speech.txt"
    speech.write_text("\n\n".join(paragraphs[-12:]))
    table = earley("attachments", "-g", robust, "--prose", speech, "--sites", 1, "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(table)))
    assert {row["status"] for row in rows} == {"ok"}
    assert sum(row["word"] == "of" for row in rows) >= 0.95 * speech.read_text().split().count("of") > 0

    sentence = next(row["sentence"] for row in rows if row["word"] and 8 < len(row["sentence"].split()) < 16)
    command = ("forest", "-g", robust, "-s", sentence, "--min-probability", 0.05, "--format")
    nodes = json.loads(earley(*command, "jsonl"))["forest"]["nodes"]
    shown = {(node["label"], node["start"], node["end"]) for node in nodes if node["kind"] == "constituent"}
    assert earley(*command, "svg").count('class="label"') == len(shown) < 100
