// How the command starts, and how it grows with threads and with baskets.
import { join } from "node:path";
import {
  against,
  cobasket,
  dataFile,
  expectEqual,
  generated,
  measure,
  median,
  printTable,
  run,
  scratch,
  smoke,
} from "./harness.mjs";

// Node reads the certificates that this variable names at every start, which flatters the ratio.
const { NODE_EXTRA_CA_CERTS: certificates, ...plain } = process.env;
const environments = { plain, ...(certificates && { "with NODE_EXTRA_CA_CERTS": process.env }) };
const starts = Object.entries(environments).map(([environment, env]) => {
  // In turns, so that a change in the machine's load falls on both.
  const pairs = Array.from({ length: smoke ? 1 : 31 }, () => [
    run(process.execPath, ["-e", "0"], { env }).seconds,
    cobasket(["rules", "examples/shop.csv"], { env }).seconds,
  ]);
  const [node, example] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  const ratio = against(example / node, { most: 2.5 });
  return { environment, "node -e 0": node, "rules on the example": example, ratio };
});
printTable("Start-up, in seconds", starts);

const threads = [];
for (const [file, count] of smoke
  ? [["chess.dat", 2000]]
  : [
      ["chess.dat", 640],
      ["connect.dat.gz", 10_000],
      ["movielens_ratings.csv", 42],
    ]) {
  const args = ["itemsets", dataFile(file), "--min-count", count, "--count-only", "--format", "json", "--threads"];
  const [one, two] = [
    await measure(() => cobasket([...args, 1]), { repeats: 3, warmUps: 0 }),
    await measure(() => cobasket([...args, 2]), { repeats: 3, warmUps: 0 }),
  ];
  expectEqual(one.result.stdout, two.result.stdout, file);
  const faster = against(one.seconds / two.seconds, { least: 1.7 });
  threads.push({
    workload: `${file.split(".")[0]}, ${count}`,
    itemsets: JSON.parse(one.result.stdout).total,
    "one thread": one.seconds,
    "two threads": two.seconds,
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
  const { seconds, result } = await measure(() => cobasket(args, { peak: true }), { repeats: 3, warmUps: 0 });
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
