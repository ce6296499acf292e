import { IntList } from "../../core/int-list.ts";
import { wordsOf } from "../words.ts";
import type { Collector } from "./collector.ts";
import { type Cleaner, NO_NAME, SEVERAL } from "./dictionary.ts";

/** For each byte that can be part of a word or of an HTML entity, the same in lower case. For the others, 0. */
const LOWER = new Uint8Array(256).map((_, byte) => {
  if (byte >= 65 && byte <= 90) return byte + 32;
  return byte >= 128 || /[a-z\d'&#;]/.test(String.fromCharCode(byte)) ? byte : 0;
});

const CACHE_BITS = 16;

/** Lets a dictionary map a run of such bytes to its word, so that the pattern is run once for each distinct run. */
export function wordCleaner(stopWords: ReadonlySet<string>): Cleaner {
  return (run) => {
    const words = wordsOf(run).filter((word) => !stopWords.has(word));
    return words.length > 1 ? undefined : (words[0] ?? "");
  };
}

/**
 * Finds the words that `wordsOf` would. A token, which is what lies between spaces, is loaded as three integers
 * and looked up in a cache, with no loop over its bytes and so with few branches that the processor can guess wrong.
 */
export class WordScanner {
  /** Entries of a token's three integers, and its word's id + 1. */
  readonly #cache = new Int32Array(4 << CACHE_BITS);
  readonly #ids = new IntList();
  readonly #collector: Collector;

  constructor(collector: Collector) {
    this.#collector = collector;
  }

  /** Adds the words of a cell to the open basket. May change the cell to lower case. `view` covers `bytes`. */
  collect(bytes: Buffer, view: DataView, start: number, end: number): void {
    const cache = this.#cache;
    this.#ids.length = 0;
    const ids = this.#ids.reserve(end - start);
    const last = Math.min(end, bytes.length - 12);
    let count = 0;
    let at = start;
    while (at < last) {
      let a = view.getInt32(at, true);
      let b = view.getInt32(at + 4, true);
      let c = view.getInt32(at + 8, true);
      const maskA = beforeSpace(a);
      const maskB = beforeSpace(b) & (maskA >> 31);
      const maskC = beforeSpace(c) & (maskB >> 31);
      a &= maskA;
      b &= maskB;
      c &= maskC;
      let stop = at + ((96 - Math.clz32(maskA) - Math.clz32(maskB) - Math.clz32(maskC)) >> 3);
      const slot =
        (Math.imul(a ^ Math.imul(b ^ Math.imul(c, 0x2c1b3c6d), 0x7feb352d), 0x9e3779b1) >>> (32 - CACHE_BITS)) << 2;
      if (cache[slot] === a && cache[slot + 1] === b && cache[slot + 2] === c && stop <= end) {
        const id = cache[slot + 3] - 1;
        ids[count] = id;
        count += ~id >>> 31;
      } else {
        const isWhole = maskC >= 0 && stop <= end;
        if (!isWhole) stop = tokenEnd(bytes, at, end);
        const before = count;
        count = this.#lookUp(bytes, at, stop, count);
        if (isWhole && count <= before + 1) remember(cache, slot, a, b, c, count > before ? ids[before] : NO_NAME);
      }
      at = stop + 1;
    }
    this.#collector.addAll(ids, this.#lookUp(bytes, at, end, count));
  }

  /** Writes the ids of the words in a range after the first `count`, and returns the new count. */
  #lookUp(bytes: Buffer, start: number, end: number, count: number): number {
    const { dictionary } = this.#collector;
    const ids = this.#ids.data;
    let found = count;
    for (let at = start; at < end; at++) {
      const from = at;
      for (; at < end && LOWER[bytes[at]] !== 0; at++) bytes[at] = LOWER[bytes[at]];
      const id = dictionary.idOf(bytes, from, at);
      if (id >= 0) ids[found++] = id;
      if (id !== SEVERAL) continue;
      for (const word of wordsOf(bytes.toString("utf8", from, at))) {
        ids[found] = dictionary.idOfText(word);
        if (ids[found] >= 0) found++;
      }
    }
    return found;
  }
}

/** A mask of the bytes before the first space or control character, lowest first. All ones if there is none. */
function beforeSpace(four: number): number {
  const spaces = (four - 0x21212121) & ~four & 0x80808080;
  return (((spaces & (0 - spaces)) >>> 7) - 1) | 0;
}

function tokenEnd(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] > 32) at++;
  return at;
}

function remember(cache: Int32Array, slot: number, a: number, b: number, c: number, id: number): void {
  cache[slot] = a;
  cache[slot + 1] = b;
  cache[slot + 2] = c;
  cache[slot + 3] = id + 1;
}
