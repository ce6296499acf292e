import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { Column, Rows } from "../core/rows.ts";
import { boundedBatches, valueAt } from "./batches.ts";
import { toInt64 } from "./int64.ts";

type Schema = ConstructorParameters<typeof ParquetWriter>[0]["schema"];

const GROUP_ROWS = 1 << 15;
const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8" } as const;
const SCALARS = {
  text: TEXT,
  integer: { type: "INT64" },
  measure: { type: "DOUBLE" },
  boolean: { type: "BOOLEAN" },
} as const;

/** A Parquet file, one row group at a time. */
export async function* parquetChunks(rows: Rows): AsyncGenerator<Uint8Array> {
  const { columns } = rows;
  const bytes = new ByteWriter();
  const schema = [{ name: "root", num_children: columns.length }, ...columns.flatMap(schemaOf)];
  const writer = new ParquetWriter({ writer: bytes, schema });
  const group = columns.map((): unknown[] => []);

  const writeGroup = (): void => {
    const columnData = columns.map(({ name }, i) => ({ name, data: group[i].splice(0) }));
    writer.write({ columnData, rowGroupSize: 2 * GROUP_ROWS });
  };
  const takeBytes = (): Uint8Array => {
    const taken = bytes.getBytes().slice();
    bytes.index = 0;
    return taken;
  };

  for await (const { length, cells } of boundedBatches(rows, GROUP_ROWS)) {
    for (const [i, column] of columns.entries()) {
      for (let row = 0; row < length; row++) {
        const value = valueAt(column, cells[i], row);
        group[i].push(column.type === "integer" && value !== null ? toInt64(value as number) : value);
      }
    }
    if (group[0].length < GROUP_ROWS) continue;
    writeGroup();
    yield takeBytes();
  }
  writeGroup();
  writer.finish();
  yield takeBytes();
}

/** Lists have the standard three levels, which pandas, Spark and DuckDB all expect. */
function schemaOf({ name, type }: Column): Schema {
  if (type !== "items") return [{ name, repetition_type: "OPTIONAL", ...SCALARS[type] }];
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: "OPTIONAL", ...TEXT },
  ];
}
