import { atLeast, lowestBit } from "./arrays.ts";
import { Branch } from "./branch.ts";
import { type Database, MASK_ITEMS } from "./database.ts";

/** From this many rows on, masks are handled a byte at a time through tables, which cost something to set up. */
const TABLE_ROWS = 96;

/** The rows of a database that hold one item: counts their other items, and reduces them to a new database. */
export class Projection extends Branch {
  #data: Int32Array = new Int32Array(0);
  #rows: Int32Array = new Int32Array(0);
  #start = 0;
  #end = 0;
  #limit = 0;
  #selected: Int32Array = new Int32Array(0);
  /** For each of a mask's four bytes and each of its values: a weight while counting, a new mask while reducing. */
  readonly #byByte = new Int32Array(4 * 256);
  /** An item's new bit, or its new number if that is in the tail. Both are 0 for an item that is dropped. */
  readonly #newBit: Int32Array;
  readonly #newTail: Int32Array;

  constructor(items: number) {
    super(Math.max(items, MASK_ITEMS));
    this.#newBit = new Int32Array(this.counts.length);
    this.#newTail = new Int32Array(this.counts.length);
  }

  get rowCount(): number {
    return this.#end - this.#start;
  }

  /** Counts the items below `limit` in the rows that hold `item`, and returns the weight of those rows. */
  count(database: Database, item: number, limit: number): number {
    this.#data = database.data;
    this.#limit = limit;
    if (item < MASK_ITEMS) {
      this.#rows = this.#selected = atLeast(this.#selected, database.rowCount);
      this.#start = 0;
      this.#end = database.select(item, this.#selected);
    } else {
      this.#rows = database.occurrences;
      this.#start = database.starts[item];
      this.#end = database.starts[item + 1];
    }
    const support = weigh(this.#data, this.#rows, this.#start, this.#end);
    this.#countMasks();
    // Where the rows hold more items than there are counters, it is cheaper to look at all of those afterwards.
    const items = Math.min(limit, database.itemCount);
    const isCrowded = this.rowCount * 4 > items;
    this.seenCount = 0;
    if (items > MASK_ITEMS) {
      if (isCrowded) this.#countTails();
      else this.#countAndNoteTails();
    }
    this.#noteCounted(isCrowded ? items : Math.min(items, MASK_ITEMS));
    return support;
  }

  #countMasks(): void {
    const { counts } = this;
    const data = this.#data;
    const rows = this.#rows;
    const wanted = this.#limit >= MASK_ITEMS ? -1 : ~(-1 << this.#limit);
    if (this.rowCount >= TABLE_ROWS) {
      weighBytes(data, rows, this.#start, this.#end, wanted, this.#byByte.fill(0));
      this.#countBytes();
      return;
    }
    for (let i = this.#start, end = this.#end; i < end; i++) {
      const weight = data[rows[i]];
      for (let bits = data[rows[i] + 1] & wanted; bits !== 0; bits &= (bits - 1) | 0) counts[lowestBit(bits)] += weight;
    }
  }

  #countTails(): void {
    const { counts } = this;
    const data = this.#data;
    const rows = this.#rows;
    const limit = this.#limit;
    for (let i = this.#start, end = this.#end; i < end; i++) {
      const weight = data[rows[i]];
      for (let at = rows[i] + 2, item = data[at]; item < limit; item = data[++at])
        counts[item] = (counts[item] + weight) | 0;
    }
  }

