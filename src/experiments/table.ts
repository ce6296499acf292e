import { type Column, type PlainValue, type Rows, rowsOf } from "../core/rows.ts";

type ColumnTypes = Readonly<Record<string, Column["type"]>>;

/** Records as a table with these columns, less those in which no record has a value. */
export function tableOf(types: ColumnTypes, records: readonly object[]): Rows {
  const plain = records as readonly Record<string, PlainValue | undefined>[];
  const columns = Object.entries(types).map(([name, type]) => ({ name, type }));
  const isUsed = ({ name }: Column): boolean =>
    plain.length === 0 || plain.some((record) => record[name] !== undefined);
  return rowsOf(columns.filter(isUsed), plain);
}

export type BySize = Readonly<Record<number, number>>;

/** The columns size1, size2, … up to the largest size in any of the results. */
export function sizeColumns(results: readonly { bySize?: BySize }[]): ColumnTypes {
  const largest = Math.max(0, ...results.flatMap(({ bySize = {} }) => Object.keys(bySize).map(Number)));
  return Object.fromEntries(Array.from({ length: largest }, (_, i) => [`size${i + 1}`, "integer"]));
}

export function sizeCells(columns: ColumnTypes, bySize: BySize | undefined): Record<string, number> {
  return bySize ? Object.fromEntries(Object.keys(columns).map((name, i) => [name, bySize[i + 1] ?? 0])) : {};
}
