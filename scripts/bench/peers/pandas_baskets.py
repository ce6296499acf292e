"""Times the usual way from a row-per-item CSV to baskets in pandas. The import is not timed."""

import json
import sys
import time

import pandas

start = time.perf_counter()
rows = pandas.read_csv(sys.argv[1], usecols=["order_id", "product"])
baskets = rows.groupby("order_id", sort=False)["product"].agg(set)
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "baskets": len(baskets), "occurrences": sum(map(len, baskets))}))
