import { InputError } from "../../core/errors.ts";
import type { Text } from "../bytes/decode.ts";
import { type PeekedBytes, peekBytes } from "../bytes/peek.ts";
import { detectDialect, scanHead } from "../detect/dialect.ts";
import { MAX_ROW_BYTES } from "../limits.ts";
import { type LayoutOptions, type ReadOptions, refuseOptions, separatorName } from "../options.ts";
import { CsvScanner, scanCsv } from "./csv.ts";
import type { Table } from "./table.ts";

/** Detection looks at this much of a file, or at more if that holds few lines. */
export const HEAD_BYTES = 1 << 18;
/** Detection decodes no more cells than this, unless the rows are very wide. */
const SAMPLE_CELLS = 4000;
const SAMPLE_LINES = 400;

/** Excel's note of the delimiter, and comments. A line that has cells is left for a header. */
const PREAMBLE = /^(?:\s*(?:"?sep=."?|(?:#|\/\/) (?:[^,;\t\r\n]|[,;] )*[,;\t]*)(?=[\r\n]))+/;

/** Opens text of any format. Undefined if it is blank. */
export async function openText(text: Text, options: ReadOptions): Promise<Table | undefined> {
  const { name } = text;
  const { head, isWhole, all: whole } = await peekLines(text.chunks);
  const preamble = PREAMBLE.exec(head.toString("latin1", 0, 1 << 12))?.[0] ?? "";
  const comment = head.toString("utf8", 0, preamble.length).match(/(?:#|\/\/) .{0,60}/)?.[0];
  const all = preamble ? blanked(whole, preamble.length) : whole;
  blank(head, preamble.length);
  const start = head.toString("utf8", 0, 1 << 12).trimStart();
  if (start === "" && isWhole && head.toString().trim() === "") return undefined;
  const decoded = { name, chunks: all, settings: (): LayoutOptions => ({ encoding: text.encoding }) };
  const format =
    options.delimiter === undefined || options.delimiter === "space" || /\.(?:jsonl?|ndjson|arff)(?:\.gz)?$/i.test(name)
      ? formatOf(name, start)
      : "";
  if (format === "JSON" || format === "ARFF") refuseOptions(options, ["delimiter"], `to ${format}`);
  if (format === "JSON") return (await import("./json.ts")).openJson(decoded, start, options);
  if (format === "ARFF") return (await import("./arff.ts")).openArff(decoded);
  if (format === "SPMF") return (await import("./spmf.ts")).openSpmf(decoded);
  if (format === "markup") throw new InputError(`${name} is HTML or XML, not a table. Save or download it as CSV.`);

  if (start.startsWith("```")) throw new InputError(`${name} is inside a Markdown fence. Remove its \`\`\` lines.`);

  const hint = /^"?sep=(.)/m.exec(preamble)?.[1];
  // Short rows need less of the head, and start-up time counts.
  const isIds = /^[\d \r\n]*$/.test(start);
  const bytes = head.subarray(0, lineEndAfter(head, isIds ? 30 : SAMPLE_LINES));
  const part = { name, bytes, isWhole: isWhole && bytes.length === head.length };
  // An odd way of quoting may show only further down.
  const dialect = detectDialect(head.includes('"') ? { name, bytes: head, isWhole } : part, {
    ...options,
    delimiter: options.delimiter ?? hint,
  });
  const isSpaced = dialect.delimiter === " " && dialect.quote === "";

  let { cells, isBroken } = scanHead(isSpaced ? { ...part, bytes: withoutTabs(bytes) } : part, dialect);
  // With too few rows to go by, the fault in the file is the better message.
  if (cells.rows < 3 && (isBroken || !part.isWhole)) cells = new CsvScanner(name, dialect).scan(head, isWhole);
  const sample: string[][] = [];
  for (let row = 0; row < cells.rows; row++) {
    if (row >= 30 && cells.rowStarts.data[row] > 2 * SAMPLE_CELLS * Math.max(1, sample[0].length / 10)) break;
    sample.push(cells.texts(row));
  }
  if (sample.length === 0 && isWhole) return undefined;
  if (sample.length === 0)
    throw new InputError(`${name} starts with no complete row. Is a quote left open on its first line?`);
  return {
    name,
    format: dialect.delimiter === " " || dialect.delimiter === "" ? "text" : "CSV",
    unit: "line",
    dialect,
    remarks: comment ? [`Skipped the comment above the data: "${comment}"`] : [],
    sample,
    settings: () => ({ delimiter: separatorName(dialect.delimiter), ...decoded.settings() }),
    blocks: () => scanCsv(name, isSpaced ? allWithoutTabs(all) : all, dialect),
    spacedText: isSpaced ? all : undefined,
  };
}

/** What the readers of text formats are given. */
export interface DecodedText {
  name: string;
  chunks: AsyncIterable<Buffer>;
  settings(): LayoutOptions;
}

function formatOf(name: string, start: string): string {
  if (
    /^[[{]/.test(start) &&
    (/\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(name) || /^(?:\[\s*)*\{\s*"[^\n]*"\s*:|^\[\s*\[/.test(start))
  ) {
    return "JSON";
  }
  if (/^@relation\s/im.test(start) || /\.arff$/i.test(name)) return "ARFF";
  if (
    /^@(?:CONVERTED_FROM|ITEM=)|^\d[\d -]* -[12] *\r?$|^\d+ [\d ]+:\d+:\d+ [\d ]+\r?$/m.test(start) &&
    !/^[^@#%\d\s]/m.test(start)
  )
    return "SPMF";
  return /^<(?:!doctype|html|\?xml)/i.test(start) ? "markup" : "";
}

async function peekLines(chunks: AsyncIterable<Buffer>): Promise<PeekedBytes> {
  let peeked = await peekBytes(chunks, HEAD_BYTES);
  while (
    !peeked.isWhole &&
    peeked.head.length <= MAX_ROW_BYTES &&
    lineEndAfter(peeked.head, 5) === peeked.head.length
  ) {
    peeked = await peekBytes(peeked.all, peeked.head.length * 4 + 1);
  }
  return peeked;
}

/** The place after so many lines, or the end. */
function lineEndAfter(bytes: Buffer, lines: number): number {
  const lineEnd = bytes.includes(10) ? 10 : 13;
  let at = 0;
  for (let line = 0; line < lines; line++) {
    const next = bytes.indexOf(lineEnd, at);
    if (next < 0) return bytes.length;
    if (next - at < 2 && bytes[at] <= 32) line--;
    at = next + 1;
  }
  return at;
}

/** Turns the first bytes into spaces, but for line ends, so that lines keep their numbers. */
function blank(bytes: Buffer, count: number): void {
  for (let i = 0; i < Math.min(count, bytes.length); i++) if (bytes[i] !== 10 && bytes[i] !== 13) bytes[i] = 32;
}

async function* blanked(chunks: AsyncIterable<Buffer>, count: number): AsyncGenerator<Buffer> {
  let left = count;
  for await (const chunk of chunks) {
    blank(chunk, left);
    left -= chunk.length;
    yield chunk;
  }
}

function withoutTabs(bytes: Buffer): Buffer {
  return bytes.includes(9) ? Buffer.from(bytes.map((byte) => (byte === 9 ? 32 : byte))) : bytes;
}

async function* allWithoutTabs(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield withoutTabs(chunk);
}
