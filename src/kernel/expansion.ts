import { BLOCK_SIZE } from "../core/engine.ts";
import { IntList } from "../core/int-list.ts";
import type { ItemsetTable } from "../core/itemsets.ts";
import { itemsInAll, nextFamily, Shapes, type Sizes, sum } from "./families.ts";
import { MOST_OPTIONAL, multiply } from "./multiply.ts";

const BATCH_SETS = 1 << 13;

/** Multiplies families out into sorted itemsets. */
export class Expansion {
  readonly #codes: Int32Array;
  readonly #sizes: Sizes;

  /** Item i of the families becomes `codes[i]`. */
  constructor(codes: Int32Array, { minSize, maxSize }: Sizes) {
    this.#codes = codes;
    this.#sizes = { minSize, maxSize };
  }

  /** The block's itemsets in tables of a modest size. */
  *tables(block: Int32Array): Generator<ItemsetTable> {
    for (const families of this.#fitted(block)) {
      for (let start = 0; start < families.length; ) {
        const { end, sets, items } = measureBatch(families, start);
        const table = emptyTable(sets, items);
        multiply(families, start, end, this.#codes, table);
        yield table;
        start = end;
      }
    }
  }

  /** Appends the block's itemsets to a table that has room for them. */
  *appendTo(table: ItemsetTable, block: Int32Array): Generator<undefined> {
    for (const families of this.#fitted(block)) {
      for (let start = 0; start < families.length; yield) {
        const { end } = measureBatch(families, start);
        multiply(families, start, end, this.#codes, table);
        start = end;
      }
    }
  }

  /** The same itemsets, less those of other sizes, in families that are small enough. */
  *#fitted(block: Int32Array): Generator<Int32Array> {
    const out = new IntList();
    for (let start = 0; start < block.length; ) {
      const at = nextMisfit(block, start, this.#sizes);
      if (start === 0 && at === block.length) return yield block;
      out.append(block, start, at);
      if (at === block.length) break;
      start = nextFamily(block, at);
      const items = block.slice(at + 3, start);
      if (block[at + 1] <= this.#sizes.maxSize) yield* this.#split(block[at], items, block[at + 1], block[at + 1], out);
    }
    yield out.view();
  }

  /** Splits the family whose core is `items[0..coreSize)`, and whose optional items start at `first`, by the first that is taken. */
  *#split(count: number, items: Int32Array, coreSize: number, first: number, out: IntList): Generator<Int32Array> {
    const { minSize, maxSize } = this.#sizes;
    let next = coreSize === maxSize ? items.length : first;
    for (; !fits(coreSize, items.length - next, this.#sizes); next++) {
      if (coreSize + items.length - next < minSize) return;
      // Swapped back afterwards, since the callers still need the optional items in their places.
      [items[coreSize], items[next]] = [items[next], items[coreSize]];
      yield* this.#split(count, items, coreSize + 1, next + 1, out);
      [items[coreSize], items[next]] = [items[next], items[coreSize]];
    }
    out.push(count);
    out.push(coreSize);
    out.push(items.length - next);
    out.append(items, 0, coreSize);
    out.append(items, next, items.length);
    if (out.length >= BLOCK_SIZE) yield out.take();
  }
}

function fits(coreSize: number, optionalSize: number, { minSize, maxSize }: Sizes): boolean {
  return coreSize >= minSize && coreSize + optionalSize <= maxSize && optionalSize <= MOST_OPTIONAL;
}

function nextMisfit(block: Int32Array, start: number, sizes: Sizes): number {
  let at = start;
  while (at < block.length && fits(block[at + 1], block[at + 2], sizes)) at = nextFamily(block, at);
  return at;
}

function measureBatch(families: Int32Array, start: number): { end: number; sets: number; items: number } {
  let end = start;
  let sets = 0;
  let doubled = 0;
  for (; end < families.length && sets < BATCH_SETS; end = nextFamily(families, end)) {
    sets += 1 << families[end + 2];
    doubled += (2 * families[end + 1] + families[end + 2]) << families[end + 2];
  }
  return { end, sets, items: doubled / 2 };
}

function emptyTable(sets: number, items: number): ItemsetTable {
  return { length: 0, offsets: new Int32Array(sets + 1), items: new Int32Array(items), counts: new Int32Array(sets) };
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
  for (const block of families) yield* expansion.appendTo(table, block);
  return table;
}
