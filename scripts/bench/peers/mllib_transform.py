"""Times FPGrowthModel.transform on the server in SPARK_REMOTE, from cached baskets to predictions at the client.

Arguments: a basket a line, support, confidence, repeats.
"""
import json
import os
import sys
from statistics import median
from time import perf_counter

import pyarrow as pa
import pyarrow.compute as pc
from pyspark.ml.fpm import FPGrowth
from pyspark.sql import SparkSession

path, support, confidence, repeats = sys.argv[1:]
# With a token, pyspark insists on TLS unless the host is spelled "localhost".
os.environ["SPARK_REMOTE"] = os.environ["SPARK_REMOTE"].replace("//127.0.0.1:", "//localhost:")
spark = SparkSession.builder.getOrCreate()
with open(path, encoding="utf-8") as lines:
    table = pa.table({"items": [[int(item) for item in line.split()] for line in lines]})
baskets = spark.createDataFrame(table).repartition(os.cpu_count()).cache()
baskets.count()
model = FPGrowth(minSupport=float(support), minConfidence=float(confidence)).fit(baskets)

times = []
# The first run mines the rules, which the model then keeps.
for _ in range(int(repeats) + 1):
    start = perf_counter()
    predictions = model.transform(baskets).select("prediction").toArrow()
    times.append(perf_counter() - start)
total = pc.sum(pc.list_value_length(predictions["prediction"])).as_py()
print(json.dumps({"seconds": median(times[1:]), "recommendations": total}))
del model
spark.stop()
