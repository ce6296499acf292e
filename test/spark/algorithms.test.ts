import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { connectSpark, countItemsets, mine, readBaskets } from "../../src/index.ts";
import { cli } from "../support/cli.ts";
import { dataFile, hasData } from "../support/data.ts";
import { expectExact, KINDS, PUBLISHED } from "../support/mining-suite.ts";
import { basketsOf, linesOf, oddNames, randomBaskets } from "../support/oracle.ts";
import { hasSpark, testServer } from "../support/spark.ts";

const ALGORITHMS = ["lcm", "fpgrowth", "son", "apriori", "multistage", "apriori-join", "mllib"];

describe.runIf(hasSpark("the algorithms on Spark"))("on Spark", () => {
  let engine: Awaited<ReturnType<typeof connectSpark>>;
  beforeAll(async () => {
    engine = await connectSpark(testServer().remote);
  });
  afterAll(() => engine?.close());

  // Each job costs a good part of a second, so the kinds share out the partitions and the inputs.
  const short = (baskets) => baskets.map((basket) => basket.slice(0, 3));
  const [first, second] = fc
    .sample(
      randomBaskets.filter((baskets) => baskets.length > 40),
      { seed: 3, numRuns: 2 },
    )
    .map(short);
  const cases = [
    {
      kind: "all",
      partitions: 7,
      minCount: 1,
      baskets: [oddNames.slice(0, 2), oddNames.slice(1, 3), [], oddNames.slice(4, 6)],
    },
    { kind: "closed", partitions: 2, minCount: 3, baskets: first },
    { kind: "maximal", partitions: 1, minCount: 2, baskets: second },
    { kind: "generators", partitions: 2, minCount: 2, baskets: basketsOf("2×xab | xa | 2×xb | xc") },
  ];
  describe.each(ALGORITHMS)("%s", (algorithm) => {
    test.each(cases)(
      "finds the $kind itemsets that brute force does, in $partitions partitions",
      async ({ baskets, ...options }) => {
        expect((await expectExact(baskets, { ...options, algorithm, engine })).size).toBeGreaterThan(0);
      },
    );
  });

  test.each([
    { algorithm: "lcm", top: 4, minSize: 2, include: ["a"], exclude: ["d"] },
    { algorithm: "mllib", minCount: 2, include: ["a"], kind: "closed" },
    { algorithm: "son", localMiner: "apriori", minCount: 3, partitions: 2 },
  ])("answers %o", async (options) => {
    await expectExact(basketsOf("3×abcd | 2×abe | ac | 4×bcd | ae"), { ...options, engine });
  });

  describe.runIf(hasData("the published answers on Spark"))("published answers", () => {
    test.each(PUBLISHED)("$file at $minCount", async ({ file, minCount, totals }) => {
      const baskets = await readBaskets(dataFile(file));
      const isSmall = totals[0] < 10_000;
      expect((await countItemsets(baskets, { minCount, engine, algorithm: isSmall ? "son" : "fpgrowth" })).total).toBe(
        totals[0],
      );
      const kind = isSmall ? 1 : 2;
      expect((await mine(baskets, { minCount, engine, kind: KINDS[kind] })).size).toBe(totals[kind]);
    });

    test.each(["apriori", "multistage", "mllib"])("%s agrees set for set on T10I4D100K", async (algorithm) => {
      const baskets = await readBaskets(dataFile("T10I4D100K.dat"));
      const options = { minCount: algorithm === "mllib" ? 4000 : 1000 };
      expect(linesOf(await mine(baskets, { ...options, engine, algorithm }))).toEqual(
        linesOf(await mine(baskets, options)),
      );
    });

    test("the main job prints the same three rules on both engines", async () => {
      const args = ["rules", dataFile("T10I4D100K.dat"), "--min-count", 1000, "--min-confidence", 0.7];
      const [local, spark] = [
        await cli(args),
        await cli([...args, "--remote", testServer().remote, "--algorithm", "son"]),
      ];
      expect(spark.stdout).toBe(local.stdout);
      expect(spark.stdout).toMatch(/0\.9392.*\n(.*\n)*$/);
      expect(spark.stderr).toContain("3 rules from 385 itemsets");
    });
  });
});
