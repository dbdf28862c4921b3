"""Finds the attachments of a Spark DataFrame's sentences with a model. The workers need the earley package.

It needs a classic Spark session. Under Spark Connect there are no RDDs, so it does not work there.

spark-submit spark_attachments.py MODEL SENTENCES
"""

import sys
from collections.abc import Iterable, Iterator
from itertools import tee

import earley
from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql.types import DoubleType, LongType, StringType, StructField, StructType

COLUMNS = {
    "position": LongType(),
    "word": StringType(),
    "object": StringType(),
    "site_position": LongType(),
    "site": StringType(),
    "site_label": StringType(),
    "probability": DoubleType(),
}


def find_attachments(sentences: DataFrame, model: str) -> DataFrame:
    """From columns `id` and `sentence` to a row for each preposition and site, with `id`, `status` and `COLUMNS`.

    A sentence with no preposition gets one row, with nulls. `model` is a built-in name, or a folder that every worker has.
    """
    # A model pickles as its name. Each of a worker's processes loads a broadcast once, and keeps it for later tasks.
    shipped = sentences.sparkSession.sparkContext.broadcast(earley.Grammar.from_model(model))

    def attach_partition(rows: Iterable[Row]) -> Iterator[tuple[object, ...]]:
        keyed, texts = tee((row.id, (row.sentence or "").strip()) for row in rows)
        # Spark already runs a task on each core.
        forests = shipped.value.parse_all((text for _, text in texts), jobs=1)
        for (key, text), forest in zip(keyed, forests, strict=True):
            sites = list(forest.sites()) if forest else []
            for site in sites or [{}]:
                yield (key, forest.status if text else "skipped", *map(site.get, COLUMNS))

    fields = [StructField(name, kind) for name, kind in {"status": StringType(), **COLUMNS}.items()]
    return sentences.rdd.mapPartitions(attach_partition).toDF(StructType([sentences.schema["id"], *fields]))


def main() -> None:
    model, text = sys.argv[1:]
    spark = SparkSession.builder.appName("earley").getOrCreate()
    numbered = spark.sparkContext.textFile(text).zipWithIndex().map(lambda pair: (pair[1] + 1, pair[0]))
    find_attachments(numbered.toDF("id long, sentence string"), model).show()


if __name__ == "__main__":
    main()
