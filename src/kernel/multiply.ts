import type { ItemsetTable } from "../core/itemsets.ts";
import { atLeast, lowestBit, sortRange } from "./arrays.ts";
import { nextFamily } from "./families.ts";

/** A family is multiplied out in one go, so one with more optional items has to be split first. */
export const MOST_OPTIONAL = 12;
/** With up to this many items in all, which is so in dense data, a set is two words of bits, and needs no sorting. */
const FEW_ITEMS = 64;

type Multiply = (families: Int32Array, start: number, end: number, codes: Int32Array, table: ItemsetTable) => void;

const multiplyFew = createMultiplier();

/** Appends the itemsets of `families[start..end)` to a table that has room, with item i as `codes[i]`, each sorted. */
export const multiply: Multiply = (families, start, end, codes, table) =>
  (codes.length <= FEW_ITEMS ? multiplyFew : multiplyMany)(families, start, end, codes, table);

function multiplyMany(families: Int32Array, start: number, end: number, codes: Int32Array, table: ItemsetTable): void {
  let members: Int32Array = new Int32Array(16);
  for (let at = start; at < end; at = nextFamily(families, at)) {
    const coreSize = families[at + 1];
    const size = coreSize + families[at + 2];
    members = atLeast(members, size);
    // Doubled, and odd if it is optional.
    for (let i = 0; i < size; i++) members[i] = 2 * codes[families[at + 3 + i]] + ((coreSize - 1 - i) >>> 31);
    sortRange(members, 0, size);
    writeChoices(members, size, families[at + 2], families[at], table);
  }
}

/** Writes every member for every choice, and moves on only past those that are taken, so no branch depends on the choice. */
function writeChoices(
  members: Int32Array,
  size: number,
  optionalSize: number,
  count: number,
  table: ItemsetTable,
): void {
  const { offsets, items, counts } = table;
  let { length } = table;
  let end = offsets[length];
  for (let choice = 0; choice < 1 << optionalSize; choice++) {
    let left = choice;
    for (let i = 0; i < size; i++) {
      const member = members[i];
      items[end] = member >> 1;
      end = (end + ((left | ~member) & 1)) | 0;
      left >>= member & 1;
    }
    counts[length++] = count;
    offsets[length] = end;
  }
  table.length = length;
}

/** A closure for the same reason as the 16-items machine: the sets are staged in tables whose addresses V8 knows. */
function createMultiplier(): Multiply {
  const ROOM = 2 << MOST_OPTIONAL;
  const lows = new Int32Array(ROOM);
  const highs = new Int32Array(ROOM);
  const counts = new Int32Array(ROOM);
  const ends = new Int32Array(ROOM);
  const items = new Int32Array(ROOM * FEW_ITEMS);
  const codeOf = new Int32Array(FEW_ITEMS);

  /** Stages a family's sets after the first `first`. Each optional item doubles them. Returns where they end. */
  const stage = (families: Int32Array, at: number, first: number): number => {
    const optionalStart = at + 3 + families[at + 1];
    const count = families[at];
    let low = 0;
    let high = 0;
    for (let i = at + 3; i < optionalStart; i++) {
      const code = codeOf[families[i]];
      low |= ((code >> 5) ^ 1) << code;
      high |= (code >> 5) << code;
    }
    lows[first] = low;
    highs[first] = high;
    counts[first] = count;
    let last = first + 1;
    for (let i = optionalStart, end = i + families[at + 2]; i < end; i++) {
      const code = codeOf[families[i]];
      for (let set = first, half = last; set < half; set++, last++) {
        lows[last] = lows[set] | (((code >> 5) ^ 1) << code);
        highs[last] = highs[set] | ((code >> 5) << code);
        counts[last] = count;
      }
    }
    return last;
  };

  const spell = (sets: number, base: number): number => {
    let end = 0;
    for (let set = 0; set < sets; set++) {
      for (let bits = lows[set]; bits !== 0; bits &= (bits - 1) | 0) items[end++] = lowestBit(bits);
      for (let bits = highs[set]; bits !== 0; bits &= (bits - 1) | 0) items[end++] = 32 + lowestBit(bits);
      ends[set] = base + end;
    }
    return end;
  };

  return (families, start, end, codes, table) => {
    codeOf.set(codes);
    for (let at = start; at < end; ) {
      let sets = 0;
      for (; at < end && sets < ROOM / 2; at = nextFamily(families, at)) sets = stage(families, at, sets);
      const base = table.offsets[table.length];
      table.items.set(items.subarray(0, spell(sets, base)), base);
      table.counts.set(counts.subarray(0, sets), table.length);
      table.offsets.set(ends.subarray(0, sets), table.length + 1);
      table.length += sets;
    }
  };
}
