import { type Column, call, col } from "../connect/column.ts";
import { InputError } from "../core/errors.ts";
import { counted } from "../core/wording.ts";
import { numberWarnings } from "../input/collect/row-filter.ts";
import { faultAt } from "../input/faults.ts";
import { AMBIGUOUS_NUMBER } from "../input/numbers.ts";
import type { Reading } from "../input/reading.ts";
import { parseConditions } from "../input/where.ts";
import { numberIn } from "./filters.ts";
import type { Fate, PlannedRows } from "./rows.ts";
import { SPLIT } from "./scan.ts";
import { isBlank, matches } from "./sql.ts";

/** The rows of one split that have one fate. */
export interface Tally {
  file: string;
  start: number;
  part: number;
  fate: Fate;
  rows: number;
  firstRow: number;
  bytes: number;
  shortRows: number;
  /** Rows with no number, or with a doubtful one, in each column of `numericColumns`. */
  strays: number[];
  ambiguous: number[];
}

const PROBLEMS: Partial<Record<Fate, string>> = {
  encoding: "this is not UTF-8, which Spark needs. Convert the file, or give a local path.",
  openQuote: "a quote is opened and never closed.",
  strayQuote: 'a quote is not closed where its cell ends. Inside quotes, write a quote as "".',
  json: "Spark reads JSON Lines: on each line an object, or on each an array of names. This line is neither.",
  tooShort: "the row has too few cells. Complete it or remove it.",
  tooLong: "the row has more cells than the table has columns. Put quotes around a cell that holds the delimiter.",
  brokenList: "the cell is not a plain list of items.",
};

/** One scan that counts the rows by their fate, in the order of the input. Only the counts come back. */
export async function tallyRows(rows: PlannedRows): Promise<Tally[]> {
  const cells = numericColumns(rows).map(({ cell }) => cell);
  const counts = (name: string): Column =>
    call("array", ...cells.map((_, i) => call("count_if", col(`${name}${i}`)))).cast("array<bigint>");
  const bytes = call("octet_length", call("concat_ws", "", rows.content));
  const measures = [
    bytes.as("bytes"),
    rows.width.lt(rows.plan.kind === "lines" ? 0 : rows.plan.columns.length).as("isShort"),
    ...cells.flatMap((cell, i) => [isStray(cell).as(`stray${i}`), matches(cell, AMBIGUOUS_NUMBER).as(`ambiguous${i}`)]),
  ];
  const tallies = await rows
    .select(measures, false)
    .groupBy(...SPLIT, "fate")
    .agg(
      call("count", 1).as("rows"),
      call("min", col("row")).as("firstRow"),
      call("sum", col("bytes")).as("bytes"),
      call("count_if", col("isShort")).as("shortRows"),
      counts("stray").as("strays"),
      counts("ambiguous").as("ambiguous"),
    )
    .collect<Tally>({ ...rows.options, label: "Checking rows" });
  const byFile = (a: Tally, b: Tally): number => (a.file < b.file ? -1 : a.file > b.file ? 1 : 0);
  return tallies.sort((a, b) => byFile(a, b) || a.start - b.start || a.firstRow - b.firstRow);
}

/** Throws for the first row that has one of these fates. */
export function refuseBroken(rows: PlannedRows, tallies: readonly Tally[], fates = Object.keys(PROBLEMS)): void {
  const broken = tallies.find(({ fate }) => fates.includes(fate));
  if (!broken) return;
  const ofFile = tallies.filter(({ file }) => file === broken.file);
  const splitStart = ofFile.findIndex((tally) => isSameSplit(tally, broken));
  const line = total(ofFile.slice(0, splitStart)) + broken.firstRow - ofFile[splitStart].firstRow + 1;
  throw faultAt({ name: nameOf(broken, rows, tallies), unit: rows.scan.unit }, line, PROBLEMS[broken.fate] as string);
}

/** Adds the counts to `reading`, with warnings of what gives pause. */
export async function record(rows: PlannedRows, tallies: readonly Tally[], reading: Reading): Promise<void> {
  const withFate = (...fates: Fate[]): Tally[] => tallies.filter(({ fate }) => fates.includes(fate));
  const data = withFate("kept", "filtered", "withoutKey", "withoutItem");
  const headed = new Set(withFate("header").map(({ file }) => file));
  const headless = headed.size > 0 ? data.find(({ file }) => !headed.has(file)) : undefined;
  if (headless) {
    throw new InputError(
      `${nameOf(headless, rows, tallies)} has another header than the rest of ${rows.head.name}. Name the files one by one.`,
    );
  }
  reading.rows += total(data);
  reading.headers += total(withFate("header")) - headed.size;
  for (const fate of ["kept", "filtered", "withoutKey", "withoutItem"] as const) reading[fate] += total(withFate(fate));

  const shortRows = total(data, (tally) => tally.shortRows);
  if (shortRows > 0) {
    reading.warnings.push(
      `${rows.head.name} leaves off the last cells of ${counted(shortRows, "row")}. They count as blank.`,
    );
  }
  for (const [i, { name, cell }] of numericColumns(rows).entries()) {
    const strays = total(data, (tally) => tally.strays[i]);
    const stray = strays > 0 ? await example(rows, cell, isStray(cell)) : "";
    const isAmbiguous = data.some((tally) => tally.ambiguous[i] > 0);
    const ambiguous = isAmbiguous ? await example(rows, cell, matches(cell, AMBIGUOUS_NUMBER)) : "";
    reading.warnings.push(...numberWarnings(name, { strays, stray, ambiguous }));
  }
}

export function isSameSplit(a: Tally, b: Tally): boolean {
  return a.file === b.file && a.start === b.start && a.part === b.part;
}

export function total(tallies: readonly Tally[], of = (tally: Tally): number => tally.rows): number {
  return tallies.reduce((sum, tally) => sum + of(tally), 0);
}

/** The columns that have to hold numbers. */
function numericColumns(rows: PlannedRows): { name: string; cell: Column }[] {
  const { where, rating } = rows.options;
  const ordered = parseConditions(where).filter(
    ({ number, operator }) => number !== undefined && /[<>]/.test(operator),
  );
  const names = new Set([...ordered.map(({ column }) => column), ...(rating ? [rating] : [])]);
  return Array.from(names, (name) => ({ name, cell: rows.cell(rows.columnOf(name, "--where")) }));
}

function isStray(cell: Column): Column {
  return isBlank(cell)
    .not()
    .and(call("isnull", numberIn(cell)));
}

async function example(rows: PlannedRows, cell: Column, condition: Column): Promise<string> {
  const frame = rows.select([call("left", cell, 40).as("text"), condition.as("isOne")], true);
  const isData = call("in", col("fate"), "header", "title").not();
  const [first] = await frame.filter(col("isOne").and(isData)).limit(1).collect<{ text: string }>(rows.options);
  return first?.text ?? "";
}

function nameOf({ file }: Tally, { head }: PlannedRows, tallies: readonly Tally[]): string {
  return tallies.every((tally) => tally.file === file) ? head.name : file;
}
