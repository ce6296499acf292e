import type { Cells, Column, ItemLists, Rows } from "../core/rows.ts";
import type { Dialect, Slot } from "./dialects.ts";
import { Pieces, WORD } from "./pieces.ts";

/*
 * Spelling a large result costs more than mining it. So every name, number and piece of punctuation is encoded once,
 * a row is a sequence of such pieces, and one small loop copies them. Small, because a short run is mostly over
 * before the compiler has finished with a large one.
 */
const CHUNK_BYTES = 1 << 19;
const BLOCK_ROWS = 256;
const MOST_REMEMBERED = 1 << 15;
const ONE_EACH = new Int32Array(BLOCK_ROWS + 1).map((_, i) => i);

/** One part of each row of a block: row i has the pieces `ids[offsets[i]..offsets[i + 1])`. */
interface Part extends Pick<Pieces, "words" | "starts" | "lengths" | "heads"> {
  offsets: Int32Array;
  ids: Int32Array;
  /** The length of the separator that ends each piece, which the last in a row drops. */
  trim: number;
}

type PartMaker = (cells: readonly Cells[], start: number, end: number) => Part;

/** Rows in a text format. Two buffers take turns: one is filled while the other is written. */
export async function* textChunks({ columns, batches }: Rows, dialect: Dialect): AsyncGenerator<Uint8Array | string> {
  const makers = partMakers(columns, dialect);
  let [page, spare] = [newPage(2 * CHUNK_BYTES), newPage(2 * CHUNK_BYTES)];
  let at = 0;
  let isFirst = true;

  function* flush(): Generator<Uint8Array | string> {
    // The header waits for the first rows, so that a run that is refused prints nothing.
    if (isFirst && dialect.header) yield dialect.header;
    if (at > 0) yield new Uint8Array(page.buffer, 0, at).subarray(isFirst ? dialect.skip : 0);
    [page, spare, at, isFirst] = [spare, page, 0, false];
  }

  function append(parts: readonly Part[], rows: number): void {
    try {
      at = copyRows(page, at, parts, rows);
    } catch (error) {
      // The page's own bounds check finds the rare block that does not fit, which spares the loop another.
      if (!(error instanceof RangeError)) throw error;
      const larger = newPage(2 * page.byteLength);
      new Uint8Array(larger.buffer).set(new Uint8Array(page.buffer, 0, at));
      page = larger;
      append(parts, rows);
    }
  }

  for await (const { length, cells } of batches) {
    for (let start = 0; start < length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, length);
      append(
        makers.map((make) => make(cells, start, end)),
        end - start,
      );
      if (at >= CHUNK_BYTES) yield* flush();
    }
  }
  yield* flush();
  if (dialect.footer) yield dialect.footer;
}

function newPage(size: number): DataView {
  return new DataView(new ArrayBuffer(size));
}

/** A copy may run up to a word past its piece. The next one writes over that. */
function copyRows(page: DataView, at: number, parts: readonly Part[], rows: number): number {
  for (let row = 0; row < rows; row++) {
    for (let p = 0; p < parts.length; p++) {
      const part = parts[p];
      const { offsets, ids, lengths, heads } = part;
      const start = offsets[row];
      const end = offsets[row + 1];
      for (let i = start; i < end; i++) {
        const id = ids[i];
        const length = lengths[id];
        page.setFloat64(at, heads[id], true);
        if (length > WORD) {
          const { words, starts } = part;
          const word = starts[id];
          for (let done = WORD; done < length; done += WORD)
            page.setFloat64(at + done, words[word + (done >> 3)], true);
        }
        at = (at + length) | 0;
      }
      if (end > start) at = (at - part.trim) | 0;
    }
  }
  return at;
}

/** Punctuation joins a neighbouring value's piece where it can, which leaves fewer pieces to copy. */
function partMakers(columns: readonly Column[], dialect: Dialect): PartMaker[] {
  const makers: PartMaker[] = [];
  let punctuation = "";
  for (const slot of dialect.slots) {
    const { type } = columns[slot.column];
    const before = punctuation + slot.before;
    if (type === "items") {
      if (before) makers.push(fixedPart(before));
      makers.push(listPart(slot.column, dialect));
    } else {
      makers.push(valuePart({ ...slot, before }, dialect));
    }
    punctuation = type === "items" ? slot.after : "";
  }
  return punctuation ? [...makers, fixedPart(punctuation)] : makers;
}

function partOf({ words, starts, lengths, heads }: Pieces, offsets: Int32Array, ids: Int32Array, trim: number): Part {
  return { offsets, ids, words, starts, lengths, heads, trim };
}

function fixedPart(text: string): PartMaker {
  const pieces = new Pieces();
  const ids = new Int32Array(BLOCK_ROWS).fill(pieces.add(text));
  return () => partOf(pieces, ONE_EACH, ids, 0);
}

function listPart(column: number, { item, itemSeparator }: Dialect): PartMaker {
  const pieces = new Pieces();
  let encoded: readonly string[] | undefined;
  return (cells, start, end) => {
    const { offsets, items, names } = cells[column] as ItemLists;
    if (names !== encoded) {
      pieces.clear();
      for (const name of names) pieces.add(item(name) + itemSeparator);
      encoded = names;
    }
    return partOf(pieces, offsets.subarray(start, end + 1), items, itemSeparator.length);
  };
}

type Value = number | string | boolean | null;

/** Counts and measures repeat a great deal, often from one row to the next, so their texts are remembered. */
function valuePart({ column, before, after }: Slot, dialect: Dialect): PartMaker {
  const pieces = new Pieces();
  const remembered = new Map<Value, number>();
  const ids = new Int32Array(BLOCK_ROWS);
  const spell = (value: Value): string => {
    if (typeof value === "number") return dialect.number(value);
    return typeof value === "boolean" ? String(value) : dialect.text(value);
  };
  return (cells, start, end) => {
    const values = cells[column] as ArrayLike<Value>;
    if (pieces.size > MOST_REMEMBERED) {
      pieces.clear();
      remembered.clear();
    }
    for (let row = lookUp(remembered, values, ids, start, start, end); row < end; ) {
      remembered.set(values[row], pieces.add(before + spell(values[row]) + after));
      row = lookUp(remembered, values, ids, start, row, end);
    }
    return partOf(pieces, ONE_EACH, ids, 0);
  };
}

/** Fills in the ids from `row` on, and returns the first row whose value is new. */
function lookUp(
  remembered: Map<Value, number>,
  values: ArrayLike<Value>,
  ids: Int32Array,
  start: number,
  row: number,
  end: number,
): number {
  for (; row < end; row++) {
    const id = row > start && values[row] === values[row - 1] ? ids[row - start - 1] : remembered.get(values[row]);
    if (id === undefined) break;
    ids[row - start] = id;
  }
  return row;
}
