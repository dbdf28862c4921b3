"""A copy of a released model must keep its answers.

The answers were recorded from the command of 59f3e41, in the short form that `essentials` gives. Never record them again.
"""

import json
import subprocess

import pytest
from conftest import FIXTURES, ROOT, answers

ENGLISH = "crates/earley-model/english"
RECORDS = {"english": FIXTURES / "models/english-59f3e41", "toy": FIXTURES / "models/format-1-59f3e41"}
COMMANDS = {
    "count": ["count"],
    "probability": ["count", "--probability"],
    "best": ["parse", "--best=3"],
    "attachments": ["attachments"],
    "explain": ["explain"],
    "forest": ["forest"],
}
INPUTS = {"plain": [], "marked": ["--brackets"]}
# Vector instructions differ between processors, and so do the last digits of the network's scores.
TOLERANCE = 1e-3
# `explain` lists hundreds of unlikely phrases. Its count of trees covers those, and the records stay small.
LEAST_PROBABILITY = 0.05


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    """The folder of 59f3e41's model of English. It has 9 MB, so it is taken from the history and not stored twice."""
    try:
        archive = subprocess.run(["git", "archive", "59f3e41", ENGLISH], cwd=ROOT, capture_output=True, check=True)
    except (FileNotFoundError, subprocess.CalledProcessError):
        pytest.skip("the model of 59f3e41 comes from git's history, which this checkout lacks")
    folder = tmp_path_factory.mktemp("released")
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    return folder / ENGLISH


@pytest.fixture
def toy():
    return FIXTURES / "models/format-1"


def phrase(node):
    return f"{node['label']} {node['start']}:{node['end']}"


def of_forest(forest):
    """Each analysis, as in `PP 3:6 -> IN 3:4, NP 4:6`. Ids may change, so a node goes by its label and span."""
    nodes = {node["id"]: node for node in forest["nodes"]}
    analyses = [
        [
            f"{phrase(node)} -> {', '.join(phrase(nodes[child]) for child in analysis['children'])}",
            node["count"],
            analysis["weight"],
            analysis.get("probability"),
        ]
        for node in nodes.values()
        for analysis in node["analyses"]
    ]
    return {"roots": sorted(phrase(nodes[root]) for root in forest["roots"]), "analyses": sorted(analyses)}


def of_explanation(answer):
    """The likely phrases and their parents, sorted, since their order may change."""
    return {
        field: sorted(
            [" in ".join(map(phrase, filter(None, [row, row.get("parent")]))), row["trees"], row["probability"]]
            for row in answer[field]
            if row["probability"] >= LEAST_PROBABILITY
        )
        for field in ("constituents", "attachments")
    }


def essentials(command, answer):
    kept = {field: answer[field] for field in ("status", "pruned", "count")}
    match command:
        case "count":
            kept["tokens"] = answer["tokens"]
        case "probability":
            kept["log_probability"] = answer["log_probability"]
        case "best":
            kept["trees"] = [[tree["brackets"], tree["log_probability"]] for tree in answer["trees"]]
        case "attachments":
            kept["attachments"] = answer["attachments"]
        case "explain":
            kept |= of_explanation(answer)
        case "forest":
            kept |= of_forest(answer["forest"])
    return kept


def assert_kept(found, recorded, place):
    """All that was recorded is still there. A later release may add fields."""
    if isinstance(recorded, dict):
        for field, value in recorded.items():
            assert field in found, place
            assert_kept(found[field], value, f"{place} {field}")
    elif isinstance(recorded, list):
        assert len(found) == len(recorded), place
        for number, pair in enumerate(zip(found, recorded, strict=True)):
            assert_kept(*pair, f"{place} {number}")
    elif isinstance(recorded, float):
        assert found == pytest.approx(recorded, rel=TOLERANCE, abs=TOLERANCE), place
    else:
        assert found == recorded, place


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize("model", RECORDS)
def test_a_released_model_keeps_its_answers(request, model, kind, command):
    sentences = (RECORDS[model] / f"{kind}.txt").read_text().splitlines()
    records = (RECORDS[model] / f"{kind}-{command}.jsonl").read_text().splitlines()
    found = answers(*COMMANDS[command], *INPUTS[kind], "-m", request.getfixturevalue(model), lines=sentences)
    for sentence, answer, record in zip(sentences, found, records, strict=True):
        assert_kept(essentials(command, answer), json.loads(record), sentence)
