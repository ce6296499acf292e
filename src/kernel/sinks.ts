import { BLOCK_SIZE } from "../core/engine.ts";
import { IntList } from "../core/int-list.ts";
import type { Kind } from "../core/itemsets.ts";
import { familySize, Shapes, type Sizes } from "./families.ts";

export type Search = Sizes & { items: number; minCount: number; kind: Kind };

/** About a millisecond of work, in rows visited. */
const WORK_PER_PAUSE = 30_000;

/** The itemset that a depth-first miner is at, and what becomes of each one that it reports. */
export class Sink {
  minCount: number;
  readonly minSize: number;
  readonly maxSize: number;
  /** Closed and maximal sets take their perfect extensions into the core. */
  readonly closed: boolean;
  readonly maximal: boolean;
  readonly core: Int32Array;
  readonly optional: Int32Array;
  coreSize = 0;
  optionalSize = 0;
  work = 0;
  protected readonly out = new IntList();

  constructor({ items, minCount, minSize, maxSize, kind }: Search) {
    this.minCount = minCount;
    this.minSize = minSize;
    this.maxSize = maxSize;
    this.maximal = kind === "maximal";
    this.closed = kind === "closed" || this.maximal;
    this.core = new Int32Array(items);
    this.optional = new Int32Array(items);
  }

  addPerfect(item: number): void {
    if (this.closed) this.core[this.coreSize++] = item;
    else this.optional[this.optionalSize++] = item;
  }

  /** Writes the current family. */
  report(count: number): void {
    const { core, coreSize, optional, optionalSize, out } = this;
    const data = out.reserve(3 + coreSize + optionalSize);
    let at = out.length;
    data[at++] = count;
    data[at++] = coreSize;
    data[at++] = optionalSize;
    for (let i = 0; i < coreSize; i++) data[at++] = core[i];
    for (let i = 0; i < optionalSize; i++) data[at++] = optional[i];
    out.length = at;
  }

  /** Reports the current set with one more item. */
  reportWith(item: number, count: number): void {
    this.core[this.coreSize++] = item;
    this.report(count);
    this.coreSize--;
  }

  /** Whether the miner should `yield sink.pause()`. */
  get due(): boolean {
    return this.work > WORK_PER_PAUSE || this.out.length >= BLOCK_SIZE;
  }

  pause(): Int32Array | undefined {
    this.work = 0;
    return this.out.length >= BLOCK_SIZE ? this.out.take() : undefined;
  }

  /** All that has not been handed over yet. */
  flush(): Int32Array {
    return this.out.take();
  }
}

/** Counts the families by shape, and writes none. */
export class ShapeSink extends Sink {
  readonly #shapes = new Shapes();
  #pauses = 0;

  override report(): void {
    this.#shapes.add(this.coreSize, this.optionalSize, 1);
  }

  override pause(): Int32Array | undefined {
    this.work = 0;
    // Often enough for a caller to stop a hopeless run, and for the figures to fit in 32 bits.
    return ++this.#pauses % 64 === 0 ? this.flush() : undefined;
  }

  override flush(): Int32Array {
    this.#shapes.drainInto(this.out);
    return super.flush();
  }
}

/** The highest counts seen so far, with the number of itemsets at each. */
export class Leaderboard {
  readonly #places: number;
  readonly #times = new Map<number, number>();
  #unsettled = 0;
  /** The count in the last place, or 0 while places are free. */
  lastCount = 0;

  constructor(places: number) {
    this.#places = places;
  }

  add(count: number, times: number): void {
    if (times === 0) return;
    this.#times.set(count, Math.min(this.#places, (this.#times.get(count) ?? 0) + times));
    this.#unsettled += times;
    if (this.#unsettled * 2 >= this.#places) this.settle();
  }

  /** Drops the counts below the last place, and returns the others as pairs of count and times. */
  settle(): [number, number][] {
    let taken = 0;
    for (const [count, times] of [...this.#times].sort(([a], [b]) => b - a)) {
      if (taken >= this.#places) this.#times.delete(count);
      else if (taken + times >= this.#places) this.lastCount = count;
      taken += times;
    }
    this.#unsettled = 0;
    return [...this.#times];
  }
}

/** Looks for the count of the K-th most frequent itemset, raising the threshold as better ones turn up. */
export class TopSink extends Sink {
  readonly #board: Leaderboard;

  constructor(search: Search, top: number) {
    super(search);
    this.#board = new Leaderboard(top);
  }

  override report(count: number): void {
    if (count < this.minCount) return;
    this.#board.add(count, familySize(this.coreSize, this.optionalSize, this));
    // Ties cannot change the answer, and there may be billions of them.
    this.minCount = Math.max(this.minCount, this.#board.lastCount + 1);
  }

  override flush(): Int32Array {
    return Int32Array.from(this.#board.settle().flat());
  }
}
