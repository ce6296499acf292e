import { type Column, call, col } from "../connect/column.ts";
import type { DataFrame, Field } from "../connect/dataframe.ts";
import type { Control } from "../core/control.ts";
import { InputError } from "../core/errors.ts";
import { SAMPLE_ROWS, sampleOfValues } from "../input/formats/table.ts";
import { type ClusterTable, cellAt, type Scan } from "./scan.ts";
import { isBlank, matches, replaced, trimmed, when } from "./sql.ts";

const COMPOSITE = /^(?:array|struct|map)/;

/** Rows that have a schema: Parquet, a table of the catalog, or a DataFrame. */
export async function openTyped(
  name: string,
  format: "Parquet" | "table",
  source: DataFrame,
  control: Control,
): Promise<ClusterTable> {
  const fields = await source.schema(control);
  // By position, as Spark would confuse names that differ only in case.
  const frame = source.toDF(...fields.map((_, i) => `c${i}`));
  const cell = (column: number): Column => textOf(col(`c${column}`), fields[column].type);
  const row = call("array", ...fields.map((_, column) => cell(column))).as("row");
  const first = await frame.limit(SAMPLE_ROWS).select(row).collect<{ row: unknown[] }>(control);
  if (first.length === 0) throw new InputError(`${name} is empty: it holds no baskets.`);
  const columns = fields.map((field) => field.name);
  const list = (column: number): Column | undefined => listOf(col(`c${column}`), fields[column]);
  return {
    head: { name, format, columns, sample: sampleOfValues(first.map(({ row }) => row)), settings: () => ({}) },
    scan: { frame, unit: "row", hasFiles: format === "Parquet", cell, list, faults: [] },
  };
}

/** JSON Lines of objects with these keys, or else of arrays. */
export function scanJson(lines: DataFrame, columns: readonly string[]): Scan {
  const line = col("value");
  const parsed = (type: string): Column => call("try_variant_get", col("json"), "$", type);
  const withJson = lines.select(line, call("try_parse_json", line).as("json"));
  const isEmpty = isBlank(trimmed(line));
  const isNested = (element: Column): Column => matches(call("schema_of_variant", element), /^(?:ARRAY|OBJECT)/);
  const hasKeys = columns.length > 0;
  const isBroken = call("isnull", col("cells")).and(isEmpty.not());
  return {
    frame: withJson.select(line, "json", parsed(hasKeys ? "map<string,string>" : "array<string>").as("cells")),
    unit: "line",
    hasFiles: true,
    cell: hasKeys ? (column) => call("try_element_at", col("cells"), columns[column]) : cellAt,
    cells: hasKeys ? undefined : col("cells"),
    isEmpty,
    faults: [
      [call("is_valid_utf8", line).not(), "encoding"],
      [hasKeys ? isBroken : isBroken.or(call("exists", parsed("array<variant>"), isNested)), "json"],
    ],
  };
}

function listOf(value: Column, { name, type }: Field): Column | undefined {
  const element = /^array<(.*)>$/.exec(type)?.[1];
  if (element === undefined) return undefined;
  if (COMPOSITE.test(element)) throw new InputError(`The column "${name}" is of ${type}, not a plain list of items.`);
  return element === "string" ? value : call("transform", value, (item) => textOf(item, element));
}

/** As `textOf` of the local reader. */
function textOf(value: Column, type: string): Column {
  if (COMPOSITE.test(type)) return call("to_json", value);
  if (type === "binary") return call("lower", call("hex", value));
  if (type.startsWith("timestamp")) {
    const inUtc = type === "timestamp" ? call("convert_timezone", "UTC", value) : value;
    return replaced(call("date_format", inUtc, "yyyy-MM-dd'T'HH:mm:ss.SSS"), /(?:T00:00:00)?\.000$/, "");
  }
  if (!["float", "double", "decimal"].includes(type)) return value.cast("string");
  // Java writes 4 as 4.0, and ten million as 1.0E7.
  const number = type === "decimal" ? value : value.cast("double");
  const size = call("abs", number);
  const isPlain = size.lt(1e20).and(size.gte(1e-6).or(size.eq(0)));
  const digits = replaced(number.cast("decimal(38,18)").cast("string"), /\.?0*$/, "");
  return when(
    [
      [call("isnan", number), ""],
      [isPlain, digits],
    ],
    number.cast("string"),
  );
}
