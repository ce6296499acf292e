import { ALGORITHMS } from "../../algorithms/choose.ts";
import { LOCAL_MINERS } from "../../algorithms/plan.ts";
import { KINDS } from "../../core/itemsets.ts";
import { RUNTIMES } from "../../engines/spark/launcher/options.ts";
import type { Flags } from "../command.ts";

export const thresholdFlags = {
  minSupport: { type: "text", describe: "Least share of the baskets, as 0.01 or 1%" },
  minCount: { type: "number", describe: "Least number of baskets" },
  top: { type: "number", describe: "The K most frequent itemsets, and ties" },
} as const satisfies Flags;

export const itemsetFlags = {
  minSize: { type: "number", describe: "Fewest items in an itemset" },
  maxSize: { type: "number", describe: "Most items in an itemset" },
  kind: { type: "text", choices: KINDS, describe: "Which itemsets" },
  include: { type: "list", describe: "Only itemsets with this item; may be repeated" },
  exclude: { type: "list", describe: "Drop this item before mining; may be repeated" },
  maxResults: { type: "number", describe: "Refuse a larger result (50 million)" },
} as const satisfies Flags;

export const sparkFlags = {
  spark: { type: "switch", describe: "Run on Spark: SPARK_REMOTE, or a local server started on demand" },
  remote: { type: "text", describe: "Run on the Spark Connect server at this sc:// URL" },
  runtime: { type: "text", choices: RUNTIMES, describe: "How --spark starts its server" },
  executorNode: { type: "text", describe: "The path of Node on the executors" },
} as const satisfies Flags;

export const engineFlags = {
  algorithm: { type: "text", choices: ALGORITHMS, describe: "One of" },
  localMiner: { type: "text", choices: LOCAL_MINERS, describe: "What son mines its chunks with" },
  stages: { type: "number", describe: "Hash stages of multistage (2)" },
  buckets: { type: "number", describe: "Counters in each of those stages" },
  partitions: { type: "number", describe: "Chunks of baskets, or groups of items" },
  threads: { type: "number", describe: "Threads to use (all cores)" },
  memory: { type: "text", describe: "A limit such as 512MB; son keeps the rest in temporary files" },
  ...sparkFlags,
} as const satisfies Flags;
