import type { Rows } from "../core/rows.ts";
import type { Dialect } from "./dialects.ts";
import { createField, type Field, Page } from "./fields.ts";

const CHUNK_BYTES = 1 << 19;
const SPARE_BYTES = 1 << 14;

/** Rows in a text format. Two buffers take turns: one is filled while the other is written. */
export async function* textChunks({ columns, batches }: Rows, dialect: Dialect): AsyncGenerator<Uint8Array | string> {
  const { slots, header, footer } = dialect;
  const fields = slots.map((slot) => createField(columns[slot.column].type, slot, dialect));
  let [page, spare] = [new Page(CHUNK_BYTES + SPARE_BYTES), new Page(CHUNK_BYTES + SPARE_BYTES)];
  // The header waits for the first rows, so that a run that is refused prints nothing.
  let pending = header;
  let skip = dialect.skip ?? 0;
  const cursor = { row: 0, at: 0 };

  function* flush(): Generator<Uint8Array | string> {
    if (pending) yield pending;
    if (cursor.at > 0) yield page.bytes.subarray(skip, cursor.at);
    [page, spare, pending, skip, cursor.at] = [spare, page, "", 0, 0];
  }

  for await (const { length, cells } of batches) {
    for (const [i, field] of fields.entries()) field.load(cells[slots[i].column]);
    for (cursor.row = 0; cursor.row < length; ) {
      fillPage(page, fields, cursor, length);
      if (cursor.at >= CHUNK_BYTES) yield* flush();
    }
  }
  yield* flush();
  if (footer) yield footer;
}

function fillPage(page: Page, fields: readonly Field[], cursor: { row: number; at: number }, rows: number): void {
  let { row, at } = cursor;
  for (; row < rows && at < CHUNK_BYTES; row++) {
    for (let i = 0; i < fields.length; i++) at = fields[i].write(page, at, row);
  }
  cursor.row = row;
  cursor.at = at;
}
