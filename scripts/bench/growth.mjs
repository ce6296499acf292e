// How the command starts, and how it grows with threads and with baskets.
import { join } from "node:path";
import {
  against,
  cobasket,
  dataFile,
  expectEqual,
  generated,
  hasCertificates,
  inTurns,
  measure,
  plainEnv,
  printTable,
  run,
  scratch,
  smoke,
} from "./harness.mjs";

const environments = { plain: plainEnv, ...(hasCertificates && { "with NODE_EXTRA_CA_CERTS": process.env }) };
const starts = Object.entries(environments).map(([environment, env]) => {
  const { node, example } = inTurns(
    {
      node: () => run(process.execPath, ["-e", "0"], { env }),
      example: () => cobasket(["rules", "examples/shop.csv"], { env }),
    },
    31,
  );
  const ratio = against(example / node, { most: 2.5 });
  return { environment, "node -e 0": node, "rules on the example": example, ratio };
});
printTable("Start-up, in seconds", starts);

const threads = [];
for (const [file, count] of smoke
  ? [["chess.dat", 2000]]
  : [
      ["chess.dat", 440],
      ["connect.dat.gz", 2500],
      ["movielens_ratings.csv", 37],
    ]) {
  const args = ["itemsets", dataFile(file), "--min-count", count, "--count-only", "--format", "json", "--threads"];
  const printed = new Set();
  const on = (count) => () => {
    const result = cobasket([...args, count], { env: plainEnv });
    printed.add(result.stdout);
    return result;
  };
  const { one, two } = inTurns({ one: on(1), two: on(2) }, 3);
  expectEqual(printed.size, 1, file);
  const faster = against(one / two, { least: 1.7 });
  threads.push({
    workload: `${file.split(".")[0]}, ${count}`,
    itemsets: JSON.parse([...printed][0]).total,
    "one thread": one,
    "two threads": two,
    faster,
  });
}
printTable("Threads: the whole command, counting only, in seconds", threads);

// Generated, because copies of a file would merge into the same rows and cost almost nothing.
const sizes = [];
for (const baskets of smoke ? [1000, 10_000] : [100_000, 1_000_000, 10_000_000]) {
  const args = [
    "itemsets",
    generated("quest", baskets, "dat"),
    "--min-support",
    "0.1%",
    "--sort",
    "none",
    "-o",
    join(scratch, "sets.jsonl"),
  ];
  const { seconds, result } = await measure(() => cobasket(args, { peak: true, env: plainEnv }), {
    repeats: 3,
    warmUps: 0,
  });
  const megabytes = Math.round(result.megabytes);
  const before = sizes.at(-1);
  const grown = (now, then) => (before ? against(now / then, { most: 11 }) : "");
  sizes.push({
    baskets,
    seconds,
    "peak MB": megabytes,
    time: grown(seconds, before?.seconds),
    memory: grown(megabytes, before?.["peak MB"]),
  });
}
printTable("Ten times the baskets: the whole command on Quest data at 0.1%", sizes);
