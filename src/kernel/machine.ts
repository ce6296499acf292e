import { lowestBit } from "./arrays.ts";
import type { Database } from "./database.ts";
import type { MaximalTest } from "./maximal.ts";
import type { Sink } from "./sinks.ts";

export const MACHINE_ITEMS = 16;

/** Reports every extension of the sink's set by the first `items` items of the database. */
type Machine = (database: Database, items: number, sink: Sink, maximal: MaximalTest | undefined) => void;

/** One for the whole thread: a run never pauses, and leaves the tables empty. */
export const runMachine: Machine = createMachine();

/**
 * The 16-items machine: mines a database's most frequent items, with each basket as a mask that indexes a
 * table of weights, so that equal baskets merge for free.
 *
 * A level that works on n items owns the places from 2^n up to 2^(n+1), and deeper levels have fewer items.
 * Within a level, the masks whose highest bit is b are listed from place 2^b on.
 *
 * The tables are constants of a closure that is made once, so V8 compiles their addresses into the code.
 * As fields of a class, each access would take about twice as long.
 */
function createMachine(): Machine {
  const weights = new Int32Array(2 << MACHINE_ITEMS);
  /** For closed sets: the items that all baskets merged under a mask have, also beyond the 16. */
  const shared = new Int32Array(weights.length);
  const lists = new Uint16Array(weights.length);
  /** By level and bit: how long the list is, the item's count, and the items that are in all or any of its baskets. */
  const lengths = new Int32Array((MACHINE_ITEMS + 1) << 4);
  const supports = new Int32Array(lengths.length);
  const inAll = new Int32Array(lengths.length);
  const inAny = new Int32Array(lengths.length);
  /** By level: the bits whose lists are not empty. */
  const listed = new Int32Array(MACHINE_ITEMS + 1);
  const names = new Int32Array(MACHINE_ITEMS);

  const add = (level: number, mask: number, weight: number, common: number, closed: boolean): void => {
    if (mask === 0) return;
    const place = (1 << level) | mask;
    const before = weights[place];
    weights[place] = before + weight;
    if (closed) shared[place] = before === 0 ? common : shared[place] & common;
    // Always written, but kept only if the mask is new: a branch here would be guessed wrong half of the time.
    const bit = 31 - Math.clz32(mask);
    const length = lengths[(level << 4) | bit];
    const isNew = (before - 1) >>> 31;
    lists[(1 << level) | (((1 << bit) + length) & -isNew)] = mask;
    lengths[(level << 4) | bit] = length + isNew;
    listed[level] |= 1 << bit;
  };

  /** Completes the lists from the top down, by passing each mask on without its highest bit. Returns the frequent bits. */
  const fold = (level: number, { closed, minCount }: Sink): number => {
    const base = 1 << level;
    let frequent = 0;
    for (let bits = listed[level]; bits !== 0; ) {
      const bit = 31 - Math.clz32(bits);
      const list = (level << 4) | bit;
      let support = 0;
      let all = -1;
      let any = 0;
      for (let at = base | (1 << bit), end = at + lengths[list]; at < end; at++) {
        const mask = lists[at];
        const weight = weights[base | mask];
        const common = closed ? shared[base | mask] : mask;
        support = (support + weight) | 0;
        all &= common;
        any |= mask;
        add(level, mask ^ (1 << bit), weight, common, closed);
      }
      supports[list] = support;
      inAll[list] = all;
      inAny[list] = any;
      if (support >= minCount) frequent |= 1 << bit;
      bits = listed[level] & ((1 << bit) - 1);
    }
    return frequent;
  };

  /** Moves a list, cut down to the wanted bits, into the level that those bits need. Returns that level. */
  const project = (level: number, bit: number, wanted: number, sink: Sink): number => {
    const { closed } = sink;
    const base = 1 << level;
    const list = (level << 4) | bit;
    const next = 32 - Math.clz32(wanted);
    for (let at = base | (1 << bit), end = at + lengths[list]; at < end; at++) {
      const place = base | lists[at];
      add(next, place & wanted, weights[place], closed ? shared[place] : 0, closed);
      weights[place] = 0;
    }
    sink.work += lengths[list];
    lengths[list] = 0;
    return next;
  };

  /** Searches and empties a level. `taken` is the bits in the current set. Returns whether any item was frequent. */
  const search = (level: number, taken: number, sink: Sink, maximal: MaximalTest | undefined): boolean => {
    const { coreSize, optionalSize } = sink;
    const frequent = fold(level, sink);
    while (listed[level] !== 0) {
      const bit = 31 - Math.clz32(listed[level]);
      const list = (level << 4) | bit;
      const below = (1 << bit) - 1;
      const set = inAll[list] | taken;
      listed[level] &= below;
      // A later item in all of the baskets means that the closed sets here belong to that item's branch.
      let isOpen = (frequent & (1 << bit)) !== 0 && (set & ~taken) >>> bit === 1;
      if (isOpen) {
        sink.core[sink.coreSize++] = names[bit];
        for (let bits = set & below & ~taken; bits !== 0; bits &= bits - 1) sink.addPerfect(names[lowestBit(bits)]);
      }
      const candidates = inAny[list] & frequent & below & ~set;
      isOpen &&= sink.coreSize <= sink.maxSize && !maximal?.covers(set | candidates);
      // Whether a set is maximal shows only below it, even where the sets there are too long.
      const goesOn = isOpen && (sink.coreSize < sink.maxSize || maximal !== undefined);
      const next = project(level, bit, goesOn ? candidates : 0, sink);
      if (isOpen && !maximal) sink.report(supports[list]);
      const isExtended = next > 0 && search(next, set, sink, maximal);
      if (isOpen && !isExtended && maximal?.isMaximal(set)) sink.report(supports[list]);
      sink.coreSize = coreSize;
      sink.optionalSize = optionalSize;
    }
    return frequent !== 0;
  };

  return (database, items, sink, maximal) => {
    const { data, rows, masks, rowCount } = database;
    const wanted = (1 << items) - 1;
    for (let i = 0; i < rowCount; i++) add(items, masks[i] & wanted, data[rows[i]], masks[i], sink.closed);
    for (let item = 0; item < items; item++) names[item] = database.names[item];
    maximal?.start(database);
    search(items, 0, sink, maximal);
  };
}
