/* The split by item: each item's branch is mined whole by one task, so no count has to be added up afterwards. */
import { BLOCK_SIZE, type Block, type Task } from "../../core/engine.ts";
import type { IntList } from "../../core/int-list.ts";
import { drain, listsByKey } from "../../core/packing.ts";
import { identity } from "../arrays.ts";
import { fpgrowth } from "../fpgrowth.ts";
import { lcm } from "../lcm.ts";
import { type Findings, mineItems } from "../miner.ts";
import { pairCounter } from "../pairs.ts";
import { type Search, ShapeSink, Sink, TopSink } from "../sinks.ts";

const miners = { lcm, fpgrowth, pairs: pairCounter };

/** What comes back: families, their shapes alone, or the highest counts. */
export type Harvest = { shapes?: boolean; top?: number };
export type SplitSearch = Search & Harvest & { miner: keyof typeof miners };

function* mine(prepared: Int32Array, items: Iterable<number>, search: SplitSearch): Generator<Block | undefined> {
  const sink = search.top ? new TopSink(search, search.top) : search.shapes ? new ShapeSink(search) : new Sink(search);
  const findings: Findings = mineItems(miners[search.miner], prepared, items, sink);
  for (const data of findings) yield data?.length ? { key: 0, data } : undefined;
}

export const prepareShared: Task<SplitSearch> = {
  name: "prepareShared",
  *run({ key, blocks }, { miner, items }) {
    yield { key, data: yield* miners[miner].prepare(blocks, items) };
  },
};

/** Threads that share the prepared baskets each take the next item that is free. */
export const mineShared: Task<SplitSearch> = {
  name: "mineShared",
  run({ blocks: [prepared], claim }, search) {
    function* claimed(next: () => number): Generator<number> {
      for (let item = next(); item < search.items; item = next()) yield item;
    }
    return mine(prepared, claim ? claimed(claim) : identity(search.items), search);
  },
};

type Routes = { groupOf: Int32Array; groups: number; whole: boolean };

/** Sends each group the part of each basket that it needs: up to its last item there, or `whole` to test closedness. */
export const routeToGroups: Task<Routes> = {
  name: "routeToGroups",
  *run({ blocks }, routes) {
    const lists = listsByKey(routes.groups);
    for (const block of blocks) {
      route(block, routes, lists);
      yield* drain(lists, BLOCK_SIZE);
    }
    yield* drain(lists);
  },
};

function route(block: Int32Array, { groupOf, groups, whole }: Routes, lists: readonly IntList[]): void {
  const lastItem = new Int32Array(groups).fill(-1);
  for (let row = 0; row < block.length; row += 2 + block[row + 1]) {
    const end = row + 2 + block[row + 1];
    for (let at = row + 2; at < end; at++)
      lastItem[groupOf[block[at]]] = Math.max(lastItem[groupOf[block[at]]], block[at]);
    for (let at = row + 2; at < end; at++) {
      const group = groupOf[block[at]];
      if (lastItem[group] < 0) continue;
      const limit = whole ? groupOf.length : lastItem[group] + 1;
      lastItem[group] = -1;
      const list = lists[group];
      const data = list.reserve(end - row);
      let filled = list.length + 2;
      for (let i = row + 2; i < end; i++) {
        data[filled] = block[i];
        filled += (block[i] - limit) >>> 31;
      }
      data[list.length] = block[row];
      data[list.length + 1] = filled - list.length - 2;
      list.length = filled;
    }
  }
}

export const mineGroup: Task<SplitSearch & { groupOf: Int32Array }> = {
  name: "mineGroup",
  *run({ key, blocks }, search) {
    const prepared = yield* miners[search.miner].prepare(blocks, search.items);
    const own = identity(search.items).filter((item) => search.groupOf[item] === key);
    yield* mine(prepared, own, search);
  },
};
