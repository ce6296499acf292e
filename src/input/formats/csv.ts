import type { InputError } from "../../core/errors.ts";
import { Window } from "../bytes/window.ts";
import { faultAt } from "../faults.ts";
import { MAX_ROW_BYTES, megabytes } from "../limits.ts";
import { Cells } from "./cells.ts";

export interface Dialect {
  /** One character, "::", or "" where a line is one cell. A run of spaces is one delimiter. */
  delimiter: string;
  /** "" where quotes are ordinary characters. */
  quote: string;
  /** Whether a quote in a quoted cell is written \" as Spark does, and not "". */
  backslash?: boolean;
}

const LF = 10;
const CR = 13;
const SPACE = 32;
const BACKSLASH = 92;
const NOTHING = -1;
/** The row goes on past the bytes at hand. */
const INCOMPLETE = -1;
/** The cell starts with a quote but is not a quoted cell, as in: "Weird Al" Yankovic. */
const NOT_QUOTED = -2;

/** Finds the cells of CSV text without decoding or copying them. */
export class CsvScanner {
  /** After an error, the rows before it. */
  readonly cells = new Cells();
  readonly #window = new Window();
  readonly #name: string;
  readonly #delimiter: number;
  readonly #delimiterLength: number;
  readonly #quote: number;
  readonly #escape: number;
  /** The places in `bounds` of the current row's cells that hold escapes. */
  readonly #escaped: number[] = [];
  #consumed = 0;
  #firstLine = 1;
  /** Lines since `#firstLine`. */
  #line = 0;
  #isLast = false;

  constructor(name: string, { delimiter, quote, backslash }: Dialect) {
    this.#name = name;
    this.#delimiter = delimiter ? delimiter.charCodeAt(0) : LF;
    this.#delimiterLength = delimiter.length;
    this.#quote = quote ? quote.charCodeAt(0) : NOTHING;
    this.#escape = backslash ? BACKSLASH : this.#quote;
  }

