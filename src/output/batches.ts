import type { Cells, Column, ItemLists, PlainValue, RowBatch, Rows } from "../core/rows.ts";

/** The rows from `start` up to `end`. */
function sliceBatch(batch: RowBatch, start: number, end: number): RowBatch {
  if (start === 0 && end >= batch.length) return batch;
  const stop = Math.min(end, batch.length);
  const cells = batch.cells.map((column): Cells => {
    if ("offsets" in column) return { ...column, offsets: column.offsets.subarray(start, stop + 1) };
    if (column instanceof Int32Array || column instanceof Float64Array) return column.subarray(start, stop);
    return Array.prototype.slice.call(column, start, stop);
  });
  return { length: stop - start, cells };
}

/** The same rows in batches of 1 to `size` rows. */
export async function* boundedBatches({ batches }: Rows, size: number): AsyncGenerator<RowBatch> {
  for await (const batch of batches) {
    for (let start = 0; start < batch.length; start += size) yield sliceBatch(batch, start, start + size);
  }
}

/** The first rows. No batch is asked for once there are enough, so the work behind them stops. */
export function limitRows(rows: Rows, limit: number | undefined): Rows {
  if (limit === undefined) return rows;
  async function* batches(wanted: number): AsyncGenerator<RowBatch> {
    if (wanted === 0) return;
    for await (const batch of rows.batches) {
      yield sliceBatch(batch, 0, wanted);
      wanted -= batch.length;
      if (wanted <= 0) return;
    }
  }
  return { ...rows, batches: batches(limit), total: rows.total && Math.min(rows.total, limit) };
}

/** One cell as a plain value, with null for no value. */
export function valueAt({ type }: Column, cells: Cells, row: number): PlainValue {
  if (type === "items") {
    const { offsets, items, names } = cells as ItemLists;
    const list: string[] = [];
    for (let i = offsets[row]; i < offsets[row + 1]; i++) list.push(names[items[i]]);
    return list;
  }
  const value = (cells as ArrayLike<PlainValue>)[row];
  return Number.isNaN(value) ? null : value;
}
