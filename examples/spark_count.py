"""Counts the trees of a Spark DataFrame's sentences. The workers need the earley package.

It needs a classic Spark session. Under Spark Connect there are no broadcasts and no RDDs, so it does not work there.

spark-submit spark_count.py GRAMMAR SENTENCES
"""

import sys
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import tee
from pathlib import Path

import earley
from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql.types import StringType, StructField, StructType

Answer = tuple[object, str, str | None]


def as_text(count: float | None) -> str | None:
    """Counts go back as strings, because they outgrow every number type. `str` alone stops at 4,300 digits."""
    if count is None:
        return None
    return "inf" if isinstance(count, float) else f"{Decimal(count):f}"


def count_trees(sentences: DataFrame, *paths: Path) -> DataFrame:
    """From columns `id` and `sentence` to `id`, `status` and `count`. Blank lines and comments are `skipped`.

    The last of `paths` is the grammar. Any before it, such as the command's, is not needed.
    """
    # The grammar is read here and now, and travels with the job. So an edit shows in the next call.
    shipped = sentences.sparkSession.sparkContext.broadcast(earley.Grammar.load(paths[-1]))

    def count_partition(rows: Iterable[Row]) -> Iterator[Answer]:
        keyed, texts = tee((row.id, (row.sentence or "").strip()) for row in rows)
        # Spark already runs a task on each core.
        forests = shipped.value.parse_all((text for _, text in texts), jobs=1)
        for (key, text), forest in zip(keyed, forests, strict=True):
            is_skipped = not text or (text.startswith("#") and not forest)
            yield (key, "skipped", None) if is_skipped else (key, forest.status, as_text(forest.count))

    schema = StructType([sentences.schema["id"], *(StructField(name, StringType()) for name in ("status", "count"))])
    return sentences.rdd.mapPartitions(count_partition).toDF(schema)


def main() -> None:
    *_, grammar, text = sys.argv[1:]
    spark = SparkSession.builder.appName("earley").getOrCreate()
    numbered = spark.sparkContext.textFile(text).zipWithIndex().map(lambda pair: (pair[1] + 1, pair[0]))
    count_trees(numbered.toDF("id long, sentence string"), Path(grammar)).show()


if __name__ == "__main__":
    main()
