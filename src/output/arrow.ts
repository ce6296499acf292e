import type * as Arrow from "apache-arrow";
import type { Cells, Column, ItemLists, RowBatch, Rows } from "../core/rows.ts";
import { boundedBatches } from "./batches.ts";
import { toInt64 } from "./int64.ts";

const BATCH_ROWS = 1 << 15;

/** All rows as an Arrow table. Items are lists of strings, and whole numbers have 64 bits. */
export async function toArrowTable(rows: Rows): Promise<Arrow.Table> {
  const arrow = await import("apache-arrow");
  const converter = new Converter(arrow, rows.columns);
  const batches: Arrow.RecordBatch[] = [];
  for await (const batch of boundedBatches(rows, BATCH_ROWS)) batches.push(converter.convert(batch));
  return new arrow.Table(converter.schema, batches);
}

/** The Arrow file format, which is also Feather version 2. */
export async function* arrowChunks(rows: Rows): AsyncGenerator<Uint8Array> {
  const arrow = await import("apache-arrow");
  const converter = new Converter(arrow, rows.columns);
  const written: Uint8Array[] = [];
  // The library's own queue has no back-pressure, so we take what it is given after each batch.
  const sink = new arrow.AsyncByteQueue();
  sink.write = (bytes) => void written.push(bytes as Uint8Array);
  const writer = new arrow.RecordBatchFileWriter().reset(sink, converter.schema);
  for await (const batch of boundedBatches(rows, BATCH_ROWS)) {
    writer.write(converter.convert(batch));
    yield Buffer.concat(written.splice(0));
  }
  writer.finish();
  yield Buffer.concat(written);
}

class Converter {
  readonly schema: Arrow.Schema;
  readonly #arrow: typeof Arrow;
  readonly #columns: readonly Column[];
  readonly #encodedNames = new WeakMap<readonly string[], Uint8Array[]>();

  constructor(arrow: typeof Arrow, columns: readonly Column[]) {
    const types = {
      items: new arrow.List(new arrow.Field("item", new arrow.Utf8(), true)),
      text: new arrow.Utf8(),
      integer: new arrow.Int64(),
      measure: new arrow.Float64(),
      boolean: new arrow.Bool(),
    };
    this.schema = new arrow.Schema(columns.map(({ name, type }) => new arrow.Field(name, types[type], true)));
    this.#arrow = arrow;
    this.#columns = columns;
  }

  convert({ length, cells }: RowBatch): Arrow.RecordBatch {
    const { makeData, RecordBatch, Struct } = this.#arrow;
    const children = cells.map((column, i) => this.#column(i, column, length));
    return new RecordBatch(this.schema, makeData({ type: new Struct(this.schema.fields), length, children }));
  }

  #column(index: number, cells: Cells, length: number): Arrow.Data {
    const kind = this.#columns[index].type;
    const { type } = this.schema.fields[index];
    if (kind === "items") return this.#lists(type, cells as ItemLists, length);
    if (kind === "integer" || kind === "measure") return this.#numbers(kind, type, cells as ArrayLike<number>, length);
    return this.#arrow.vectorFromArray((cells as unknown[]).slice(0, length), type).data[0];
  }

  #numbers(kind: Column["type"], type: Arrow.Float64, values: ArrayLike<number>, length: number): Arrow.Data {
    const data = kind === "integer" ? new BigInt64Array(length) : new Float64Array(length);
    const nullBitmap = new Uint8Array(Math.ceil(length / 64) * 8);
    let nullCount = length;
    for (let i = 0; i < length; i++) {
      if (Number.isNaN(values[i])) continue;
      data[i] = kind === "integer" ? toInt64(values[i]) : values[i];
      nullBitmap[i >> 3] |= 1 << (i & 7);
      nullCount--;
    }
    return this.#arrow.makeData({ type, length, data: data as Float64Array, nullBitmap, nullCount });
  }

  #lists(type: Arrow.List, { offsets, items, names }: ItemLists, length: number): Arrow.Data {
    const encoded = this.#encodedNames.get(names) ?? names.map((name) => Buffer.from(name));
    this.#encodedNames.set(names, encoded);
    const ids = items.subarray(offsets[0], offsets[length]);
    const ends = new Int32Array(ids.length + 1);
    for (let i = 0; i < ids.length; i++) ends[i + 1] = ends[i] + encoded[ids[i]].length;
    const data = new Uint8Array(ends[ids.length]);
    for (let i = 0; i < ids.length; i++) {
      const name = encoded[ids[i]];
      for (let j = 0, at = ends[i]; j < name.length; j++) data[at++] = name[j];
    }
    const { makeData, Utf8 } = this.#arrow;
    const child = makeData({ type: new Utf8(), length: ids.length, valueOffsets: ends, data });
    const valueOffsets = offsets.subarray(0, length + 1).map((offset) => offset - offsets[0]);
    return makeData({ type, length, valueOffsets, child });
  }
}
