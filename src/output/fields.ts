import type { Cells, Column, ItemLists } from "../core/rows.ts";
import type { Dialect, Slot } from "./dialects.ts";

/*
 * Each name and each recent number is encoded once, and then copied eight bytes at a time as a double. That keeps
 * every bit, since no eight bytes of UTF-8 spell a NaN. A copy may run up to a word past its text: the next one
 * writes over that.
 */
const WORD = 8;
const CACHE_BITS = 13;
const LONGEST_NUMBER = 25;
const numberAsDouble = new Float64Array(1);
const numberAsInts = new Int32Array(numberAsDouble.buffer);

/** A buffer that rows are written to. It grows only for a row that does not fit. */
export class Page {
  bytes: Buffer;
  view: DataView;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.bytes.buffer);
  }

  reserve(size: number): DataView {
    if (size + WORD > this.bytes.length) {
      const bytes = Buffer.allocUnsafeSlow(2 * (size + WORD));
      bytes.set(this.bytes);
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer);
    }
    return this.view;
  }
}

/** Writes one column's part of each row. */
export interface Field {
  /** Takes the cells of the next batch. */
  load(cells: Cells): void;
  /** Returns where the text ends. */
  write(page: Page, at: number, row: number): number;
}

export function createField(type: Column["type"], slot: Slot, dialect: Dialect): Field {
  if (type === "items") return new ListField(slot, dialect);
  if (type === "integer" || type === "measure") return new NumberField(slot, dialect);
  return new TextField(slot, dialect);
}

/** Texts as UTF-8, each starting at a word. */
class Pieces {
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
  readonly words: Float64Array;
  /** The first word of each text, which for most is all of it. */
  readonly heads: Float64Array;
  readonly longest: number;

  constructor(texts: readonly string[]) {
    this.starts = new Int32Array(texts.length);
    this.lengths = new Int32Array(texts.length);
    this.heads = new Float64Array(texts.length);
    let size = 0;
    let longest = 0;
    for (let i = 0; i < texts.length; i++) {
      this.starts[i] = size;
      this.lengths[i] = Buffer.byteLength(texts[i]);
      size += Math.ceil(this.lengths[i] / WORD) || 1;
      longest = Math.max(longest, this.lengths[i]);
    }
    this.longest = longest;
    this.words = new Float64Array(size);
    const bytes = Buffer.from(this.words.buffer);
    for (let i = 0; i < texts.length; i++) {
      bytes.write(texts[i], this.starts[i] * WORD);
      this.heads[i] = this.words[this.starts[i]];
    }
  }
}

function copyWords(view: DataView, at: number, words: Float64Array, word: number, length: number): number {
  const end = at + length;
  for (; at < end; at += WORD) view.setFloat64(at, words[word++], true);
  return end;
}

class ListField implements Field {
  private lists: ItemLists | undefined;
  private names: Pieces | undefined;
  private readonly frame: Pieces;
  private readonly separatorLength: number;
  private readonly dialect: Dialect;

  constructor({ before, after }: Slot, dialect: Dialect) {
    this.frame = new Pieces([before, after]);
    this.separatorLength = dialect.itemSeparator.length;
    this.dialect = dialect;
  }

  load(cells: Cells): void {
    const { offsets, items, names } = cells as ItemLists;
    const { item, itemSeparator } = this.dialect;
    if (names !== this.lists?.names) this.names = new Pieces(names.map((name) => item(name) + itemSeparator));
    this.lists = { offsets, items, names };
  }

  write(page: Page, at: number, row: number): number {
    const { offsets, items } = this.lists as ItemLists;
    const { heads, lengths, words, starts, longest } = this.names as Pieces;
    const frame = this.frame;
    const start = offsets[row];
    const end = offsets[row + 1];
    const view = page.reserve(at + (end - start) * longest + 2 * frame.longest);
    at = copyWords(view, at, frame.words, 0, frame.lengths[0]);
    for (let i = start; i < end; i++) {
      const id = items[i];
      const length = lengths[id];
      view.setFloat64(at, heads[id], true);
      if (length > WORD) copyWords(view, at + WORD, words, starts[id] + 1, length - WORD);
      at += length;
    }
    if (end > start) at -= this.separatorLength;
    return copyWords(view, at, frame.words, frame.starts[1], frame.lengths[1]);
  }
}

/** Counts and measures repeat a great deal, so each one's text is kept until another number hashes to its place. */
class NumberField implements Field {
  private values: ArrayLike<number> = new Int32Array(0);
  private readonly cached = new Float64Array(1 << CACHE_BITS).fill(Number.NaN);
  private readonly lengths = new Int32Array(1 << CACHE_BITS);
  private readonly stride: number;
  private readonly words: Float64Array;
  private readonly bytes: Buffer;
  private readonly before: Buffer;
  private readonly after: string;
  private readonly spell: (value: number) => string;

  constructor({ before, after }: Slot, dialect: Dialect) {
    this.before = Buffer.from(before);
    this.after = after;
    this.spell = dialect.number;
    this.stride = Math.ceil((this.before.length + LONGEST_NUMBER + after.length) / WORD);
    this.words = new Float64Array(this.stride << CACHE_BITS);
    this.bytes = Buffer.from(this.words.buffer);
  }

  load(cells: Cells): void {
    this.values = cells as ArrayLike<number>;
  }

  write(page: Page, at: number, row: number): number {
    const value = this.values[row];
    numberAsDouble[0] = value;
    const place = Math.imul(numberAsInts[0] ^ numberAsInts[1], 0x9e3779b1) >>> (32 - CACHE_BITS);
    if (this.cached[place] !== value) this.remember(place, value);
    const length = this.lengths[place];
    return copyWords(page.reserve(at + length), at, this.words, place * this.stride, length);
  }

  private remember(place: number, value: number): void {
    const { bytes, before } = this;
    const start = place * this.stride * WORD;
    if (this.lengths[place] === 0) bytes.set(before, start);
    // Numbers and what closes them are ASCII, and too short to repay a call to the encoder.
    const text = this.spell(value);
    let at = start + before.length;
    for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
    for (let i = 0; i < this.after.length; i++) bytes[at++] = this.after.charCodeAt(i);
    this.cached[place] = value;
    this.lengths[place] = at - start;
  }
}

/** Text and booleans. */
class TextField implements Field {
  private values: readonly (string | boolean | null)[] = [];
  private previous: unknown;
  private text = "";
  private readonly slot: Slot;
  private readonly dialect: Dialect;

  constructor(slot: Slot, dialect: Dialect) {
    this.slot = slot;
    this.dialect = dialect;
  }

  load(cells: Cells): void {
    this.values = cells as readonly (string | boolean | null)[];
  }

  write(page: Page, at: number, row: number): number {
    const value = this.values[row] ?? null;
    if (value !== this.previous) {
      this.text = this.slot.before + (typeof value === "boolean" ? value : this.dialect.text(value)) + this.slot.after;
      this.previous = value;
    }
    page.reserve(at + 3 * this.text.length);
    return at + page.bytes.write(this.text, at);
  }
}
