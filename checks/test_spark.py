import runpy
import sys

from conftest import EARLEY, FIXTURES, ROOT, answers
from pyspark.sql import SparkSession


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
