import { peek } from "../bytes/peek.ts";
import type { ReadOptions } from "../options.ts";
import { jsonValues, type Values } from "./json-values.ts";
import { isRecord, tableOfRecords } from "./records.ts";
import type { DecodedText, Table } from "./table.ts";

/** JSON or JSON Lines. `start` is the beginning of the text. */
export async function openJson(text: DecodedText, start: string, options: ReadOptions): Promise<Table> {
  const isWrapped = /^\[\s*(?:[[{]|\]\s*$)/.test(start);
  const { head, isWhole, all } = await peek(jsonValues(text, isWrapped, options), 2, ({ values }) => values.length);
  const [first] = head.flatMap(({ values }) => values);
  const rows = isWhole && !isWrapped && isRecord(first) ? rowsInside(first) : undefined;
  const values: AsyncIterable<Values> | Values[] = rows ? [{ values: rows, lines: rows.map((_, i) => i + 1) }] : all;
  return tableOfRecords({ name: text.name, format: "JSON", unit: rows ? "row" : "line" }, values, text.settings);
}

/** The rows of a file that is one object. Undefined if that object is itself the only row. */
function rowsInside(document: Record<string, unknown>): unknown[] | undefined {
  const { columns, data } = document;
  const entries = Object.entries(document);
  const values = Object.values(document);
  // pandas, orient="split"
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) {
    return data.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
  }
  const tables = values.filter((value) => Array.isArray(value) && value.length > 0 && value.every(isComposite));
  if (tables.length === 1) return tables[0] as unknown[];
  if (values.length > 1 && values.every(Array.isArray)) return entries.map(([basket, items]) => ({ basket, items }));
  if (values.length === 0 || !values.every(isRecord)) return undefined;
  const ids = Object.keys(values[0]);
  // pandas, orient="columns"
  if (ids.every((id) => /^\d+$/.test(id)) && values.every((value) => String(Object.keys(value)) === String(ids))) {
    return ids.map((id) => Object.fromEntries(entries.map(([column], i) => [column, values[i][id]])));
  }
  return values.length === 1 ? rowsInside(values[0]) : entries.map(([id], i) => ({ id, ...values[i] }));
}

function isComposite(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}
