"""Times mlxtend's association_rules alone. Arguments: itemsets as JSON Lines, baskets, confidence, repeats."""
import json
import sys
from statistics import median
from time import perf_counter

import pandas as pd
from mlxtend.frequent_patterns import association_rules

path, baskets, confidence, repeats = sys.argv[1:]
with open(path, encoding="utf-8") as lines:
    rows = [json.loads(line) for line in lines]
itemsets = pd.DataFrame({"support": [row["support"] for row in rows], "itemsets": [frozenset(row["items"]) for row in rows]})

times = []
for _ in range(int(repeats)):
    start = perf_counter()
    # Its confidence is a quotient of rounded supports, which can fall just short of the threshold that it equals.
    rules = association_rules(itemsets, num_itemsets=int(baskets), min_threshold=float(confidence) - 1e-12)
    times.append(perf_counter() - start)
print(json.dumps({"seconds": median(times), "rules": len(rules)}))
