import { Wasm } from "../core/wasm.ts";
import { type Paths, sharedPrefixes } from "./ordering.ts";

/** Baskets are taken in windows of about this many integers, so that the bit vectors stay in the cache. */
const WINDOW = 1 << 18;

/** Counts distinct sets in blocks of baskets. The method is in assembly/counter.ts. */
export function countPaths(
  blocks: readonly Int32Array[],
  paths: Paths,
  itemCount: number,
): Generator<undefined, Int32Array> {
  return Wasm.lend(function* (wasm) {
    const { exports } = wasm;
    const [offsets, items, shared, counts, window] = wasm.lists(5);
    wasm.write(offsets, paths.offsets);
    wasm.write(items, paths.items);
    wasm.write(shared, sharedPrefixes(paths));
    wasm.write(counts, new Int32Array(paths.length));
    const counter = exports.openCounter(itemCount, offsets, items, shared, counts, window);
    for (const [index, block] of blocks.entries()) {
      wasm.write(window, block, exports.lengthOf(window));
      if (exports.lengthOf(window) < WINDOW && index + 1 < blocks.length) continue;
      for (let first = 0; first < paths.length; yield) first = exports.countFrom(counter, first);
      exports.resize(window, 0);
    }
    return wasm.take(counts);
  });
}
