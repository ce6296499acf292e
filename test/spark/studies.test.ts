import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { connectSpark, type SparkEngine } from "../../src/engines/spark/engine.ts";
import { compare } from "../../src/experiments/compare.ts";
import { runStudy } from "../../src/experiments/studies/run.ts";
import { readBaskets } from "../../src/input/read-baskets.ts";
import { generated, tablesOf } from "../experiments/support.ts";
import { scratchFile } from "../support/cli.ts";
import { dataFile, hasData } from "../support/data.ts";
import { basketsOf } from "../support/oracle.ts";
import { hasSpark, testServer } from "../support/spark.ts";

/** What may differ between engines: times, and figures that depend on the number of chunks. */
const INCIDENTAL = ["seconds", "fastest", "slowest", "engine", "algorithm", "candidates", "afterFirst", "afterSecond"];

async function findings(name, path, options) {
  const tables = await tablesOf(await runStudy(name, path, options));
  return JSON.parse(JSON.stringify(tables, (key, value) => (INCIDENTAL.includes(key) ? undefined : value)));
}

describe.runIf(hasSpark("the studies on Spark"))("on Spark", () => {
  let engine: SparkEngine;
  beforeAll(async () => {
    engine = await connectSpark(testServer().remote);
  });
  afterAll(() => engine.close());

  test.runIf(hasData("synthetic on Spark"))("synthetic gives the published figures", async () => {
    const { published } = await findings("synthetic", dataFile("T10I4D100K.dat"), { engine });
    expect(published.map(({ ours }) => ours)).toEqual(["385", "3", "368", "7828"]);
  });

  test.each([
    ["groceries", "quest", "a path", { supports: 0.01 }],
    ["co-stars", "cast", "a URL", { sizes: "50%", minCount: 3, counts: 4, partitions: 3, repeat: 1 }],
    ["book-pairs", "reviews", "a path", { supports: 0.02, maxSize: 3 }],
    ["review-words", "reviews", "a URL", {}],
    ["book-recommendations", "reviews", "a URL", { minCount: 6, sample: 0.9 }],
  ])("%s of generated %s, given as %s, equals the embedded run", async (name, shape, form, options) => {
    const file = scratchFile(shape === "quest" ? "data.dat" : "data.csv", await generated(shape, { rows: 2000 }));
    const embedded = await findings(name, file, options);
    for (const rows of Object.values(embedded)) expect(rows).not.toEqual([]);
    expect(await findings(name, form === "a URL" ? pathToFileURL(file).href : file, { ...options, engine })).toEqual(
      embedded,
    );
  });

  test("compare holds our algorithms against MLlib", async () => {
    const trials = await compare(await readBaskets(basketsOf("3×abc | 2×ab | cd")), { minCount: 2, repeat: 1, engine });
    const contenders = ["son", "lcm", "fpgrowth", "mllib"];
    expect(trials).toMatchObject(
      contenders.map((algorithm) => ({ algorithm, engine: "spark", itemsets: 7, agrees: true })),
    );
  });
});
