import { InputError } from "../../core/errors.ts";
import type { Cells } from "../formats/cells.ts";
import { CsvScanner, type Dialect } from "../formats/csv.ts";
import { LIST_LITERAL } from "../list-cell.ts";
import { type LayoutOptions, separatorOf } from "../options.ts";
import { columnsNamedAs, hasNamedColumns, namedColumns } from "./names.ts";
import { mostCommon, shareThat } from "./values.ts";

/** On a tie the earlier wins: cells hold commas and bars more often than tabs or semicolons. */
const DELIMITERS = ["\t", "::", ";", ",", "|"];
const TRIAL_ROWS = 200;

/** The start of a text file. */
interface Head {
  name: string;
  bytes: Buffer;
  isWhole: boolean;
}

/** How the head reads in one dialect. */
interface Trial {
  dialect: Dialect;
  widths: number[];
  /** The first rows, among which a header would be. */
  top: string[][];
  isBroken: boolean;
}

export function detectDialect(head: Head, options: LayoutOptions): Dialect {
  const text = head.bytes.toString("utf8", 0, 1 << 15);
  const given = separatorOf(options, "delimiter");
  if (given === "") return { delimiter: "", quote: "" };
  if (given === " " || (given === undefined && /^[\d \r\n]*$/.test(text))) return spaced(text);
  if (given !== undefined) return tryDelimiter(head, text, given).dialect;

  const lines = text.split(/[\r\n]+/, TRIAL_ROWS).filter((line) => line.trim() !== "");
  if (lines.length > 1 && !head.isWhole) lines.pop();
  if (lines.every((line) => LIST_LITERAL.test(line.trim()))) return { delimiter: "", quote: "" };

  const trials = DELIMITERS.filter((delimiter) => text.includes(delimiter)).map((delimiter) =>
    tryDelimiter(head, text, delimiter),
  );
  const best = bestTrial(trials, options);
  const isCsv = /\.[ct]sv(?:\.gz)?$/i.test(head.name);
  const hasHeader = best !== undefined && headerScore(best, options) > 0;
  if (!hasHeader && !isCsv && isProse(lines, options)) return { delimiter: "", quote: "" };
  if (best && (hasHeader || separatesMost(best, lines, isCsv))) return best.dialect;

  const single = tryDelimiter(head, text, ",");
  const isQuoted = shareThat(lines, (line) => /^".*"\s*$/.test(line) && !/" +"/.test(line)) > 0;
  const hasTitle = headerScore(single, options) > 0 || columnsNamedAs(lines.slice(0, 1), "list", "text").length > 0;
  return (isQuoted && !/" | "/.test(text.replace(/""/g, ""))) || hasTitle ? single.dialect : spaced(text);
}

function spaced(text: string): Dialect {
  const hasQuotes = text.includes('"') && /(?:^| )"[^"\n]+"(?: |\r?$)/m.test(text);
  return { delimiter: " ", quote: hasQuotes ? '"' : "", backslash: text.includes('\\"') };
}

/** The rows of the head, as far as they can be read. */
export function scanHead({ name, bytes, isWhole }: Head, dialect: Dialect): { cells: Cells; isBroken: boolean } {
  const scanner = new CsvScanner(name, dialect);
  try {
    return { cells: scanner.scan(bytes, isWhole), isBroken: false };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { cells: scanner.cells, isBroken: true };
  }
}

function tryDelimiter(head: Head, text: string, delimiter: string): Trial {
  const hasSingleQuotes = /^'.*'\r?$/m.test(text) && text.includes(`'${delimiter}'`) && !text.includes(`${delimiter}"`);
  const standard = tryDialect(head, { delimiter, quote: hasSingleQuotes ? "'" : '"' });
  if (standard.isBroken || /\\"[^"\r\n,;\t|]|\\""/.test(text)) {
    const backslashed = head.bytes.includes('\\"') && tryDialect(head, { ...standard.dialect, backslash: true });
    const doubles = /[^\\,;\t|\n"]""/.test(text);
    if (backslashed && !backslashed.isBroken && (standard.isBroken || !doubles)) return backslashed;
  }
  // Many tab-separated files know no quoting, and a quote in them is just a character.
  if (standard.isBroken && delimiter === "\t") {
    const unquoted = tryDialect(head, { delimiter, quote: "" });
    if (evenness(unquoted) === 1) return unquoted;
  }
  return standard;
}

function tryDialect(head: Head, dialect: Dialect): Trial {
  const { cells, isBroken } = scanHead(head, dialect);
  const starts = cells.rowStarts.data;
  const widths = Array.from({ length: Math.min(cells.rows, TRIAL_ROWS) }, (_, i) => (starts[i + 1] - starts[i]) / 2);
  return { dialect, widths, top: widths.slice(0, 10).map((_, row) => cells.texts(row)), isBroken };
}

function bestTrial(trials: readonly Trial[], options: LayoutOptions): Trial | undefined {
  const score = (trial: Trial): number => {
    const even = evenness(trial);
    return 4 * headerScore(trial, options) + (even >= 0.8 ? 1 + even : splitShare(trial)) - (trial.isBroken ? 0.5 : 0);
  };
  const usable = trials.filter((trial) => splitShare(trial) > 0);
  return usable.length < 2 ? usable[0] : usable.sort((a, b) => score(b) - score(a))[0];
}

function headerScore({ top }: Trial, options: LayoutOptions): number {
  if (namedColumns(options).length > 0 && top.some((row) => hasNamedColumns(row, options))) return 2;
  const isKnown = (row: readonly string[]): boolean =>
    row.length > 1 && columnsNamedAs(row, "event", "person", "id", "itemName", "itemId", "list").length > 1;
  return top.some(isKnown) ? 1 : 0;
}

/** The share of rows that have the usual number of cells, if that is more than one. */
function evenness({ widths }: Trial): number {
  const usual = mostCommon(widths);
  return usual > 1 ? shareThat(widths, (width) => width === usual) : 0;
}

function splitShare({ widths }: Trial): number {
  return shareThat(widths, (width) => width > 1);
}

/** Whether the delimiter does more than spaces would. */
function separatesMost(trial: Trial, lines: readonly string[], isCsv: boolean): boolean {
  const isNumeric = (line: string): boolean => /^[\d\s]+$/.test(line);
  const mixesBlanks = lines.some((line) => /\d +\d/.test(line)) && evenness(trial) < 1;
  if (trial.dialect.delimiter === "\t" && lines.every(isNumeric) && mixesBlanks) return false;
  const spacedShare = shareThat(lines, (line) => line.trim().includes(" "));
  if (shareThat(lines, isNumeric) > 0.5 && spacedShare > splitShare(trial)) return false;
  return isCsv || splitShare(trial) >= spacedShare / 3;
}

/** Sentences, a line each. */
function isProse(lines: readonly string[], { layout, items, item }: LayoutOptions): boolean {
  if (item !== undefined || items !== undefined || (layout !== undefined && layout !== "text")) return false;
  if (lines.some((line) => line.includes("\t"))) return false;
  return layout === "text" || shareThat(lines, (line) => /\w \w+ \w+ .*[.!?]["”]?\s*$/.test(line)) >= 0.6;
}