  #countAndNoteTails(): void {
    const { counts, seen } = this;
    const data = this.#data;
    const rows = this.#rows;
    const limit = this.#limit;
    let seenCount = 0;
    for (let i = this.#start, end = this.#end; i < end; i++) {
      const weight = data[rows[i]];
      for (let at = rows[i] + 2, item = data[at]; item < limit; item = data[++at]) {
        const count = counts[item];
        // Noting a new item without a branch: in sparse data, whether it is new cannot be predicted.
        seen[seenCount] = item;
        seenCount += (count - 1) >>> 31;
        counts[item] = (count + weight) | 0;
      }
    }
    this.seenCount = seenCount;
  }

  #noteCounted(items: number): void {
    const { counts, seen } = this;
    let { seenCount } = this;
    for (let item = 0; item < items; item++) {
      seen[seenCount] = item;
      seenCount += (0 - counts[item]) >>> 31;
    }
    this.seenCount = seenCount;
  }

  /** The upper half of a byte's table is the count of its top bit. Adding it to the lower half removes that bit. */
  #countBytes(): void {
    const byByte = this.#byByte;
    for (let bit = MASK_ITEMS - 1; bit >= 0; bit--) {
      const half = 1 << (bit & 7);
      let count = 0;
      for (let at = (bit >> 3) << 8, end = at + half; at < end; at++) {
        count = (count + byByte[at + half]) | 0;
        byByte[at] += byByte[at + half];
      }
      this.counts[bit] = count;
    }
  }

  /** Database reduction: writes the rows with only the kept items, renumbered, and equal rows merged. */
  reduce(names: Int32Array, into: Database): void {
    const { counts, seen, kept } = this;
    into.names = atLeast(into.names, kept);
    into.itemCount = kept;
    into.candidates = this.candidates;
    let tailItems = 0;
    let leaving = 0;
    let staying = 0;
    for (let i = 0; i < kept; i++) {
      const item = seen[i];
      into.names[i] = names[item];
      const bit = item < MASK_ITEMS ? 1 << item : 0;
      if (i < MASK_ITEMS) {
        this.#newBit[item] = 1 << i;
        staying |= bit;
      } else {
        this.#newTail[item] = i;
        tailItems += Math.min(counts[item], this.rowCount);
        leaving |= bit;
      }
    }
    into.reset(this.rowCount, tailItems);
    const useTables = this.rowCount >= TABLE_ROWS && staying !== 0;
    if (useTables) this.#mapBytes();
    if (kept <= MASK_ITEMS) this.#reduceToMasks(into, useTables, staying);
    else this.#reduceRows(into, useTables, useTables ? leaving : leaving | staying);
    for (let i = 0; i < kept; i++) this.#newBit[seen[i]] = this.#newTail[seen[i]] = 0;
  }

  #mapBytes(): void {
    const byByte = this.#byByte;
    for (let bit = 0; bit < MASK_ITEMS; bit++) {
      const half = 1 << (bit & 7);
      const start = (bit >> 3) << 8;
      const newBit = this.#newBit[bit];
      byByte[start] = 0;
      for (let at = start; at < start + half; at++) byByte[at + half] = byByte[at] | newBit;
    }
  }

  #reduceToMasks(into: Database, useTables: boolean, staying: number): void {
    const data = this.#data;
    const rows = this.#rows;
    const limit = this.#limit;
    const newBit = this.#newBit;
    for (let i = this.#start, end = this.#end; i < end; i++) {
      const row = rows[i];
      let mask = 0;
      if (useTables) mask = mapBytes(data[row + 1], this.#byByte);
      else for (let bits = data[row + 1] & staying; bits !== 0; bits &= (bits - 1) | 0) mask |= newBit[lowestBit(bits)];
      for (let at = row + 2, item = data[at]; item < limit; item = data[++at]) mask |= newBit[item];
      if (mask !== 0) into.commit(data[row], mask, into.end + 2);
    }
  }

  #reduceRows(into: Database, useTables: boolean, bitByBit: number): void {
    const data = this.#data;
    const rows = this.#rows;
    const limit = this.#limit;
    const byByte = this.#byByte;
    const newBit = this.#newBit;
    const newTail = this.#newTail;
    const out = into.data;
    for (let i = this.#start, end = this.#end; i < end; i++) {
      const row = rows[i];
      const old = data[row + 1];
      const tailStart = into.end + 2;
      let tailEnd = tailStart;
      let mask = useTables ? mapBytes(old, byByte) : 0;
      for (let bits = old & bitByBit; bits !== 0; bits &= (bits - 1) | 0) {
        const item = lowestBit(bits);
        mask |= newBit[item];
        out[tailEnd] = newTail[item];
        tailEnd += (0 - newTail[item]) >>> 31;
      }
      for (let at = row + 2, item = data[at]; item < limit; item = data[++at]) {
        mask |= newBit[item];
        out[tailEnd] = newTail[item];
        tailEnd += (0 - newTail[item]) >>> 31;
      }
      if (mask !== 0 || tailEnd > tailStart) into.commit(data[row], mask, tailEnd);
    }
  }
}

/** With no store and no branch to wait for, this fetches many rows into the cache at once, both of their lines. */
function weigh(data: Int32Array, rows: Int32Array, start: number, end: number): number {
  const last = data.length - 1;
  let support = 0;
  let touched = 0;
  for (let i = start; i < end; i++) {
    support = (support + data[rows[i]]) | 0;
    touched ^= data[Math.min(rows[i] + 10, last)];
  }
  prefetched[0] = touched;
  return support;
}

/** Keeps the compiler from dropping the loads whose only purpose is the cache. */
const prefetched = new Int32Array(1);

function weighBytes(
  data: Int32Array,
  rows: Int32Array,
  start: number,
  end: number,
  wanted: number,
  byByte: Int32Array,
): void {
  for (let i = start; i < end; i++) {
    const weight = data[rows[i]];
    const mask = data[rows[i] + 1] & wanted;
    byByte[mask & 255] += weight;
    byByte[256 + ((mask >>> 8) & 255)] += weight;
    byByte[512 + ((mask >>> 16) & 255)] += weight;
    byByte[768 + (mask >>> 24)] += weight;
  }
}

function mapBytes(mask: number, byByte: Int32Array): number {
  return (
    byByte[mask & 255] |
    byByte[256 + ((mask >>> 8) & 255)] |
    byByte[512 + ((mask >>> 16) & 255)] |
    byByte[768 + (mask >>> 24)]
  );
}
