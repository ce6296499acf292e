/* Picks the closed sets, the maximal sets or the generators out of a full result, by looking one item down. */
import { IntList } from "../core/int-list.ts";
import type { ItemsetTable, Kind } from "../core/itemsets.ts";
import { SetIndex } from "../core/set-index.ts";
import { identity } from "./arrays.ts";
import { nextFamily, pushItemset } from "./families.ts";
import { gatherTable } from "./ordering.ts";

/** Families without their optional items. No generator holds a perfect extension. */
export function coresOf(families: Int32Array): Int32Array {
  const out = new IntList();
  for (let at = 0; at < families.length; at = nextFamily(families, at)) {
    pushItemset(out, families[at], families, at + 3, at + 3 + families[at + 1]);
  }
  return out.take();
}

/** For generators the table may lack any set that is none. For the other kinds it must be complete. */
export function* ofKind(table: ItemsetTable, kind: Kind, baskets: number): Generator<undefined, ItemsetTable> {
  const { length, offsets, items, counts } = table;
  const index = new SetIndex();
  for (let set = 0; set < length; set++) {
    index.add(items, offsets[set], offsets[set + 1]);
    if (set % 8192 === 0) yield;
  }
  const dropped = new Uint8Array(length);
  const subset = new IntList();
  for (let set = 0; set < length; set++) {
    subset.length = 0;
    subset.append(items, offsets[set] + 1, offsets[set + 1]);
    if (subset.length === 0) {
      if (kind === "generators" && counts[set] === baskets) dropped[set] = 1;
      continue;
    }
    for (let without = 0; without <= subset.length; without++) {
      if (without > 0) subset.data[without - 1] = items[offsets[set] + without - 1];
      const smaller = index.find(subset.data, 0, subset.length);
      const isAsFrequent = smaller < 0 || counts[smaller] === counts[set];
      if (kind === "maximal" || isAsFrequent) dropped[kind === "generators" ? set : smaller] = 1;
    }
    if (set % 2048 === 0) yield;
  }
  return gatherTable(
    table,
    identity(length).filter((set) => dropped[set] === 0),
  );
}
