import runpy
import sys

import pytest
from conftest import EARLEY, FIXTURES, ROOT, answers
from pyspark.sql import SparkSession

NOTE_LOADS = """
import earley._grammar as module
full_name = module.full_name
def noted(model):
    with open(LOADS, "a") as file:
        print(model, file=file)
    return full_name(model)
module.full_name = noted
"""


def test_spark_gives_the_counts_of_a_plain_run_under_the_right_ids(monkeypatch, tmp_path):
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    count_trees = runpy.run_path(str(ROOT / "examples/spark_count.py"))["count_trees"]
    grammar = FIXTURES / "textbook/telephone.cfg"
    sentences = ["John called Mary" + " from Denver" * n for n in range(45)] + ["called John", "John\ncalled Zoë"]
    plain = answers("count", "-g", grammar, lines=[sentence.replace("\n", " ") for sentence in sentences])
    rows, expected = [], {}
    for number, (sentence, answer) in enumerate(zip(sentences, plain, strict=True)):
        rows += [(f"gap-{number}", ["", "# a comment", None, "  "][number % 4]), (f"item-{number}", sentence)]
        expected |= {f"gap-{number}": ("skipped", None), f"item-{number}": (answer["status"], answer["count"])}

    with SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false").getOrCreate() as spark:
        frame = spark.createDataFrame(rows, "id string, sentence string").repartition(5)
        counted = count_trees(frame, EARLEY, grammar).collect()
        edited = tmp_path / "g.cfg"
        one = spark.createDataFrame([("1", "café café café")], "id string, sentence string")
        for rules, count in (("S -> 'café'+", "1"), ("S -> S S | 'café'", "2")):
            edited.write_text(rules, "latin-1")
            assert count_trees(one, edited).collect()[0]["count"] == count
    assert {row["id"]: (row["status"], row["count"]) for row in counted} == expected


@pytest.mark.parametrize("model", ["english", "english-large"])
def test_spark_gives_the_attachments_of_a_plain_run_and_loads_the_model_once(monkeypatch, tmp_path, model):
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    # Each Python of the workers notes when it loads a model.
    loads = tmp_path / "loads.txt"
    (tmp_path / "sitecustomize.py").write_text(NOTE_LOADS.replace("LOADS", repr(str(loads))))
    find_attachments = runpy.run_path(str(ROOT / "examples/spark_attachments.py"))["find_attachments"]
    sentences = [f"We saw {count} birds in the garden with binoculars." for count in range(2, 14)]
    expected = {(0, "skipped", None, None, None), (-1, "ok", None, None, None)}
    for number, answer in enumerate(answers("attachments", "-q", "-m", model, lines=sentences), 1):
        for word in answer["attachments"]:
            expected |= {(number, "ok", word["word"], site["word"], site["probability"]) for site in word["sites"]}

    settings = {"spark.ui.enabled": "false", "spark.executorEnv.PYTHONPATH": str(tmp_path)}
    with SparkSession.builder.master("local[1]").config(map=settings).getOrCreate() as spark:
        frame = spark.createDataFrame([*enumerate(["Otters swim.", None, *sentences], -1)], "id long, sentence string")
        found = find_attachments(frame.repartition(4), model)
        rows = found.select("id", "status", "word", "site", "probability").collect()
    assert {tuple(row) for row in rows} == expected
    assert loads.read_text().split() == [model]
