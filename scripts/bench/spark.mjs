// Our algorithms against MLlib's FPGrowth on one warm server and session, from loaded baskets to results at the client.
// MLlib is given the same head start: integer items, with the rare ones already dropped.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { connectSpark, mine, readBaskets } from "../../dist/index.js";
import { against, cobasket, dataFile, expectEqual, measure, printTable, scratch, smoke } from "./harness.mjs";

// The dense files come first: their short runs warm MLlib up for the sparse ones, which get no warm-up.
const WORKLOADS = smoke
  ? [{ file: "chess.dat", minCount: 3100, least: {} }]
  : [
      { file: "mushroom.dat", minCount: 813, least: { auto: 1.5 } },
      { file: "chess.dat", minCount: 1918, least: { auto: 1.5 } },
      { file: "retail.dat", minCount: 89, least: { son: 10, auto: 20 }, isSlow: true },
      { file: "T10I4D100K.dat", minCount: 100, least: { son: 10, auto: 20 }, isSlow: true },
    ];

function digestOf(itemsets) {
  const hash = createHash("sha256");
  for (const line of Array.from(itemsets, ({ items, count }) => `${items} ${count}\n`).sort()) hash.update(line);
  return hash.digest("hex");
}

async function compare(engine, { file, minCount, least, isSlow }) {
  const baskets = await readBaskets(dataFile(file), { layout: "lines" });
  const expected = await mine(baskets, { minCount });
  const digest = digestOf(expected);
  const time = async (options, runs) => {
    const { seconds, result } = await measure(
      () => mine(baskets, { minCount, engine, sort: "none", ...options }),
      runs,
    );
    expectEqual(digestOf(result), digest, `${options.algorithm} on ${file}`);
    return seconds;
  };

  // Doubles numPartitions for as long as that makes MLlib faster.
  const mllibRuns = isSlow ? { repeats: 1, warmUps: 0 } : { repeats: 3 };
  let best = { seconds: Number.POSITIVE_INFINITY };
  for (let partitions = 1; partitions <= (smoke ? 2 : 64); partitions *= 2) {
    const seconds = await time({ algorithm: "mllib", partitions }, mllibRuns);
    if (seconds >= best.seconds) break;
    best = { seconds, partitions };
  }
  // One run is enough to pick a setting, but too noisy to publish.
  if (isSlow)
    best.seconds = await time({ algorithm: "mllib", partitions: best.partitions }, { repeats: 3, warmUps: 0 });

  const row = {
    workload: `${file}, ${minCount}`,
    itemsets: expected.size,
    MLlib: best.seconds,
    numPartitions: best.partitions,
  };
  for (const algorithm of ["son", "lcm", "auto"]) {
    row[algorithm] = await time({ algorithm });
    row[`${algorithm} faster by`] = against(best.seconds / row[algorithm], { least: least[algorithm] });
  }
  return row;
}

Object.assign(process.env, {
  COBASKET_SPARK_STATE: join(scratch, "server"),
  COBASKET_SPARK_RUNTIME: "native",
  SPARK_REMOTE: "",
});
cobasket(["spark", "start", "--port", 0, "--idle-minutes", 15]);
try {
  const engine = await connectSpark();
  // Java needs some dozens of queries before Spark's planner is compiled.
  const warmUp = () => mine([["a", "b"], ["a"]], { minCount: 1, engine, algorithm: "lcm" });
  await measure(warmUp, { repeats: 1, warmUps: 30 });
  const rows = [];
  for (const workload of WORKLOADS) rows.push(await compare(engine, workload));
  printTable(`Spark ${engine.session.version}: seconds from loaded baskets to results at the client`, rows);
  await engine.close();
} finally {
  cobasket(["spark", "stop"]);
}
