import { sortByCount } from "./arrays.ts";
import type { Sink } from "./sinks.ts";

/** The counts of the items in one branch of a search, and the order in which the next level takes them. */
export class Branch {
  readonly counts: Int32Array;
  /** The items whose count is not 0. After `choose`, the first `kept` are the next level's, in its order. */
  readonly seen: Int32Array;
  seenCount = 0;
  kept = 0;
  /** How many of the kept items may extend the set. They come first. */
  candidates = 0;

  constructor(items: number) {
    this.counts = new Int32Array(items);
    this.seen = new Int32Array(items + 1);
  }

  add(item: number, count: number): void {
    if (this.counts[item] === 0) this.seen[this.seenCount++] = item;
    this.counts[item] += count;
  }

  /**
   * Adds the branch's item and its perfect extensions to the sink's set, and keeps the other frequent items.
   * False when the branch holds no closed set, because a later item is in all of its baskets.
   */
  choose(item: number, support: number, names: Int32Array, sink: Sink): boolean {
    const { counts, seen, seenCount } = this;
    const { minCount } = sink;
    let kept = 0;
    let candidates = 0;
    let isFirstVisit = true;
    sink.core[sink.coreSize++] = names[item];
    for (let i = 0; i < seenCount; i++) {
      const other = seen[i];
      const count = counts[other];
      if (count >= minCount && count < support) {
        if (other < item) {
          seen[kept++] = seen[candidates];
          seen[candidates++] = other;
        } else seen[kept++] = other;
        continue;
      }
      counts[other] = 0;
      if (count < support || other === item) continue;
      if (other < item) sink.addPerfect(names[other]);
      else isFirstVisit = false;
    }
    this.seenCount = this.kept = kept;
    this.candidates = candidates;
    return isFirstVisit;
  }

  /** Reports the sink's set, and returns whether the branch has to be searched for more. */
  report(support: number, names: Int32Array, sink: Sink): boolean {
    const { counts, seen, candidates } = this;
    if (sink.coreSize > sink.maxSize || sink.coreSize + sink.optionalSize + candidates < sink.minSize) return false;
    if (!sink.maximal || this.kept === 0) sink.report(support);
    if (candidates === 0 || sink.coreSize === sink.maxSize) return false;
    if (!sink.closed && (candidates === 1 || sink.coreSize + 1 === sink.maxSize)) {
      // The counts at hand are all that is left to find.
      for (let i = 0; i < candidates; i++) sink.reportWith(names[seen[i]], counts[seen[i]]);
      return false;
    }
    sortByCount(seen, 0, candidates, counts);
    return true;
  }

  clear(): void {
    for (let i = 0; i < this.seenCount; i++) this.counts[this.seen[i]] = 0;
    this.seenCount = 0;
  }
}
