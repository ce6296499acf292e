import { type Database, lowestBit } from "./database.ts";
import { MaximalTest } from "./maximal.ts";
import type { Sink } from "./sinks.ts";

export const MACHINE_ITEMS = 16;

/**
 * The 16-items machine: mines a database's most frequent items, with each basket as a mask that indexes a
 * table of weights, so that equal baskets merge for free.
 *
 * A level that works on n items owns the places from 2^n up to 2^(n+1), and deeper levels have fewer items.
 * Within a level, the masks whose highest bit is b are listed from place 2^b on.
 */
export class Machine {
  readonly #sink: Sink;
  readonly #weights = new Int32Array(2 << MACHINE_ITEMS);
  /** For closed sets: the items that all baskets merged under a mask have, also beyond the 16. */
  readonly #shared: Int32Array;
  readonly #lists = new Uint16Array(2 << MACHINE_ITEMS);
  /** By level and bit: how long the list is, the item's count, and the items that are in all or any of its baskets. */
  readonly #lengths = new Int32Array((MACHINE_ITEMS + 1) * MACHINE_ITEMS);
  readonly #supports = new Int32Array(this.#lengths.length);
  readonly #inAll = new Int32Array(this.#lengths.length);
  readonly #inAny = new Int32Array(this.#lengths.length);
  readonly #maximal: MaximalTest | undefined;
  #names: Int32Array = new Int32Array(0);

  constructor(sink: Sink) {
    this.#sink = sink;
    this.#shared = new Int32Array(sink.closed ? this.#weights.length : 0);
    this.#maximal = sink.maximal ? new MaximalTest(sink.minCount) : undefined;
  }

  /** Reports every extension of the sink's set by the first `items` items of the database. */
  mine(database: Database, items: number): void {
    const { data, rows, rowCount } = database;
    const wanted = (1 << items) - 1;
    for (let i = 0; i < rowCount; i++) {
      const mask = data[rows[i] + 1];
      this.#add(items, mask & wanted, data[rows[i]], mask);
    }
    this.#names = database.names;
    this.#maximal?.start(database);
    this.#search(items, 0);
  }

  #add(level: number, mask: number, weight: number, shared: number): void {
    if (mask === 0) return;
    const place = (1 << level) + mask;
    const before = this.#weights[place];
    this.#weights[place] = before + weight;
    if (this.#sink.closed) this.#shared[place] = before === 0 ? shared : this.#shared[place] & shared;
    if (before !== 0) return;
    const bit = 31 - Math.clz32(mask);
    this.#lists[(1 << level) + (1 << bit) + this.#lengths[level * MACHINE_ITEMS + bit]++] = mask;
  }

  /** Completes the lists from the top down, by passing each mask on without its highest bit. Returns the frequent bits. */
  #fold(level: number): number {
    const weights = this.#weights;
    const lists = this.#lists;
    const { closed, minCount } = this.#sink;
    const base = 1 << level;
    let frequent = 0;
    for (let bit = level - 1; bit >= 0; bit--) {
      const list = level * MACHINE_ITEMS + bit;
      const length = this.#lengths[list];
      if (length === 0) continue;
      let support = 0;
      let inAll = -1;
      let inAny = 0;
      for (let at = base + (1 << bit), end = at + length; at < end; at++) {
        const mask = lists[at];
        const weight = weights[base + mask];
        const shared = closed ? this.#shared[base + mask] : mask;
        support = (support + weight) | 0;
        inAll &= shared;
        inAny |= mask;
        this.#add(level, mask ^ (1 << bit), weight, shared);
      }
      this.#supports[list] = support;
      this.#inAll[list] = inAll;
      this.#inAny[list] = inAny;
      if (support >= minCount) frequent |= 1 << bit;
    }
    return frequent;
  }

  /** Searches and empties a level. `taken` is the bits in the current set. Returns whether any item was frequent. */
  #search(level: number, taken: number): boolean {
    const sink = this.#sink;
    const { coreSize, optionalSize } = sink;
    const frequent = this.#fold(level);
    for (let bit = level - 1; bit >= 0; bit--) {
      const list = level * MACHINE_ITEMS + bit;
      if (this.#lengths[list] === 0) continue;
      sink.work += this.#lengths[list];
      const below = (1 << bit) - 1;
      const inAll = this.#inAll[list];
      const support = this.#supports[list];
      // A later item in all of the baskets means that the closed sets here belong to that item's branch.
      const isOpen = (frequent & (1 << bit)) !== 0 && (inAll & ~taken) >>> bit === 1;
      if (isOpen) {
        sink.core[sink.coreSize++] = this.#names[bit];
        for (let bits = inAll & below & ~taken; bits !== 0; bits &= bits - 1)
          sink.addPerfect(this.#names[lowestBit(bits)]);
      }
      const candidates = this.#inAny[list] & frequent & below & ~inAll;
      if (!isOpen || sink.coreSize > sink.maxSize) this.#project(level, bit, 0);
      else if (this.#maximal) this.#searchMaximal(this.#maximal, level, bit, candidates);
      else {
        sink.report(support);
        const wanted = sink.coreSize < sink.maxSize ? candidates : 0;
        const next = this.#project(level, bit, wanted);
        if (next > 0) this.#search(next, taken | inAll);
      }
      sink.coreSize = coreSize;
      sink.optionalSize = optionalSize;
    }
    return frequent !== 0;
  }

  #searchMaximal(test: MaximalTest, level: number, bit: number, candidates: number): void {
    const list = level * MACHINE_ITEMS + bit;
    const set = this.#inAll[list];
    const isCovered = test.covers(set | candidates);
    const next = this.#project(level, bit, isCovered ? 0 : candidates);
    if (isCovered || (next > 0 && this.#search(next, set))) return;
    if (test.isMaximal(set)) this.#sink.report(this.#supports[list]);
  }

  /** Moves a list, cut down to the wanted bits, into the level that those bits need. Returns that level. */
  #project(level: number, bit: number, wanted: number): number {
    const weights = this.#weights;
    const lists = this.#lists;
    const { closed } = this.#sink;
    const base = 1 << level;
    const list = level * MACHINE_ITEMS + bit;
    const next = 32 - Math.clz32(wanted);
    for (let at = base + (1 << bit), end = at + this.#lengths[list]; at < end; at++) {
      const place = base + lists[at];
      this.#add(next, lists[at] & wanted, weights[place], closed ? this.#shared[place] : 0);
      weights[place] = 0;
    }
    this.#lengths[list] = 0;
    return next;
  }
}
