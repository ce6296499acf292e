import { InputError } from "../../core/errors.ts";
import { Window } from "../bytes/window.ts";
import { isSpace } from "../formats/cells.ts";
import { MAX_ROW_BYTES, megabytes } from "../limits.ts";
import type { Collector } from "./collector.ts";
import { NUMBER_DIGITS } from "./dictionary.ts";

const LF = 10;
const CR = 13;
const SPACE = 32;
const ZERO = 48;

/** Reads lines of names with white space between them, the FIMI format. Yields each chunk's number of baskets. */
export async function* collectSpacedLines(
  name: string,
  chunks: AsyncIterable<Buffer>,
  collector: Collector,
): AsyncGenerator<number> {
  const window = new Window();
  for await (const chunk of chunks) {
    window.append(chunk);
    let end = window.length;
    while (end > 0 && window.bytes[end - 1] !== LF && window.bytes[end - 1] !== CR) end--;
    yield collectLines(window.bytes, end, collector);
    window.drop(end);
    if (window.length > MAX_ROW_BYTES) {
      throw new InputError(`${name} has a line of over ${megabytes(MAX_ROW_BYTES)}. Put each basket on its own line.`);
    }
  }
  yield collectLines(window.bytes, window.length, collector);
}

function collectLines(bytes: Buffer, end: number, collector: Collector): number {
  let baskets = 0;
  for (let at = 0; at < end; ) {
    if (isSpace(bytes[at])) {
      at++;
      continue;
    }
    baskets++;
    if (!collector.open()) at = lineEnd(bytes, at);
    // There is room for the rest of the chunk, so the inner loop needs no test.
    collector.items.reserve(((end - at) >> 1) + 1);
    for (;;) {
      at = collectKnownNumbers(bytes, at, collector);
      if (bytes[at] === LF || bytes[at] === CR) break;
      at = collectName(bytes, at, collector);
    }
  }
  return baskets;
}

function lineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** The hot loop. It stops at the end of the line, or at the first name that is not a number seen before. */
function collectKnownNumbers(bytes: Buffer, start: number, collector: Collector): number {
  const { stamps, stamp, items } = collector;
  const { numbers } = collector.dictionary;
  const { data } = items;
  let { length } = items;
  let at = start;
  for (;;) {
    let byte = bytes[at];
    while (byte === SPACE) byte = bytes[++at];
    const first = byte;
    let stop = at;
    let value = 0;
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++stop]) value = (value * 10 + byte - ZERO) & 0xffffff;
    const digits = stop - at;
    const mostDigits = first === ZERO ? 1 : NUMBER_DIGITS;
    if (digits === 0 || digits > mostDigits || !isSpace(byte) || value >= numbers.length) break;
    const id = numbers[value] - 1;
    if (id < 0 || id >= stamps.length) break;
    data[length] = id;
    length += (stamps[id] - stamp) >>> 31;
    stamps[id] = stamp;
    at = stop;
  }
  items.length = length;
  return at;
}

/** Adds one name, or passes one tab. Returns the place after it. */
function collectName(bytes: Buffer, start: number, collector: Collector): number {
  let at = start;
  while (!isSpace(bytes[at])) at++;
  collector.add(collector.dictionary.idOf(bytes, start, at));
  return Math.max(at, start + 1);
}
