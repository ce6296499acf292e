import { open } from "node:fs/promises";
import { type AsyncBuffer, parquetMetadataAsync, parquetReadObjects, parquetSchema } from "hyparquet";
import type { Source } from "../bytes/sources.ts";
import { wholeOf } from "../bytes/whole.ts";
import { damaged } from "../faults.ts";
import { checkMemory } from "../limits.ts";
import type { ReadOptions } from "../options.ts";
import type { ValueRows } from "./cells.ts";
import { BLOCK_ROWS, blocksOfValues, numbered, SAMPLE_ROWS, sampleOfValues, type Table } from "./table.ts";

export async function openParquet(source: Source, options: ReadOptions): Promise<Table> {
  const { name, partition = {} } = source;
  const fail = (error: unknown): never => {
    throw damaged(name, "Parquet", error);
  };
  const file = source.file ? fileBuffer(source.file) : new Uint8Array(await wholeOf(source, options)).buffer;
  const metadata = await parquetMetadataAsync(file).catch(fail);
  const stored = parquetSchema(metadata).children.map(({ element }) => element.name);
  const columns = [...new Set([...stored, ...Object.keys(partition)])];
  const isSnappy = metadata.row_groups.every((group) =>
    group.columns.every(({ meta_data }) => meta_data?.codec === "SNAPPY" || meta_data?.codec === "UNCOMPRESSED"),
  );
  const compressors = isSnappy ? undefined : (await import("hyparquet-compressors")).compressors;

  async function* values(
    wanted: readonly number[] = [...columns.keys()],
    limit = Number.POSITIVE_INFINITY,
  ): AsyncGenerator<ValueRows> {
    const names = stored.filter((_, column) => wanted.includes(column));
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      if (rowStart >= limit) return;
      const rowEnd = Math.min(limit, rowStart + Number(group.num_rows));
      checkMemory(40 * (rowEnd - rowStart) * names.length, options, name);
      const records = await parquetReadObjects({ file, metadata, compressors, columns: names, rowStart, rowEnd }).catch(
        fail,
      );
      for (let at = 0; at < records.length; at += BLOCK_ROWS) {
        const rows = records
          .slice(at, at + BLOCK_ROWS)
          .map((record) => columns.map((column, i) => (i < stored.length ? record[column] : partition[column])));
        yield numbered(rows, rowStart + at + 1);
      }
      rowStart = rowEnd;
    }
  }

  const sample: string[][] = [];
  for await (const { rows } of values(undefined, SAMPLE_ROWS)) sample.push(...sampleOfValues(rows));
  const blocks: Table["blocks"] = (wanted) => blocksOfValues(values(wanted));
  return { name, format: "Parquet", unit: "row", columns, sample, settings: () => ({}), blocks, values };
}

function fileBuffer({ path, size }: { path: string; size: number }): AsyncBuffer {
  return {
    byteLength: size,
    async slice(start, end = size) {
      const file = await open(path);
      try {
        const bytes = new Uint8Array(end - start);
        await file.read(bytes, 0, bytes.length, start);
        return bytes.buffer;
      } finally {
        await file.close();
      }
    },
  };
}
