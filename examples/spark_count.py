"""Counts the trees of a Spark DataFrame's sentences, by piping each partition through `earley count`.

spark-submit spark_count.py EARLEY GRAMMAR SENTENCES
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyspark import SparkFiles
from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql.types import StringType, StructField, StructType

Answer = tuple[object, str, str | None]


def count_trees(sentences: DataFrame, earley: Path, grammar: Path) -> DataFrame:
    """From columns `id` and `sentence` to `id`, `status` and `count`. Blank lines and comments are `skipped`."""
    for path in (earley, grammar):
        sentences.sparkSession.sparkContext.addFile(str(path))

    def count_partition(rows: Iterable[Row]) -> Iterator[Answer]:
        command = [SparkFiles.get(earley.name), "count", "--format", "jsonl", "-j", "1", "--encoding", "utf-8"]
        ids = []
        with tempfile.TemporaryFile() as lines:
            for row in rows:
                ids.append(row.id)
                # One line a row, whatever the row holds.
                lines.write(" ".join((row.sentence or "").replace("\0", " ").split()).encode() + b"\n")
            lines.seek(0)
            done = subprocess.run(
                [*command, "-g", SparkFiles.get(grammar.name)], stdin=lines, capture_output=True, check=False
            )
        # Status 1 only says that some sentence hit a limit, and that sentence's own status tells which.
        if done.returncode not in (0, 1):
            raise RuntimeError(done.stderr.decode())
        # A skipped line gets no answer, so answers are matched by line number and not by their order.
        answers = {it["line"]: (it["status"], it["count"]) for it in map(json.loads, done.stdout.splitlines())}
        return ((key, *answers.get(line, ("skipped", None))) for line, key in enumerate(ids, 1))

    # Counts stay strings: they outgrow every number type.
    schema = StructType([sentences.schema["id"], *(StructField(name, StringType()) for name in ("status", "count"))])
    return sentences.rdd.mapPartitions(count_partition).toDF(schema)


def main() -> None:
    earley, grammar, text = sys.argv[1:]
    spark = SparkSession.builder.appName("earley").getOrCreate()
    numbered = spark.sparkContext.textFile(text).zipWithIndex().map(lambda pair: (pair[1] + 1, pair[0]))
    count_trees(numbered.toDF("id long, sentence string"), Path(earley), Path(grammar)).show()


if __name__ == "__main__":
    main()
