import type { ItemsetTable } from "../core/itemsets.ts";
import { sortRange } from "./arrays.ts";
import { itemsInAll, nextFamily, Shapes, type Sizes, sum } from "./families.ts";

/** A table with room for so many sets, and so many items in all. */
function emptyTable(sets: number, items: number): ItemsetTable {
  return { length: 0, offsets: new Int32Array(sets + 1), items: new Int32Array(items), counts: new Int32Array(sets) };
}

/** Multiplies families out into sorted itemsets, as many at a time as the caller has room for. */
export class Expansion {
  readonly #codes: Int32Array;
  readonly #minSize: number;
  readonly #maxSize: number;
  #block: Int32Array = new Int32Array(0);
  #at = 0;
  /** The current family's items, sorted. */
  readonly #core: Int32Array;
  readonly #optional: Int32Array;
  /** How many core items sort before each optional one. */
  readonly #coreBefore: Int32Array;
  /** The optional items of the next itemset, by index, and that itemset up to the last of them. */
  readonly #chosen: Int32Array;
  readonly #prefix: Int32Array;
  /** How many are chosen, or -1 between families. */
  #depth = -1;

  /** Item i of the families becomes `codes[i]`. */
  constructor(codes: Int32Array, { minSize, maxSize }: Sizes) {
    this.#codes = codes;
    this.#minSize = minSize;
    this.#maxSize = maxSize;
    this.#core = new Int32Array(codes.length);
    this.#optional = new Int32Array(codes.length);
    this.#coreBefore = new Int32Array(codes.length);
    this.#chosen = new Int32Array(codes.length);
    this.#prefix = new Int32Array(codes.length);
  }

  start(block: Int32Array): void {
    this.#block = block;
    this.#at = 0;
  }

  /** Appends itemsets until the block ends, and returns true, or until the table is full or holds `upTo`. */
  fill(table: ItemsetTable, upTo = table.counts.length): boolean {
    const block = this.#block;
    for (; this.#at < block.length; this.#at = nextFamily(block, this.#at)) {
      if (block[this.#at + 1] > this.#maxSize) continue;
      if (this.#depth < 0) this.#open();
      if (!this.#multiply(table, upTo)) return false;
    }
    return true;
  }

  /** The block's itemsets in tables of a modest size. */
  *tables(block: Int32Array): Generator<ItemsetTable> {
    this.start(block);
    for (let done = false; !done; ) {
      const table = emptyTable(1 << 13, Math.max(1 << 16, this.#codes.length));
      done = this.fill(table);
      if (table.length > 0) yield table;
    }
  }

  #open(): void {
    const block = this.#block;
    const codes = this.#codes;
    const core = this.#core;
    const optional = this.#optional;
    const coreSize = block[this.#at + 1];
    const optionalSize = block[this.#at + 2];
    let at = this.#at + 3;
    for (let i = 0; i < coreSize; i++) core[i] = codes[block[at++]];
    for (let i = 0; i < optionalSize; i++) optional[i] = codes[block[at++]];
    sortRange(core, 0, coreSize);
    sortRange(optional, 0, optionalSize);
    for (let i = 0, before = 0; i < optionalSize; i++) {
      while (before < coreSize && core[before] < optional[i]) before++;
      this.#coreBefore[i] = before;
    }
    this.#depth = 0;
  }

  /** Walks the choices of optional items depth first. False when it had to stop for lack of room. */
  #multiply(table: ItemsetTable, upTo: number): boolean {
    const { offsets, items, counts } = table;
    const core = this.#core;
    const coreBefore = this.#coreBefore;
    const chosen = this.#chosen;
    const prefix = this.#prefix;
    const count = this.#block[this.#at];
    const coreSize = this.#block[this.#at + 1];
    const optionalSize = this.#block[this.#at + 2];
    const fewest = this.#minSize - coreSize;
    const most = this.#maxSize - coreSize;
    let depth = this.#depth;
    let length = table.length;
    let end = offsets[length];
    while (depth >= 0) {
      if (depth >= fewest) {
        if (length === upTo || end + coreSize + depth > items.length) break;
        const used = depth === 0 ? 0 : coreBefore[chosen[depth - 1]];
        for (let i = 0; i < used + depth; i++) items[end++] = prefix[i];
        for (let i = used; i < coreSize; i++) items[end++] = core[i];
        counts[length++] = count;
        offsets[length] = end;
      }
      // Take one more optional item, or else replace the last that can be replaced.
      let next = depth >= most ? optionalSize : depth === 0 ? 0 : chosen[depth - 1] + 1;
      while ((next >= optionalSize || depth + optionalSize - next < fewest) && --depth >= 0) next = chosen[depth] + 1;
      if (depth < 0) break;
      const before = coreBefore[next];
      for (let i = depth === 0 ? 0 : coreBefore[chosen[depth - 1]]; i < before; i++) prefix[i + depth] = core[i];
      prefix[before + depth] = this.#optional[next];
      chosen[depth++] = next;
    }
    table.length = length;
    this.#depth = depth;
    return depth < 0;
  }
}

/** The codes that leave items as they are. */
export function identity(items: number): Int32Array {
  const codes = new Int32Array(items);
  for (let item = 0; item < items; item++) codes[item] = item;
  return codes;
}

/** All the itemsets of these blocks in one table, which is allocated once. */
export function* tableOf(
  families: readonly Int32Array[],
  codes: Int32Array,
  sizes: Sizes,
): Generator<undefined, ItemsetTable> {
  const shapes = new Shapes();
  for (const block of families) shapes.addFamilies(block);
  const bySize = shapes.bySize(sizes);
  const table = emptyTable(sum(bySize), itemsInAll(bySize));
  const expansion = new Expansion(codes, sizes);
  for (const block of families) {
    expansion.start(block);
    do yield;
    while (!expansion.fill(table, table.length + (1 << 16)));
  }
  return table;
}
