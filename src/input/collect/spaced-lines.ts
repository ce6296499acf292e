import { InputError } from "../../core/errors.ts";
import { Window } from "../bytes/window.ts";
import { isSpace } from "../formats/cells.ts";
import { MAX_ROW_BYTES, megabytes } from "../limits.ts";
import type { Collector } from "./collector.ts";
import { NUMBER_DIGITS } from "./dictionary.ts";

const LF = 10;
const CR = 13;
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
    if (isSpace(bytes[at])) at++;
    else {
      baskets++;
      at = collector.open() ? collectLine(bytes, at, collector) : lineEnd(bytes, at);
    }
  }
  return baskets;
}

function lineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** Returns where the line ends. */
function collectLine(bytes: Buffer, start: number, collector: Collector): number {
  const { dictionary } = collector;
  let at = start;
  let byte = bytes[at];
  while (byte !== LF && byte !== CR) {
    const from = at;
    let value = 0;
    for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) value = (value * 10 + byte - ZERO) & 0xffffff;
    const isNumber = isSpace(byte) && at - from <= NUMBER_DIGITS && (bytes[from] !== ZERO || at - from === 1);
    let id = isNumber && value < dictionary.numbers.length ? dictionary.numbers[value] - 1 : -1;
    if (id < 0) {
      while (!isSpace(byte)) byte = bytes[++at];
      id = dictionary.idOf(bytes, from, at);
    }
    collector.add(id);
    while (byte !== LF && byte !== CR && isSpace(byte)) byte = bytes[++at];
  }
  return at;
}
