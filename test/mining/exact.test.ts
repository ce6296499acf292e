import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { countItemsets, mineBatches } from "../../src/index.ts";
import { DEGENERATE, expectExact, expectExactWhenWide, KINDS, METHODS, nameOf, WIDE } from "../support/mining-suite.ts";
import { bruteForce, linesOf, randomBaskets } from "../support/oracle.ts";

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const between = (min, max) => fc.integer({ min, max });

/** Baskets, and a question about them that uses every option at times. */
const questions = randomBaskets.chain((baskets) => {
  const items = [...new Set(baskets.flat())];
  const some = fc.shuffledSubarray(items, { maxLength: Math.min(3, items.length) });
  return fc
    .record({
      minCount: between(1, 6),
      minSize: maybe(between(1, 3)),
      room: maybe(between(0, 3)),
      named: maybe(some),
      split: between(0, 2),
      top: maybe(between(1, 40)),
    })
    .map(({ room, named = [], split, ...options }) => {
      const maxSize = room === undefined ? undefined : (options.minSize ?? 1) + room;
      return { baskets, options: { ...options, maxSize, include: named.slice(0, split), exclude: named.slice(split) } };
    });
});

describe.each(METHODS.map((method) => [nameOf(method), method]))("%s", (_, method) => {
  test.each(KINDS)("finds the %s itemsets that brute force does", async (kind) => {
    const partitions = fc.constantFrom(undefined, 1, 2, 7, 150);
    const property = fc.asyncProperty(questions, partitions, async ({ baskets, options }, partitions) => {
      await expectExact(baskets, { ...method, ...options, kind, partitions });
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.COBASKET_RUNS ?? 40) });
  });

  test("is exact on degenerate baskets", async () => {
    for (const baskets of DEGENERATE) {
      for (const kind of KINDS) {
        for (const [minCount, partitions] of [[1], [2, 1], [1, 2], [2, 7], [3, 2]]) {
          await expectExact(baskets, { ...method, kind, minCount, partitions });
        }
      }
    }
  });
});

test("counting and streaming agree with brute force", async () => {
  const algorithms = fc.constantFrom("lcm", "fpgrowth", "son");
  const property = fc.asyncProperty(
    questions,
    fc.constantFrom(...KINDS),
    algorithms,
    async (question, kind, algorithm) => {
      const options = { ...question.options, kind, algorithm };
      const expected = bruteForce(question.baskets, options);
      const bySize = {};
      for (const { items } of expected) bySize[items.length] = (bySize[items.length] ?? 0) + 1;
      const counts = await countItemsets(question.baskets, options);
      expect([counts.total, counts.bySize]).toEqual([expected.length, bySize]);
      const streamed = [];
      for await (const batch of mineBatches(question.baskets, options)) streamed.push(...batch);
      expect(linesOf(streamed)).toEqual(linesOf(expected));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 150 });
});

test.each(WIDE)("wide branches: %i items in %i baskets", expectExactWhenWide);
