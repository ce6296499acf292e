import type { ItemsetTable, SetList } from "../core/itemsets.ts";
import { accumulate, identity, sortRange } from "./arrays.ts";

/** A stable counting sort of `order[start..]`, where `keys[i]`, below `range`, is the key of `order[i]`. */
function sortByKeys(order: Int32Array, keys: Int32Array, range: number, start = 0): void {
  const ends = new Int32Array(range);
  for (let i = start; i < order.length; i++) ends[keys[i]]++;
  accumulate(ends, range);
  const old = order.slice(start);
  for (let i = order.length - 1; i >= start; i--) order[start + --ends[keys[i]]] = old[i - start];
}

function sortBySize(order: Int32Array, keys: Int32Array, { offsets }: SetList): number {
  let longest = 0;
  for (let i = 0; i < order.length; i++) {
    keys[i] = offsets[order[i] + 1] - offsets[order[i]];
    longest = Math.max(longest, keys[i]);
  }
  sortByKeys(order, keys, longest + 1);
  return longest;
}

/** The sets in dictionary order, by a radix sort from the last position to the first. */
export function* dictionaryOrder(sets: SetList, itemCount: number): Generator<undefined, Int32Array> {
  const { offsets, items } = sets;
  const order = identity(sets.length);
  const keys = new Int32Array(sets.length);
  let start = sets.length;
  for (let position = sortBySize(order, keys, sets) - 1; position >= 0; position--) {
    while (start > 0 && offsets[order[start - 1] + 1] - offsets[order[start - 1]] > position) start--;
    for (let i = start; i < order.length; i++) keys[i] = items[offsets[order[i]] + position];
    sortByKeys(order, keys, itemCount, start);
    yield;
  }
  return order;
}

/** The order of a result: by falling count, size and items, or by size first. */
export function* resultOrder(
  table: ItemsetTable,
  itemCount: number,
  first: "count" | "size",
): Generator<undefined, Int32Array> {
  const order = yield* dictionaryOrder(table, itemCount);
  const keys = new Int32Array(table.length);
  if (first === "count") sortBySize(order, keys, table);
  for (const shift of [0, 11, 22]) {
    for (let i = 0; i < order.length; i++) keys[i] = (~table.counts[order[i]] >>> shift) & 2047;
    sortByKeys(order, keys, 2048);
    yield;
  }
  if (first === "size") sortBySize(order, keys, table);
  return order;
}

/** The sets at these places. */
export function gather({ offsets, items }: SetList, places: Int32Array): SetList {
  const ends = new Int32Array(places.length + 1);
  for (let i = 0; i < places.length; i++) ends[i + 1] = ends[i] + offsets[places[i] + 1] - offsets[places[i]];
  const picked = new Int32Array(ends[places.length]);
  for (let i = 0, end = 0; i < places.length; i++) {
    for (let at = offsets[places[i]]; end < ends[i + 1]; at++) picked[end++] = items[at];
  }
  return { length: places.length, offsets: ends, items: picked };
}

export function gatherTable(table: ItemsetTable, places: Int32Array): ItemsetTable {
  const counts = new Int32Array(places.length);
  for (let i = 0; i < places.length; i++) counts[i] = table.counts[places[i]];
  return { ...gather(table, places), counts };
}

/**
 * Sets laid out as the paths of a trie: each from its rarest item down, and in dictionary order. Rare items
 * first keeps both the branching and the baskets under a prefix small.
 */
export type Paths = { length: number; offsets: Int32Array; items: Int32Array };

/** The sets as paths, and the place that each path had among them. */
export function* toPaths(sets: SetList, itemCount: number): Generator<undefined, { paths: Paths; places: Int32Array }> {
  const { length, offsets } = sets;
  const items = sets.items.slice(0, offsets[length]);
  for (let i = 0; i < items.length; i++) items[i] = ~items[i];
  for (let i = 0; i < length; i++) sortRange(items, offsets[i], offsets[i + 1]);
  for (let i = 0; i < items.length; i++) items[i] = ~items[i];
  const places = yield* dictionaryOrder({ length, offsets, items }, itemCount);
  return { paths: gather({ length, offsets, items }, places), places };
}

/** How many leading items each path has in common with the one before it. */
export function sharedPrefixes({ length, offsets, items }: Paths): Int32Array {
  const shared = new Int32Array(length);
  for (let i = 1; i < length; i++) {
    const most = Math.min(offsets[i] - offsets[i - 1], offsets[i + 1] - offsets[i]);
    while (shared[i] < most && items[offsets[i - 1] + shared[i]] === items[offsets[i] + shared[i]]) shared[i]++;
  }
  return shared;
}
