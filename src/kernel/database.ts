import { mix } from "../core/hash.ts";
import { packArrays, unpackArrays } from "../core/packing.ts";
import { accumulate, atLeast, lowestBit, sortRange } from "./arrays.ts";

/** Items below this are bits of a row's mask. */
export const MASK_ITEMS = 32;
/** Ends a row. It is above every item, so a scan for the items below some limit needs no other test. */
export const END = 0x3fffffff;

/** Rows with longer tails are so seldom equal that looking for a twin costs more than it saves. */
const LONGEST_MERGED = 3;
const NONE: Int32Array = new Int32Array(0);

/**
 * Baskets for a miner, with equal ones merged. A row is `[weight, mask, ...tail, END]`, where the mask holds
 * the 32 most frequent items and the tail the others, in ascending order. The buffers are reused.
 */
export class Database {
  data = NONE;
  /** Where each row starts. */
  rows = NONE;
  /** Each row's mask again, to be scanned without touching the rows. */
  masks = NONE;
  rowCount = 0;
  itemCount = 0;
  /** The items below this may extend the current set. Any others are kept only to test closedness. */
  candidates = 0;
  /** What each item is called at the top of the search. */
  names = NONE;
  /** The rows of tail item i are `occurrences[starts[i]..starts[i + 1])`. */
  starts = NONE;
  occurrences = NONE;
  /** Where the next row goes. */
  end = 0;
  #slots = NONE;
  #slotMask = 0;

  /** Empties it, with room for so many rows and so many tail items in all. */
  reset(rows: number, tailItems: number): void {
    this.data = atLeast(this.data, rows * 3 + tailItems + 3);
    this.rows = atLeast(this.rows, rows);
    this.masks = atLeast(this.masks, rows);
    this.#slotMask = -1 >>> Math.clz32(rows * 2 + 1);
    this.#slots = atLeast(this.#slots, this.#slotMask + 1).fill(0, 0, this.#slotMask + 1);
    this.rowCount = this.end = 0;
  }

  /** Adds the row whose tail the caller wrote, in any order, to `data[end + 2..tailEnd)`. */
  commit(weight: number, mask: number, tailEnd: number): void {
    const { data, end: row } = this;
    if (tailEnd > row + 3) sortRange(data, row + 2, tailEnd);
    data[tailEnd] = END;
    if (tailEnd - row - 2 <= LONGEST_MERGED && this.#merge(weight, mask, tailEnd)) return;
    data[row] = weight;
    data[row + 1] = mask;
    this.masks[this.rowCount] = mask;
    this.rows[this.rowCount++] = row;
    this.end = tailEnd + 1;
  }

  /** Adds the weight to an equal row, or else notes where this one will be. */
  #merge(weight: number, mask: number, tailEnd: number): boolean {
    const { data, end: row } = this;
    const slots = this.#slots;
    let hash = mask;
    for (let at = row + 2; at < tailEnd; at++) hash = (Math.imul(hash, 0x9e3779b1) + data[at]) | 0;
    let slot = mix(hash) & this.#slotMask;
    // A slot holds the place of a row's mask, which is never 0.
    for (let other = slots[slot]; other !== 0; other = slots[slot]) {
      if (data[other] === mask) {
        let at = row + 2;
        while (at <= tailEnd && data[at] === data[at + other - row - 1]) at++;
        if (at > tailEnd) {
          data[other - 1] += weight;
          return true;
        }
      }
      slot = (slot + 1) & this.#slotMask;
    }
    slots[slot] = row + 1;
    return false;
  }

  /** Occurrence deliver: one sweep lists the rows of all candidates in the tails. */
  deliver(): void {
    const { data, rows, rowCount, candidates } = this;
    if (candidates <= MASK_ITEMS) return;
    const starts = atLeast(this.starts, candidates + 1).fill(0, 0, candidates + 1);
    for (let i = 0; i < rowCount; i++) {
      for (let at = rows[i] + 2; data[at] < candidates; at++) starts[data[at]]++;
    }
    const occurrences = atLeast(this.occurrences, accumulate(starts, candidates + 1));
    for (let i = rowCount - 1; i >= 0; i--) {
      const row = rows[i];
      for (let at = row + 2; data[at] < candidates; at++) occurrences[--starts[data[at]]] = row;
    }
    this.starts = starts;
    this.occurrences = occurrences;
  }

  /** Lists the rows that hold an item of the mask, and returns how many there are. */
  select(item: number, selected: Int32Array): number {
    const { masks, rows, rowCount } = this;
    let length = 0;
    for (let i = 0; i < rowCount; i++) {
      selected[length] = rows[i];
      length += (masks[i] >>> item) & 1;
    }
    return length;
  }

  weightOf(index: number): number {
    return this.data[this.rows[index]];
  }

  /** Writes a row's items in ascending order, and returns how many there are. */
  itemsOf(index: number, items: Int32Array): number {
    const { data } = this;
    const row = this.rows[index];
    let length = 0;
    for (let bits = data[row + 1]; bits !== 0; bits &= (bits - 1) | 0) items[length++] = lowestBit(bits);
    for (let at = row + 2; data[at] !== END; at++) items[length++] = data[at];
    return length;
  }

  /** One block, which threads can share. */
  pack(): Int32Array {
    return packArrays([
      this.data.subarray(0, this.end),
      this.rows.subarray(0, this.rowCount),
      this.masks.subarray(0, this.rowCount),
      this.starts,
      this.occurrences,
    ]);
  }

  static unpack(block: Int32Array, names: Int32Array): Database {
    const database = new Database();
    [database.data, database.rows, database.masks, database.starts, database.occurrences] = unpackArrays(block);
    database.rowCount = database.rows.length;
    database.itemCount = database.candidates = names.length;
    database.names = names;
    return database;
  }

  /** From blocks of baskets, which are records `[weight, size, ...items]`. */
  static *of(blocks: readonly Int32Array[], items: number): Generator<undefined, Database> {
    const database = new Database();
    const { baskets, occurrences } = measureBaskets(blocks);
    database.reset(baskets, items > MASK_ITEMS ? occurrences : 0);
    database.itemCount = database.candidates = items;
    for (const block of blocks) {
      database.#addBaskets(block);
      yield;
    }
    return database;
  }

  #addBaskets(block: Int32Array): void {
    const { data } = this;
    for (let at = 0; at < block.length; ) {
      const weight = block[at];
      const end = at + 2 + block[at + 1];
      let mask = 0;
      let tailEnd = this.end + 2;
      for (at += 2; at < end; at++) {
        const item = block[at];
        const inMask = (item - MASK_ITEMS) >>> 31;
        mask |= inMask << item;
        data[tailEnd] = item;
        tailEnd += 1 - inMask;
      }
      this.commit(weight, mask, tailEnd);
    }
  }
}

export function measureBaskets(blocks: readonly Int32Array[]): { baskets: number; occurrences: number } {
  let baskets = 0;
  let length = 0;
  for (const block of blocks) {
    for (let at = 0; at < block.length; at += 2 + block[at + 1]) baskets++;
    length += block.length;
  }
  return { baskets, occurrences: length - 2 * baskets };
}
