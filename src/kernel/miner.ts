import { type Search, Sink } from "./sinks.ts";

/** What a miner yields: a block from its sink, or nothing, to pause. */
export type Findings = Generator<Int32Array | undefined, void, void>;

/** A depth-first miner that can be split by item. */
export interface Miner {
  /** Turns blocks of baskets into the structure that the miner reads, as one block. */
  prepare(blocks: readonly Int32Array[], items: number): Generator<undefined, Int32Array, void>;
  /** For each given item, reports the itemsets in which it has the highest number. */
  mine(prepared: Int32Array, items: Iterable<number>, sink: Sink): Findings;
}

/** Mines the given items, and hands over what is left in the sink. */
export function* mineItems(miner: Miner, prepared: Int32Array, items: Iterable<number>, sink: Sink): Findings {
  yield* miner.mine(prepared, items, sink);
  yield sink.flush();
}

export function* mineAll(miner: Miner, blocks: readonly Int32Array[], search: Search): Findings {
  const prepared = yield* miner.prepare(blocks, search.items);
  yield* mineItems(miner, prepared, Array(search.items).keys(), new Sink(search));
}
