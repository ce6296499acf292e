import type { Table } from "../formats/table.ts";
import type { ReadOptions } from "../options.ts";
import { columnsNamedAs, hasNamedColumns, namedColumns, numberedSeries } from "./names.ts";
import { isDate, isMarked, isNumber, mostCommon, repeatShare, type SampleRows, shareThat, valuesOf } from "./values.ts";

export interface Header {
  /** Undefined for a file that has none. */
  names?: readonly string[];
  /** How many rows come before the data, blank ones aside: titles, and the header itself. */
  skip: number;
  /** Whether it might as well be the first basket. */
  isDoubtful?: boolean;
}

const TITLE_ROWS = 20;

export function findHeader(table: Pick<Table, "columns" | "sample" | "dialect">, options: ReadOptions): Header {
  const { columns, sample } = table;
  if (columns) return { names: columns.length > 0 ? columns : undefined, skip: 0 };
  const at = (row: number, isDoubtful = false): Header => ({
    names: withoutUnused(sample[row], sample.slice(row + 1)),
    skip: row + 1,
    isDoubtful,
  });
  const named = sample.slice(0, TITLE_ROWS).findIndex((row) => hasNamedColumns(row, options));
  const start = tableStart(sample);
  if (named >= 0) return at(start > named && hasNamedColumns(sample[start], options) ? start : named);

  const [first, ...rest] = sample.slice(start, start + 200);
  if (isSeriesHeader(first, rest)) return at(start);
  if (options.layout === "lines" || table.dialect?.delimiter === "") return { skip: titleRows(sample) };
  const sure = [0, start].find((row) => isSureHeader(sample[row], sample.slice(row + 1, row + 200)));
  if (sure !== undefined) return at(sure);
  const isMatrix = first.every(isBit) && rest.every((row) => row.every(isBit));
  const needsNames = namedColumns(options).length > 0 || options.layout === "attributes" || options.layout === "onehot";
  if (needsNames && !isMatrix) return at(start);
  const isSpaced = table.dialect?.delimiter === " ";
  if (!isSpaced && isLikelyHeader(first, rest, start > 0)) return at(start, true);
  return { skip: titleRows(sample) };
}

export function isBit(cell: string): boolean {
  return /^(?:[01](?:\.0)?|true|false)$/i.test(cell);
}

function filled(row: readonly string[]): number {
  return row.filter((cell) => cell !== "").length;
}

/** The first row that is as wide as the table. Those above it may be its title. */
function tableStart(sample: SampleRows): number {
  const rows = sample.slice(0, 200);
  const usual = mostCommon(rows.slice(rows.length > 2 ? 1 : 0).map((row) => row.length));
  const wide = Math.min(usual, Math.max(2, mostCommon(rows.map(filled)) * 0.6));
  const isComment = (row: readonly string[]): boolean => /^(?:# |\/\/|sep=)/.test(row[0]);
  const start = rows.findIndex((row) => row.length >= usual - 1 && filled(row) >= wide && !isComment(row));
  return start >= 0 && start < TITLE_ROWS ? start : 0;
}

/** Leaves off the blank columns that a trailing delimiter makes. */
function withoutUnused(names: readonly string[], rows: SampleRows): readonly string[] {
  let width = names.length;
  while (width > 1 && names[width - 1] === "" && valuesOf(rows, width - 1).length === 0) width--;
  return names.slice(0, width);
}

function isSeriesHeader(first: readonly string[], rest: SampleRows): boolean {
  const series = numberedSeries(withoutUnused(first, rest));
  if (series.length === 0 || rest.length === 0) return false;
  const cells = rest.flatMap((row) => series.map((column) => row[column] ?? "")).filter(Boolean);
  // "1 2 3" and "item1,item2" are baskets too, if the other rows hold the like.
  const stem = first[series[0]].replace(/\d+$/, "");
  return shareThat(cells, (cell) => cell.startsWith(stem) && /^\d+$/.test(cell.slice(stem.length))) < 0.5;
}

function isSureHeader(first: readonly string[], rest: SampleRows): boolean {
  const names = first.filter(Boolean);
  if (names.length === 0 || names.every(isBit)) return false;
  const isEven = rest.length > 0 && shareThat(rest, (row) => row.length === first.length) >= 0.7;
  const isMarks = (row: readonly string[]): boolean => row.slice(1).every(isBit);
  const isMatrix = isEven && first.length > 2 && rest.length > 2 && rest.every(isMarks);
  if (isMatrix && !isMarks(first)) return true;
  if (names.some((name) => isNumber(name) || isDate(name))) return false;

  const known = columnsNamedAs(first, "event", "person", "id", "itemName", "itemId", "list", "text", "rating", "date");
  const unseen = known.filter((column) => shareThat(rest, (row) => row.includes(first[column])) < 0.2);
  const hasKey = columnsNamedAs(first, "event", "person", "id").some((column) => unseen.includes(column));
  if (unseen.length >= 2 && (hasKey || isEven)) return true;
  if (!isEven && !(hasKey && rest.length < 10)) return false;
  const isTyped = (cell: string): boolean => isNumber(cell) || isDate(cell) || isBit(cell);
  const hasType = first.some((_, column) => shareThat(valuesOf(rest, column), isTyped) >= 0.9);
  return hasType || (unseen.length > 0 && (first.length <= 2 || !reappears(first, rest)));
}

function reappears(first: readonly string[], rest: SampleRows): boolean {
  const names = new Set(first.filter(Boolean));
  return rest.some((row) => row.some((cell) => names.has(cell)));
}

/** Names that never come again, above columns that each keep to their own few values. */
function isLikelyHeader(first: readonly string[], rest: SampleRows, hasTitle: boolean): boolean {
  const names = withoutUnused(first, rest);
  if (names.length < 2 || rest.length < (hasTitle ? 5 : 2) || names.slice(1).includes("")) return false;
  if (shareThat(rest, (row) => row.length >= names.length && filled(row) <= names.length) < 0.9) return false;
  if (names.some(isNumber) || reappears(first, rest)) return false;
  const columns = names.map((_, column) => valuesOf(rest, column));
  const all = columns.flat();
  if (all.length > 0 && all.every((cell) => isMarked(cell) !== undefined)) return true;
  const ownValues = columns.reduce((sum, values) => sum + new Set(values).size, 0);
  const keepsApart = new Set(all).size >= ownValues * 0.8;
  return columns.some((values) => repeatShare(values) >= 0.3) && (keepsApart || rest.length >= 30);
}

/** The rows above a file of baskets that are clearly none: words above numbers, or a lone heading. */
function titleRows(sample: SampleRows): number {
  const isNumeric = (row: readonly string[]): boolean => row.every((cell) => /^\d*$/.test(cell));
  const start = sample.findIndex(isNumeric);
  const rest = sample.slice(start);
  if (start > 0 && start < TITLE_ROWS && rest.length >= 3 * start && rest.every(isNumeric)) return start;
  const isHeading = filled(sample[0]) === 1 && columnsNamedAs(sample[0], "list", "event").length > 0;
  return isHeading && !reappears(sample[0], sample.slice(1)) ? 1 : 0;
}