  /** The rows that this chunk completes. Blank rows are left out. */
  scan(chunk: Uint8Array, isLast: boolean): Cells {
    const window = this.#window;
    window.drop(this.#consumed);
    window.append(chunk);
    this.#isLast = isLast;
    this.#firstLine += this.#line;
    this.#line = 0;
    this.cells.reset(window.bytes, this.#firstLine);
    this.#consumed = this.#scanRows(window.bytes, window.length);
    if (window.length - this.#consumed > MAX_ROW_BYTES) {
      throw this.#error(this.#line, `a row runs on for over ${megabytes(MAX_ROW_BYTES)}. Is a quote left open?`);
    }
    return this.cells;
  }

  #scanRows(bytes: Buffer, end: number): number {
    let at = 0;
    while (at < end) {
      const line = this.#line;
      const next = this.#scanRow(bytes, at, end);
      if (next === INCOMPLETE) {
        this.#line = line;
        this.#escaped.length = 0;
        return at;
      }
      this.#endRow(line);
      at = next;
    }
    return end;
  }

  /** Returns where the next row starts. */
  #scanRow(bytes: Buffer, start: number, end: number): number {
    const delimiter = this.#delimiter;
    let at = start;
    for (;;) {
      while (bytes[at] === SPACE) at++;
      let stop = bytes[at] === this.#quote ? this.#scanQuoted(bytes, at, end) : NOT_QUOTED;
      if (stop === INCOMPLETE) return INCOMPLETE;
      if (stop === NOT_QUOTED) {
        stop = cellEnd(bytes, at, delimiter);
        while (this.#delimiterLength === 2 && bytes[stop] === delimiter && bytes[stop + 1] !== delimiter) {
          stop = cellEnd(bytes, stop + 1, delimiter);
        }
        this.cells.addCell(at, stop);
      }
      const byte = bytes[stop];
      if (byte === LF || byte === CR) {
        // The line feed of a CR LF may be in the next chunk.
        if (!this.#isLast && stop + (byte === CR ? 1 : 0) >= end) return INCOMPLETE;
        return byte === CR && bytes[stop + 1] === LF ? stop + 2 : stop + 1;
      }
      at = stop + this.#delimiterLength;
    }
  }

  /** Adds the quoted cell at `start`, and returns the place of the delimiter or line end after it. */
  #scanQuoted(bytes: Buffer, start: number, end: number): number {
    const quote = this.#quote;
    const line = this.#line;
    let isEscaped = false;
    let at = start + 1;
    for (; ; at++) {
      at = nextMark(this.cells.view, at, quote, this.#escape);
      if (at >= end) {
        if (!this.#isLast) return INCOMPLETE;
        throw this.#error(line, "a quote is opened and never closed.");
      }
      if (bytes[at] === LF) this.#line++;
      else if (bytes[at + 1] === quote || (bytes[at] !== quote && bytes[at + 1] === BACKSLASH)) {
        isEscaped = true;
        at++;
      } else if (bytes[at] === quote) break;
    }
    let stop = at + 1;
    if (this.#delimiter !== SPACE) while (bytes[stop] === SPACE) stop++;
    if (bytes[stop] !== this.#delimiter && bytes[stop] !== LF && bytes[stop] !== CR) {
      if (this.#line === line && cellEnd(bytes, start, this.#delimiter) > at) return NOT_QUOTED;
      throw this.#error(line, 'a quote is not closed where its cell ends. Inside quotes, write a quote as "".');
    }
    if (isEscaped) this.#escaped.push(this.cells.bounds.length);
    this.cells.addCell(start + 1, at);
    return stop;
  }

  #endRow(line: number): void {
    const { bounds, rowStarts, bytes } = this.cells;
    const first = rowStarts.data[rowStarts.length - 1];
    // Only now, because an incomplete row is scanned again.
    while (this.#escaped.length > 0) {
      const at = this.#escaped.pop() as number;
      bounds.data[at + 1] = removeEscapes(bytes, bounds.data[at], bounds.data[at + 1], this.#quote, this.#escape);
    }
    this.#line++;
    let filled = bounds.length;
    while (filled > first && bounds.data[filled - 2] === bounds.data[filled - 1]) filled -= 2;
    if (filled === first && bounds.length > first + 2) this.cells.emptyRows++;
    if (filled === first || this.#delimiter === SPACE) bounds.length = filled;
    if (filled === first) return;
    if (this.#line > line + 2) this.cells.tallRows.push(this.cells.rows);
    this.cells.endRow(line);
  }

  #error(line: number, problem: string): InputError {
    return faultAt({ name: this.#name }, this.#firstLine + line, problem);
  }
}

function cellEnd(bytes: Buffer, start: number, delimiter: number): number {
  let at = start;
  for (let byte = bytes[at]; byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR)); ) byte = bytes[++at];
  return at;
}

/** The next quote, escape or line feed. Quoted cells are often long, so this tests four bytes at a time. */
function nextMark(view: DataView, start: number, quote: number, escaper: number): number {
  const quotes = Math.imul(quote, 0x01010101);
  const escapers = Math.imul(escaper, 0x01010101);
  for (let at = start; ; at += 4) {
    const four = view.getInt32(at, true);
    const marks = (zeroBytes(four ^ quotes) | zeroBytes(four ^ escapers) | zeroBytes(four ^ 0x0a0a0a0a)) & 0x80808080;
    if (marks !== 0) return at + ((31 - Math.clz32(marks & (0 - marks))) >> 3);
  }
}

/** Sets the top bit of the lowest byte that is 0, and of no byte below it. */
function zeroBytes(four: number): number {
  return (four - 0x01010101) & ~four;
}

/** Closes the gaps in place, and returns the cell's new end. */
function removeEscapes(bytes: Buffer, start: number, end: number, quote: number, escaper: number): number {
  let to = start;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if ((byte === quote || byte === escaper) && (bytes[at + 1] === quote || bytes[at + 1] === byte)) at++;
    bytes[to++] = bytes[at];
  }
  return to;
}

export async function* scanCsv(name: string, chunks: AsyncIterable<Buffer>, dialect: Dialect): AsyncGenerator<Cells> {
  const scanner = new CsvScanner(name, dialect);
  for await (const chunk of chunks) yield scanner.scan(chunk, false);
  yield scanner.scan(new Uint8Array(0), true);
}
