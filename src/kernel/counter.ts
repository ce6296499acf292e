import { IntList } from "../core/int-list.ts";
import { accumulate, atLeast, countBits } from "./arrays.ts";
import { type Paths, sharedPrefixes } from "./ordering.ts";

/** Baskets are taken in windows of about this many integers, so that the bit vectors stay in the cache. */
const WINDOW = 1 << 18;

/**
 * Counts given sets in blocks of baskets. Only the baskets with a set's rarest item are looked at, which suits
 * sparse data. Within those the other items are bit vectors, which suits dense data.
 */
export function* countPaths(
  blocks: readonly Int32Array[],
  paths: Paths,
  itemCount: number,
): Generator<undefined, Int32Array> {
  const counter = new Counter(paths, itemCount);
  const window = new IntList();
  for (const [index, block] of blocks.entries()) {
    window.reserve(block.length).set(block, window.length);
    window.length += block.length;
    if (window.length < WINDOW && index + 1 < blocks.length) continue;
    counter.deliver(window.view());
    for (let first = 0; first < paths.length; yield) first = counter.countGroup(window.data, first);
    window.length = 0;
  }
  return counter.counts;
}

class Counter {
  readonly counts: Int32Array;
  readonly #paths: Paths;
  readonly #shared: Int32Array;
  /** The baskets with item i start at `occurrences[starts[i]..starts[i + 1])`. */
  readonly #starts: Int32Array;
  #occurrences: Int32Array = new Int32Array(0);
  /** The number of an item's vector. Vector 0 takes the bits of the items that are not needed. */
  readonly #vectorOf: Int32Array;
  readonly #needed: Int32Array;
  #vectors: Int32Array = new Int32Array(0);

  constructor(paths: Paths, itemCount: number) {
    this.counts = new Int32Array(paths.length);
    this.#paths = paths;
    this.#shared = sharedPrefixes(paths);
    this.#starts = new Int32Array(itemCount + 1);
    this.#vectorOf = new Int32Array(itemCount);
    this.#needed = new Int32Array(itemCount);
  }

  deliver(baskets: Int32Array): void {
    const starts = this.#starts.fill(0);
    for (let row = 0; row < baskets.length; row += 2 + baskets[row + 1]) {
      for (let at = row + 2, end = at + baskets[row + 1]; at < end; at++) starts[baskets[at]]++;
    }
    const occurrences = atLeast(this.#occurrences, accumulate(starts, starts.length));
    for (let row = 0; row < baskets.length; row += 2 + baskets[row + 1]) {
      for (let at = row + 2, end = at + baskets[row + 1]; at < end; at++) occurrences[--starts[baskets[at]]] = row;
    }
    this.#occurrences = occurrences;
  }

  /** Counts the paths from `first` on that start with the same item, and returns where they end. */
  countGroup(baskets: Int32Array, first: number): number {
    const { length, offsets, items } = this.#paths;
    const vectorOf = this.#vectorOf;
    let needed = 0;
    let longest = 0;
    let last = first;
    do {
      for (let at = offsets[last] + this.#shared[last]; at < offsets[last + 1]; at++) {
        if (vectorOf[items[at]] !== 0) continue;
        this.#needed[needed++] = items[at];
        vectorOf[items[at]] = needed;
      }
      longest = Math.max(longest, offsets[last + 1] - offsets[last]);
    } while (++last < length && this.#shared[last] > 0);
    const lead = items[offsets[first]];
    const words = (this.#starts[lead + 1] - this.#starts[lead] + 31) >> 5;
    if (words > 0) {
      // After the items' vectors comes one for each prefix of the current path. The empty prefix has all bits set.
      const prefixes = (needed + 1) * words;
      this.#vectors = atLeast(this.#vectors, prefixes + (longest + 1) * words);
      this.#vectors.fill(0, 0, prefixes).fill(-1, prefixes, prefixes + words);
      this.#setBits(baskets, lead, words);
      this.#intersect(first, last, words, prefixes);
    }
    for (let i = 0; i < needed; i++) vectorOf[this.#needed[i]] = 0;
    return last;
  }

  #setBits(baskets: Int32Array, lead: number, words: number): void {
    const vectors = this.#vectors;
    const vectorOf = this.#vectorOf;
    const start = this.#starts[lead];
    for (let i = 0, rows = this.#starts[lead + 1] - start; i < rows; i++) {
      const row = this.#occurrences[start + i];
      for (let at = row + 2, end = at + baskets[row + 1]; at < end; at++) {
        vectors[Math.imul(vectorOf[baskets[at]], words) + (i >> 5)] |= 1 << i;
      }
    }
  }

  #intersect(first: number, last: number, words: number, prefixes: number): void {
    const { offsets, items } = this.#paths;
    const vectors = this.#vectors;
    for (let path = first; path < last; path++) {
      const size = offsets[path + 1] - offsets[path];
      for (let depth = this.#shared[path]; depth < size; depth++) {
        const prefix = prefixes + depth * words;
        const item = this.#vectorOf[items[offsets[path] + depth]] * words;
        for (let i = 0; i < words; i++) vectors[prefix + words + i] = vectors[prefix + i] & vectors[item + i];
      }
      this.counts[path] += countRange(vectors, prefixes + size * words, words);
    }
  }
}

function countRange(vectors: Int32Array, start: number, words: number): number {
  let count = 0;
  for (let at = start; at < start + words; at++) count += countBits(vectors[at]);
  return count;
}
