/* Multistage's passes over one chunk. */
import type { Task } from "../../core/engine.ts";
import { IntList } from "../../core/int-list.ts";
import { SetIndex } from "../../core/set-index.ts";
import { mergeBaskets } from "../miner.ts";
import type { Paths } from "../ordering.ts";
import { bucketOf, type Sieve, Subsets, stagesPassed } from "../sieve.ts";
import { slicesOf } from "./counting.ts";
import { Proposals } from "./proposals.ts";

type Sifting = { level: Paths; items: number; sieve: Sieve };

function* visitSurvivors(
  blocks: readonly Int32Array[],
  { level, items, sieve }: Sifting,
  visit: (set: Int32Array, weight: number) => void,
): Generator<undefined> {
  const baskets = yield* mergeBaskets(blocks, items);
  yield* new Subsets(level, items).ofBaskets(baskets, (set, weight) => {
    if (stagesPassed(set, sieve) === sieve.bitmaps.length) visit(set, weight);
  });
}

/** Hashes the subsets that pass the bitmaps so far into the next stage's table. */
export const hashSubsets: Task<Sifting & { minCount: number }> = {
  name: "hashSubsets",
  *run({ blocks }, sifting) {
    const { sieve, minCount } = sifting;
    const table = new Int32Array(sieve.buckets);
    yield* visitSurvivors(blocks, sifting, (set, weight) => {
      const bucket = bucketOf(set, sieve.bitmaps.length, sieve.buckets);
      // A bucket adds up many sets, so it could overflow if it went on past the threshold.
      table[bucket] = Math.min(minCount, table[bucket] + weight);
    });
    yield* slicesOf(table);
  },
};

/** Counts the subsets that pass all of the bitmaps, exactly. */
export const countSurvivors: Task<Sifting & { chunks: number }> = {
  name: "countSurvivors",
  *run({ key, blocks }, sifting) {
    const index = new SetIndex();
    const counts = new IntList();
    yield* visitSurvivors(blocks, sifting, (set, weight) => {
      const place = index.add(set, 0, set.length);
      if (place === counts.length) counts.push(0);
      counts.data[place] += weight;
    });
    const proposals = new Proposals(key, 0, sifting.chunks);
    yield* proposals.add({ ...index.sets(), counts: counts.view() });
    yield* proposals.end();
  },
};
