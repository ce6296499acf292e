import { wordsOf } from "../words.ts";
import type { Collector } from "./collector.ts";
import { type Cleaner, HASH_FACTOR, HASH_SEED, SEVERAL } from "./dictionary.ts";

/** For each byte that can be part of a word, the same in lower case. For the others, 0. */
const LOWER = new Uint8Array(256).map((_, byte) => {
  if (byte >= 65 && byte <= 90) return byte + 32;
  return byte >= 128 || byte === 39 || (byte >= 48 && byte <= 57) || (byte >= 97 && byte <= 122) ? byte : 0;
});

/** Lets a dictionary map a run of such bytes to its word, so that the pattern is run once for each distinct run. */
export function wordCleaner(stopWords: ReadonlySet<string>): Cleaner {
  return (run) => {
    const words = wordsOf(run).filter((word) => !stopWords.has(word));
    return words.length > 1 ? undefined : (words[0] ?? "");
  };
}

/** Adds the words that `wordsOf` finds in a cell. Changes the cell to lower case. */
export function collectWords(bytes: Buffer, start: number, end: number, collector: Collector): void {
  const { dictionary } = collector;
  for (let at = start; at < end; at++) {
    const from = at;
    let hash = HASH_SEED;
    for (let byte = LOWER[bytes[at]]; byte !== 0 && at < end; byte = LOWER[bytes[++at]]) {
      bytes[at] = byte;
      hash = Math.imul(hash ^ byte, HASH_FACTOR);
    }
    if (at === from) continue;
    const id = dictionary.idOfHashed(bytes, from, at, hash);
    if (id !== SEVERAL) collector.add(id);
    else for (const word of wordsOf(bytes.toString("utf8", from, at))) collector.add(dictionary.idOfText(word));
  }
}
