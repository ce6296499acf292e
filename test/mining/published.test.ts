import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { countItemsets, mine, readBaskets } from "../../src/index.ts";
import { dataFile, hasData } from "../support/data.ts";
import { KINDS, PUBLISHED } from "../support/mining-suite.ts";
import { linesOf } from "../support/oracle.ts";

describe.runIf(hasData("the published itemset counts"))("published answers", () => {
  test.each(PUBLISHED)("$file at $minCount", async ({ file, minCount, totals }) => {
    const baskets = await readBaskets(dataFile(file));
    const levelWise = totals[0] < 10_000 ? ["apriori", "multistage"] : [];
    for (const algorithm of ["lcm", "fpgrowth", "son", ...levelWise]) {
      for (const [i, total] of totals.entries()) {
        const { size } = await mine(baskets, { minCount, algorithm, kind: KINDS[i] });
        expect(size, `${KINDS[i]} by ${algorithm}`).toBe(total);
      }
    }
    expect((await countItemsets(baskets, { minCount })).total).toBe(totals[0]);
  });

  test.each(["lcm", "fpgrowth", "son", "apriori", "multistage"])(
    "%s gives SPMF's output for chess",
    async (algorithm) => {
      const lines = readFileSync(dataFile("answers/spmf_chess_ms2500.txt"), "utf8").trim().split("\n");
      const expected = lines
        .map((line) => line.split("#SUP:"))
        .map(([items, count]) => ({ items: items.trim().split(" "), count: Number(count) }));
      expect(linesOf(await mine(await readBaskets(dataFile("chess.dat")), { minCount: 2500, algorithm }))).toEqual(
        linesOf(expected),
      );
    },
  );

  test("the sample of Spark's own tests", async () => {
    const baskets = await readBaskets(dataFile("sample_fpgrowth.txt"));
    const sizes = await Promise.all(
      [0.9, 0.5, 0.3, 0.1].map(async (minSupport) => (await mine(baskets, { minSupport })).size),
    );
    expect(sizes).toEqual([0, 18, 54, 625]);
  });

  test("a reviewer of thousands of films does not stall multistage", async () => {
    const baskets = await readBaskets(dataFile("movielens_ratings.csv"));
    const { bySize, passes } = await mine(baskets, { minSupport: 0.2, algorithm: "multistage" });
    expect(bySize).toEqual({ 1: 84, 2: 226, 3: 93, 4: 10 });
    expect(passes[1]).toMatchObject({ name: "size 2", candidates: (84 * 83) / 2, frequent: 226 });
    const [first, second] = passes[1].survivors;
    expect([passes[1].candidates > first, first > second, second >= 226]).toEqual([true, true, true]);
  });
});
