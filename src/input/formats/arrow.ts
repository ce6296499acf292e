import { peek } from "../bytes/peek.ts";
import { copied, type Source } from "../bytes/sources.ts";
import { damaged } from "../faults.ts";
import type { ValueRows } from "./cells.ts";
import { BLOCK_ROWS, blocksOfValues, numbered, SAMPLE_ROWS, sampleOfValues, type Table } from "./table.ts";

/** As much of an Arrow table or record batch as is used, so that any copy of apache-arrow will do. */
export interface ArrowData {
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: unknown }[] };
  readonly numRows: number;
  getChildAt(column: number): { get(row: number): unknown } | null;
}

/** An Arrow file or stream. */
export async function openArrow({ name, chunks }: Source): Promise<Table> {
  const { CompressionType, compressionRegistry, RecordBatchReader } = await import("apache-arrow");
  const [{ default: lz4 }, { decompressZstd }] = await Promise.all([import("lz4js"), import("hyparquet-compressors")]);
  // pandas compresses by default, and apache-arrow brings no codecs. An application may have set its own.
  const decoders = [
    [CompressionType.LZ4_FRAME, (bytes: Uint8Array) => lz4.decompress(bytes)],
    // The copy aligns the bytes.
    [CompressionType.ZSTD, (bytes: Uint8Array) => new Uint8Array(decompressZstd(bytes))],
  ] as const;
  for (const [type, decode] of decoders) if (!compressionRegistry.get(type)) compressionRegistry.set(type, { decode });
  async function* batches(): AsyncGenerator<ArrowData> {
    try {
      yield* await RecordBatchReader.from(copied(chunks));
    } catch (error) {
      throw damaged(name, "Arrow", error);
    }
  }
  return arrowTable(name, batches());
}

export async function arrowTable(
  name: string,
  batches: AsyncIterable<ArrowData> | Iterable<ArrowData>,
): Promise<Table> {
  const { head, all } = await peek(batches, SAMPLE_ROWS, (batch) => batch.numRows);
  const columns = head[0]?.schema.fields.map((field) => field.name) ?? [];
  const sample = sampleOfValues(head.flatMap((batch) => rowsOf(batch, 0, SAMPLE_ROWS)));
  async function* values(wanted?: readonly number[]): AsyncGenerator<ValueRows> {
    let first = 1;
    for await (const batch of all) {
      for (let at = 0; at < batch.numRows; at += BLOCK_ROWS)
        yield numbered(rowsOf(batch, at, BLOCK_ROWS, wanted), first + at);
      first += batch.numRows;
    }
  }
  const blocks: Table["blocks"] = (wanted) => blocksOfValues(values(wanted));
  return { name, format: "Arrow", unit: "row", columns, sample, settings: () => ({}), blocks, values };
}

function rowsOf(batch: ArrowData, first: number, count: number, wanted?: readonly number[]): unknown[][] {
  const readers = batch.schema.fields.map(({ type }, column) => {
    const vector = wanted && !wanted.includes(column) ? null : batch.getChildAt(column);
    const convert = converterOf(type);
    return (row: number): unknown => {
      const value = vector?.get(row) ?? null;
      return value === null ? null : convert(value);
    };
  });
  return Array.from({ length: Math.min(count, batch.numRows - first) }, (_, i) =>
    readers.map((read) => read(first + i)),
  );
}

/** Arrow gives dates as milliseconds, decimals without their point, and lists as vectors. */
function converterOf(type: unknown): (value: unknown) => unknown {
  const name = String(type);
  if (/^(?:Date|Timestamp)/.test(name)) return (value) => new Date(Number(value));
  if (/^(?:Large|FixedSize)?List/.test(name)) return (value) => Array.from(value as Iterable<unknown>);
  const { scale = 0 } = type as { scale?: number };
  return name.startsWith("Decimal") && scale !== 0 ? (value) => Number(String(value)) / 10 ** scale : (value) => value;
}
